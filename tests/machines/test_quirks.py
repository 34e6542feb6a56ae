"""What sets each machine apart."""

from fractions import Fraction
from itertools import combinations

import pytest

import fanfold
from fanfold import Trap
from support.vectors import traced
from support.words import MACHINES

UNIVAC, IBM7094, IBM370, CDC, IEEE32, IEEE64 = map(fanfold.machine, MACHINES)


def fingerprint(m):
    real = m.single
    half_unit = real.epsilon / (2 * real.format.radix)
    return [x.exact() for x in (real(2) / 3, real(1) / 10 * 10, 1 - half_unit, 1 + real.epsilon * 0.75)]


@pytest.mark.parametrize(("a", "b"), list(combinations([*MACHINES, "mp:100"], 2)))
def test_four_sums_tell_each_pair_of_machines_apart(a, b):
    assert fingerprint(fanfold.machine(a)) != fingerprint(fanfold.machine(b))


@pytest.mark.parametrize(
    ("name", "variant"), [("univac1108", "guard"), ("cdc6400", "rx"), ("ibm370", "add=rounded")]
)
def test_a_variant_differs_from_its_machine(name, variant):
    assert fingerprint(fanfold.machine(name)) != fingerprint(fanfold.machine(f"{name}+{variant}"))


def test_literals():
    assert (IBM370.single("0.1").word, IBM370.double("0.1D0").word) == (0x40199999, 0x4019999999999999)
    assert IBM370.double(IBM370.single("3.14159265358979")).word == 0x413243F600000000
    assert (IBM7094.single("0.001").word, IBM7094.single("0.2").word) == (0o167406111565, 0o176631463146)
    assert IBM7094.single("134217729.").word == 0o234400000001  # a tie
    assert (UNIVAC.single(-1).word, CDC.single(1).word) == (0o576377777777, 0o17204000000000000000)


def test_cdc_subtracts_without_a_guard_bit_and_compares_by_subtracting():
    real = CDC.single
    below_one = real(1 - Fraction(1, 2**48))
    assert (1 - below_one).word == 0
    assert below_one == 1
    assert (1 - real(Fraction(1, 2**60))).exact() == 1 - Fraction(1, 2**47)


def test_ibm7094_makes_minus_zero():
    one = IBM7094.single(1)
    assert ((one - one).word, (-one + one).word) == (0, 1 << 35)
    assert IBM7094.integer_format.fix(IBM7094.single(-0.5).word, IBM7094.single_format) == 1 << 35


@pytest.mark.parametrize(
    ("m", "too_large", "too_small", "by_zero"),
    [
        (UNIVAC, 0, 0, 0),
        (IBM7094, 0o777777777777, 0o400000000000, 0o400000000000),
        (IBM370, 0xFFFFFFFF, 0, 0xC1300000),
        (CDC, 0o40000000000000000000, 0, 0o40000000000000000000),
        (IEEE32, 0xFF800000, 0x80000000, 0xFF800000),
    ],
)
def test_fix_ups(m, too_large, too_small, by_zero):
    real = m.single
    result, (trap,) = traced(lambda: -real.huge * 16)
    assert (result.word, trap.is_overflow) == (too_large, True)
    assert traced(lambda: (-real.tiny * real.tiny).word) == (too_small, [Trap.UNDERFLOW])
    assert traced(lambda: (real(-3) / 0).word) == (by_zero, [Trap.DIVIDE])


def test_cdc_objects_only_when_an_infinite_word_is_used():
    infinite = CDC.single(1) / 0
    assert traced(lambda: (infinite + 1).word) == (infinite.word, [Trap.BAD_OPERAND])


def test_library_arguments_out_of_range():
    real = IBM7094.single
    assert traced(lambda: real(-4).sqrt()) == (2, [Trap.DOMAIN])
    assert traced(lambda: real(-2).log().word) == (0o200542710300, [Trap.DOMAIN])
    assert traced(lambda: (real(-2) ** 1.5).word) == (0o202552023632, [Trap.DOMAIN])
    assert traced(real(0).log) == (-real.huge, [Trap.DOMAIN])
    assert (real(100).exp(), real(-100).exp(), real(0).atan2(0), real(0) ** -1) == (real.huge, 0, 0, 0)
    assert not CDC.single(-4).sqrt().is_finite()
    assert IEEE64.single(-2) ** 3.0 == -8


def test_exact_function_values_survive_chopping():
    real = fanfold.machine("ibm7094+functions=chopped").single
    assert (real(1000).log10(), real(0).exp(), real(4) ** 0.5, real(9).sqrt()) == (3, 1, 2, 3)


@pytest.mark.parametrize(
    ("m", "product"), [(IBM370, 65535 - 2**31), (IBM7094, 2**31 + 65535), (CDC, 2**31 + 65535)]
)
def test_integer_sums_wrap_at_the_machines_width(m, product):
    assert m.integer(2**31 - 1) + 65536 == product


def test_integer_products_and_quotients():
    assert IBM370.integer(65539) * 65539 == 393225
    assert IBM7094.integer(-(2**34) - 1) * 6 == -6
    assert UNIVAC.integer(2**34) * 2 == -(2**35 - 1)
    assert CDC.integer(2**47 + 1) * 2 == 2
    assert (IBM7094.integer(-17) // 5, IBM7094.integer(-17) % 5) == (-3, -2)
    assert traced(lambda: (IBM7094.integer(17) // 0, IBM7094.integer(17) % 0)) == (
        (17, 0),
        [Trap.INTEGER_DIVIDE] * 2,
    )


def test_ones_complement_sums_are_minus_zero_only_from_two():
    minus_zero = -UNIVAC.integer(0)
    assert ((UNIVAC.integer(5) - 5).word, (minus_zero + 0).word) == (0, 0)
    assert (minus_zero + minus_zero).word == 0o777777777777
