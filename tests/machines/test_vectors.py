from fractions import Fraction

import pytest

import fanfold
from support.vectors import REPLAYS, SAMPLE, rows


def assert_all_agree(name, folder, least):
    results = list(REPLAYS[name](folder))
    assert len(results) >= least
    assert [(row, got, expected) for row, got, expected in results if got != expected][:5] == []


@pytest.mark.parametrize("name", REPLAYS)
def test_the_sample_agrees_bit_for_bit(name):
    assert_all_agree(name, SAMPLE, 500)


@pytest.mark.parametrize("name", REPLAYS)
def test_every_vector_agrees_bit_for_bit(name, shared):
    assert_all_agree(name, shared / "vectors", 12_000)


UNIVAC = fanfold.machine("univac1108")


def univac_rows(kind, *operations):
    chosen = [row for row in rows(SAMPLE, "univac1108") if row[0] == kind and row[1].startswith(operations)]
    assert chosen
    return chosen


def test_univac_products_and_conversions():
    single, double, integer = UNIVAC.single, UNIVAC.double, UNIVAC.integer
    operations = {
        "FM": lambda a, b: single.from_word(a) * single.from_word(b),
        "DFM": lambda a, b: double.from_word(a) * double.from_word(b),
        "FEL": lambda a, b: double(single.from_word(b)),
        "FCL": lambda a, b: single(double.from_word(b)),
        "MSI": lambda a, b: integer.from_word(a) * integer.from_word(b),
    }
    for _, op, a, b, result, *_ in univac_rows("test", *operations):
        assert operations[op](int(a.replace("-", "0"), 8), int(b, 8)).word == int(result, 8), op


def test_univac_floats_an_integer_by_chopping():
    for _, op, characteristic, integer, result, *_ in univac_rows("test", "LCF", "DLCF"):
        real = UNIVAC.single_format if op == "LCF" else UNIVAC.double_format
        magnitude = real.absolute(int(integer, 8))
        exponent = int(characteristic, 8) - real.bias - real.precision
        assert real.encode(real.is_negative(int(integer, 8)), magnitude, exponent, real.rounding) == int(
            result, 8
        )


def test_univac_fields():
    for _, op, _, word, characteristic, fraction, *_ in univac_rows("test", "LUF", "DFU"):
        real = UNIVAC.single_format if op == "LUF" else UNIVAC.double_format
        expected = real.absolute(int(fraction, 8)), int(characteristic, 8) - real.bias - real.precision
        assert real.decode(int(word, 8))[1:] == expected


def test_univac_published_constants():
    for _, name, _, _, word, *_ in univac_rows("constant", "R1MACH", "D1MACH"):
        real = UNIVAC.single if name[0] == "R" else UNIVAC.double
        ours = [real.tiny, real.huge, real.epsilon / 2, real.epsilon, real(2).log10()]
        assert ours[int(name[-2]) - 1].word == int(word, 8), name


def test_univac_published_figures():
    single, double = UNIVAC.single, UNIVAC.double
    ours = {
        "I1MACH(5)": UNIVAC.integer_format.bits,
        "I1MACH(8)": UNIVAC.integer_format.largest.bit_length(),
        "I1MACH(10)": single.format.radix,
        "I1MACH(11)": single.format.digits,
        "I1MACH(12)": single.format.min_exponent,
        "I1MACH(13)": single.format.max_exponent,
        "I1MACH(14)": double.format.digits,
        "I1MACH(15)": double.format.min_exponent,
        "I1MACH(16)": double.format.max_exponent,
        "XMIN": double.tiny.exact(),
        "XINF": double.huge.exact(),
        "XSMALL": double.epsilon.exact(),
        "MACHEP": double.epsilon.exact(),
        "U": single.epsilon.exact(),
    }
    for _, name, _, _, figure, *_ in univac_rows("decimal", *ours):
        digits, _, exponent = figure.partition("e")
        last_place = Fraction(10) ** (int(exponent or 0) - len(digits.partition(".")[2]))
        assert abs(ours[name] - Fraction(figure)) < last_place, name


@pytest.mark.parametrize(
    ("b", "unguarded", "guarded"),
    [
        (0o200777777777, 0o147400000000, 0o146400000000),
        (0o146400000000, 0o201400000000, 0o200777777777),
        (0o175631463146, 0o200714631464, 0o200714631463),
    ],
)
def test_the_two_unconfirmed_readings_of_the_univac_adder(b, unguarded, guarded):
    for name, expected in (("univac1108", unguarded), ("univac1108+guard", guarded)):
        real = fanfold.machine(name).single
        assert (1 - real.from_word(b)).word == expected


def test_ibm7094_double_powers_are_those_of_ibms_library():
    real = fanfold.machine("ibm7094").double_format
    recorded = rows(SAMPLE, "ibm7094_powers")
    assert len(recorded) == 300
    assert [real.power_int(int(base, 8), int(n)) for n, base, _ in recorded] == [
        int(row[2], 8) for row in recorded
    ]


@pytest.mark.parametrize(
    ("name", "file", "base", "count"),
    [("ibm370", "fortran360", 16, 1000), ("ibm7094", "fortran7094", 8, 771)],
)
def test_square_roots_are_those_of_ibms_libraries(name, file, base, count):
    m = fanfold.machine(name)
    recorded = rows(SAMPLE, f"{file}_roots")
    assert len(recorded) == count
    for function, argument, result in recorded:
        real = m.double if function == "DSQRT" else m.single
        x = real.from_word(int(argument, base))
        assert x.sqrt().word == real.format.function("sqrt", x.word) == int(result, base), argument
