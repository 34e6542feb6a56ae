"""Words to test arithmetic on."""

import random

from hypothesis import strategies as st

import fanfold

HISTORICAL = ["univac1108", "ibm7094", "ibm370", "cdc6400"]
MACHINES = [*HISTORICAL, "ieee32", "ieee64"]


def real_types(*names):
    return [real for m in map(fanfold.machine, names) for real in (m.single, m.double)]


def normal_numbers(real, reach=40):
    """Normalised numbers within 2**reach of 1 either way."""
    f = real.format
    return st.builds(
        lambda negative, fraction, exponent: real.from_word(
            f.encode(negative, fraction, exponent - f.precision, "chopped")
        ),
        st.booleans(),
        st.integers(1 << f.precision - 1, (1 << f.precision) - 1),
        st.integers(-reach, reach),
    )


def boundary_pairs(f, count, seed=1):
    """Boundary exponents crossed with boundary fractions, near misses of each other, and raw bit patterns."""
    chance = random.Random(seed)
    p = f.precision

    def fraction():
        i, j = sorted((chance.randrange(p), chance.randrange(p + 1)))
        run = (1 << j) - (1 << i)
        return chance.choice([0, run, ~run, 1 << i, -1, chance.getrandbits(p), chance.getrandbits(p)]) % (
            1 << p
        )

    def word(exponent):
        bits = fraction() | 1 << p - 1 if chance.random() < 0.95 else 0
        return f.encode(chance.random() < 0.5, bits, exponent - p, "chopped")

    def spoiled(a):
        """Now and then unnormalised, special or malformed."""
        odd = [
            chance.getrandbits(f.bits),
            a ^ fraction(),
            f.negate(a),
            f.overflow_word(False),
            f.indefinite_word(),
        ]
        return chance.choice(odd) if chance.random() < 0.2 else a

    edges = [
        f.min_exponent,
        f.min_exponent + p,
        f.min_exponent // 2,
        0,
        0,
        0,
        f.max_exponent // 2,
        f.max_exponent,
    ]
    for _ in range(count):
        exponent = chance.choice(edges) + chance.randint(-5, 5)
        a = word(exponent)
        near = word(exponent + chance.randint(-2, 2)), word(exponent - chance.randint(0, 2 * p + 4))
        b = chance.choice([*near, word(chance.choice(edges)), a, a ^ 1 << chance.randrange(p)])
        yield chance.choice([(spoiled(a), spoiled(b)), (spoiled(b), spoiled(a))])
