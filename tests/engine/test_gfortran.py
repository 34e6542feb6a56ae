"""On ieee32, generated programs leave the same bits as under gfortran -O0."""

import struct
import subprocess

from hypothesis import given, settings
from hypothesis import strategies as st

from fanfold.emulation.fortran.program import Program
from support.front import punch

DECLARATIONS = [
    "DOUBLE PRECISION D, E, DV(3)",
    "COMPLEX Z, W",
    "COMPLEX*16 U",
    "DIMENSION V(3, 2), IV(3), M(10)",
    "COMMON /ALL/ D, U, Z, X, N",
    "EQUIVALENCE (M, D)",
    "F(P, Q) = P*Q - Q/3.",
]
SETUP = [
    *("X = 1.7", "Y = -0.3", "D = 0.1D0", "E = -2.7D1", "Z = (0.6, -1.1)", "W = (-3., 0.7)"),
    *("U = (1.D-1, 3.D0)", "N = 5", "K = -3"),
    *("DO 1 I = 1, 3", "IV(I) = 4 - I", "DV(I) = 1.D0/(I + 6)", "V(I, 1) = 1./(I + 2)", "1 V(I, 2) = -I*1.1"),
]
LEAVES = {
    "I": ["N", "K", "I", "IV(I)", "2", "7"],
    "R": ["X", "Y", "V(I, 1)", "V(IV(I), 2)", "0.1", "3.", "1.E-3", "1.1**5"],
    "D": ["D", "E", "DV(I)", "0.3D0"],
    "C": ["Z", "W", "U", "(0.3, 2.)"],
}
# A capital in braces is an expression of that type. Nothing here is undefined or needs a library function.
FORMS = {
    "I": [
        *("({I}+{I})", "({I}-{I})", "MOD({I},9)*MOD({I},9)", "({I})/(IABS({I})+1)", "MAX0({I},{I},{I})"),
        *("ISIGN({I},{I})", "IDIM({I},{I})", "(MOD({I},5))**3", "IFIX(9.*V(I,2))"),
    ],
    "R": [
        *(
            "{R}+{R}",
            "{R}-{R}",
            "{R}*{R}",
            "{R}/Y",
            "{R}/V(I,2)",
            "({R})",
            "(-{R})",
            "{R}*({I})",
            "({I})/X+{R}",
        ),
        *("({R})**2", "({R})**3", "(Y*V(I,1))**(-2)", "Y**K", "ABS({R})", "SQRT(ABS({R}))", "AINT({R})"),
        *("AMOD({R},Y)", "DIM({R},{R})", "SNGL({D})", "FLOAT({I})", "F({R},{R})", "G({R},I)", "AIMAG(Z*W)"),
    ],
    "D": [
        *("{D}+{R}", "{R}-{D}", "{D}*{D}", "{R}*{R}*({D})", "{D}/E", "({D})", "({D})*({I})", "({D})**5"),
        *("DBLE({R})", "DSQRT(DABS({D}))", "DMOD({D},E)", "DSIGN({D},E)", "DMAX1(E,DV(I))"),
    ],
    "C": [
        *("{C}+{C}", "{C}-{R}", "({C})*({C})", "({C})/W", "({R})/W", "({C})*({D})", "({C})**2", "W**K"),
        *("W**3", "CONJG({C})", "CMPLX({R},{R})"),
    ],
}
TARGETS = [("X", "R"), ("X", "D"), ("D", "R"), ("D", "D"), ("D", "I"), ("Z", "C"), ("U", "C"), ("N", "I")]
ROUTINES = ["FUNCTION G(X, I)", "G = X", "DO 1 J = 1, I", "1 G = G/3. + X", "END"]


def expression(random, type, depth):
    if depth == 0 or random.random() < 0.15:
        return random.choice(LEAVES[type])
    first, *parts = random.choice(FORMS[type]).split("{")
    return first + "".join(expression(random, part[0], depth - 1) + part[2:] for part in parts)


def statement(random):
    target, type = random.choice(TARGETS)
    value = expression(random, type, 3)
    assignment = f"N = MOD({value}, 1000)" if target == "N" else f"{target} = {value}"
    if random.random() < 0.8:
        return assignment
    left, right = expression(random, "R", 1), expression(random, random.choice("IRD"), 1)
    return f"IF ({left} .{random.choice(['LT', 'GE', 'NE'])}. {right} .OR. N .LT. K) {assignment}"


def program(random, count=30):
    """Each routine runs a few statements in a loop, and prints COMMON as integers after every one."""
    cards = [*(f"CALL S{number}" for number in range(count)), "END"]
    for number in range(count):
        body = [card for _ in range(2) for card in (statement(random), "WRITE (6, 3) M")]
        cards += [f"SUBROUTINE S{number}", *DECLARATIONS, *SETUP, "DO 2 I = 1, 2", *body, "2 CONTINUE"]
        cards += ["3 FORMAT (1X, 10I12)", "END"]
    return punch(*cards, *ROUTINES)


def numbers(printout, byte_order):
    """A double's two words are in the host's order under gfortran. Every NaN counts as the same."""
    rows = (struct.pack(f"{byte_order}10i", *map(int, line.split())) for line in printout.splitlines())
    return [[repr(value) for value in struct.unpack(f"{byte_order}3d3fi", row)] for row in rows]


def test_generated_programs(gfortran, tmp_path):
    @settings(max_examples=8)
    @given(st.randoms(use_true_random=True))
    def agree(random):
        source = program(random)
        (tmp_path / "a.f").write_text(source)
        flags = ["-O0", "-ffp-contract=off", "-std=legacy", "-w", "-fno-range-check"]
        subprocess.run([gfortran, *flags, "a.f", "-o", "a.out"], cwd=tmp_path, check=True)
        theirs = subprocess.run([tmp_path / "a.out"], capture_output=True, text=True, check=True).stdout
        ours = Program(source, "ieee32").run()
        assert ours.error is None
        assert len(theirs.splitlines()) == 120
        assert numbers(ours.printout, ">") == numbers(theirs, "=")

    agree()
