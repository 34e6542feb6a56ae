"""The kernel against the reference, traps included. A format's own methods are always the reference."""

import operator
import os
import random

import pytest

from fanfold import Number
from fanfold.emulation import kernel
from support.vectors import traced
from support.words import MACHINES, boundary_pairs, real_types

pytestmark = pytest.mark.skipif(kernel.implementation() != "C kernel", reason="the kernel is not in use")

CASES = int(os.environ.get("FANFOLD_KERNEL_CASES", "1500"))
VARIANTS = [
    "univac1108+guard",
    "cdc6400+rx",
    "ibm370+functions=rounded",
    "cdc6400+add=rounded+multiply=chopped+divide=rounded",
    "ibm7094+add=unguarded+multiply=rounded+divide=chopped+functions=chopped",
    "ibm370+add=rounded+multiply=rounded+divide=rounded",
    "ieee32+add=chopped+multiply=chopped+divide=chopped+functions=chopped",
]
TYPES = real_types(*MACHINES, *VARIANTS)
OPERATORS = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
}


def word_and_traps(operation, *operands):
    result, traps = traced(operation, *operands)
    return result.word, traps


@pytest.mark.parametrize("real", TYPES, ids=repr)
def test_operations(real):
    f = real.format
    assert type(real.one).__module__ == "fanfold"
    for index, (a, b) in enumerate(boundary_pairs(f, CASES)):
        x, y, case = real.from_word(a), real.from_word(b), f"{a:#o} {b:#o}"
        for name, operation in OPERATORS.items():
            assert word_and_traps(operation, x, y) == traced(getattr(f, name), a, b), f"{name} {case}"
        outcome, traps = traced(f.compare, a, b)
        assert traced(operator.lt, x, y) == (outcome == -1, traps), case
        assert (x == y, x > y, x != y) == (outcome == 0, outcome == 1, outcome != 0), case
        assert (x.word, (-x).word, abs(x).word, x.sign()) == (a, f.negate(a), f.absolute(a), f.sign(a)), case
        n = index % 19 - 9
        power = traced(f.multiply, a, a) if n == 2 else traced(f.power_int, a, n)
        assert word_and_traps(operator.pow, x, n) == power, f"{case} {n}"
        assert repr(float(x)) == repr(Number.__float__(x)), case


@pytest.mark.parametrize("real", TYPES, ids=repr)
def test_functions(real):
    f, chance = real.format, random.Random(2)
    everyday = [[real.nearest(chance.uniform(-1, 3) ** 3).word for _ in "ab"] for _ in range(CASES // 40)]
    exact = [
        (real(a).word, real(b).word) for a, b in [(0, 1), (1, 0), (-1, 2), (4, 0.5), (1000, 3), (-0.0, -1)]
    ]
    for a, b in [*exact, *everyday, *boundary_pairs(f, CASES // 100)]:
        for name in kernel.FUNCTIONS:
            words = (a, b) if name in ("atan2", "power") else (a,)
            got = word_and_traps(real.function, name, *map(real.from_word, words))
            assert got == traced(f.function, name, *words), f"{name} {a:#o} {b:#o}"


@pytest.mark.parametrize("real", TYPES, ids=repr)
def test_literals_beside_a_number(real):
    x = real("1.7")
    for value in (0, 3, -7, 2**20 - 1, 2**24 + 1, 10**25, True, 0.0, -0.0, 0.1, -2.5, 1e-300, 1e23, 9e37):
        for name, operation in OPERATORS.items():
            reference = getattr(real.format, name)
            assert operation(x, value).word == reference(x.word, real(value).word)
            assert operation(value, x).word == reference(real(value).word, x.word)
