import operator
import random
from functools import reduce

import numpy as np
import pytest

import fanfold
from fanfold import InputError
from support.vectors import traced
from support.words import HISTORICAL, boundary_pairs, real_types

TYPES = real_types(*HISTORICAL, "ieee32")
IBM370, IBM7094 = fanfold.machine("ibm370"), fanfold.machine("ibm7094")


def words(array):
    return [x.word for x in array.tolist()]


def boundary_arrays(real, count=300):
    return [
        real.array_from_words(list(column))
        for column in zip(*boundary_pairs(real.format, count), strict=True)
    ]


@pytest.mark.parametrize("real", TYPES, ids=repr)
def test_elementwise_arithmetic_is_the_references_with_its_traps(real):
    a, b = boundary_arrays(real)
    f = real.format
    for operation, reference in [
        (operator.add, f.add),
        (operator.sub, f.subtract),
        (operator.mul, f.multiply),
        (operator.truediv, f.divide),
    ]:
        got, traps = traced(operation, a, b)
        assert (words(got), traps) == traced(list, map(reference, words(a), words(b)))
    assert (words(-a), words(abs(a))) == (list(map(f.negate, words(a))), list(map(f.absolute, words(a))))


@pytest.mark.parametrize("real", TYPES, ids=repr)
def test_sums_run_in_order(real):
    f, chance = real.format, np.random.default_rng(1)
    ordinary = [real.array_from_floats(chance.normal(size=200)) for _ in "ab"]
    for a, b in (ordinary, boundary_arrays(real, 40)):
        assert a.sum().word == reduce(f.add, words(a), 0)
        got, traps = traced(a.dot, b)
        assert (got.word, traps) == traced(reduce, f.add, map(f.multiply, words(a), words(b)), 0)


@pytest.mark.parametrize("real", TYPES, ids=repr)
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_conversion_is_correctly_rounded_both_ways(real, dtype):
    target = fanfold.machine("ieee32" if dtype is np.float32 else "ieee64").single
    stored, _ = boundary_arrays(real, 1000)
    expected = [float(target.from_word(target.format.convert(word, real.format))) for word in words(stored)]
    assert list(map(repr, stored.to_floats(dtype).tolist())) == list(map(repr, expected))

    floats = [float(target.from_word(a)) for a, _ in boundary_pairs(target.format, 1000)]
    floats = [x for x in floats if abs(x) < float(real.huge) / 2 and x != 0]
    assert words(real.array_from_floats(np.array(floats, dtype))) == [real.nearest(x).word for x in floats]


def test_the_known_traps_of_ibm_data():
    zeros_and_giants = IBM370.single.array_from_words([0, 0x80000000, 0x41000000, 0x7FFFFFFF, 0xE1100000])
    assert zeros_and_giants.to_floats(np.float32).tolist() == [0, 0, 0, np.inf, -np.inf]
    assert zeros_and_giants.to_floats()[:3].tolist() == [0, 0, 0]
    assert IBM370.single.array_from_bytes(bytes.fromhex("C276A000")).to_floats().tolist() == [-118.625]
    assert IBM370.single.array_from_bytes(bytes.fromhex("00A076C2"), "little").to_floats().tolist() == [
        -118.625
    ]
    # Through float64 this would round to a tie and then down.
    assert IBM370.double.array_from_words([0x4180000080000001]).to_floats(np.float32)[0] > 8


@pytest.mark.parametrize("value", [np.nan, np.inf, 1e80])
def test_a_float_that_the_machine_cannot_hold_is_refused_by_index(value):
    with pytest.raises(InputError, match="element 100:"):
        IBM370.single.array_from_floats([0.0] * 100 + [value] + [1.0] * 100)


@pytest.mark.parametrize("real", TYPES, ids=repr)
@pytest.mark.parametrize("byteorder", ["big", "little"])
@pytest.mark.parametrize("count", [0, 1, 4, 7])
def test_packing(real, byteorder, count):
    bits, chance = real.format.bits, random.Random(count)
    stored = [chance.getrandbits(bits) for _ in range(count)]
    array = real.array_from_words(stored)
    stream = reduce(
        lambda total, word: total << bits | word, stored if byteorder == "big" else stored[::-1], 0
    )
    padding = -count * bits % 8
    expected = (stream << padding * (byteorder == "big")).to_bytes((count * bits + padding) // 8, byteorder)
    assert array.to_bytes(byteorder) == expected
    for layout in ("packed", "padded", "sixbit")[: 2 if bits % 6 else 3]:
        assert words(real.array_from_bytes(array.to_bytes(byteorder, layout), byteorder, layout)) == stored


def test_a_tape_image_may_carry_parity_bits():
    assert (
        IBM7094.single.array_from_bytes(bytes([0o320, 0o114, 0o100, 0o100, 0o100, 0o100]), layout="sixbit")[0]
        == 1
    )


def test_shapes_indexing_and_mixing():
    a = IBM7094.double.array([["1", 2, 3.5], [4, 5, 6]])
    assert (a.shape, a.words.shape, len(a), a[1, 2], a[..., 0].tolist()) == ((2, 3), (2, 3, 2), 2, 6, [1, 4])
    a[0, 1:] = 0
    assert (np.array([1.0, 2.0, 3.0]) + 2 * a).to_floats().tolist() == [[3, 2, 3], [9, 12, 15]]
    assert (IBM7094.single.array([1, 2]) * a[1, 0]).type is IBM7094.double
    assert (a[1, 0] - a.reshape(6)[:2]).tolist() == [3, 4]
    assert IBM370.single.array([0.1]).words.tolist() == [0x40199999]


def test_bad_arrays():
    a = IBM7094.single.array([1, 2])
    with pytest.raises(TypeError, match="cannot mix"):
        a + IBM370.single.array([1, 2])
    with pytest.raises(InputError, match="shapes"):
        a + np.ones(3)
    with pytest.raises(InputError, match=r"element 1, .* not a word of 36 bits"):
        IBM7094.single.array_from_words(np.array([0, 1 << 36]))
    with pytest.raises(InputError, match="6 bytes hold 1 packed"):
        IBM7094.single.array_from_bytes(bytes(6))
    with pytest.raises(InputError, match="choose from big, little"):
        a.to_bytes("middle")
