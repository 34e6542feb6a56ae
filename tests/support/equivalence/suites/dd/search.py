"""SRCHS alone, and the curves under it. The trials' values come from a script, so any shape can occur."""

from fanfold.port.dd.curve import DERR, OPTR, Curve
from fanfold.port.dd.search.srchs import SRCHS
from fanfold.port.dd.search.state import Search
from fanfold.port.support import Array
from support.equivalence import INTEGER, REAL, Subject
from support.equivalence.suites.dd.values import store

CALLS = 7

DRIVER = f"""\
      SUBROUTINE DRIVER
      INCLUDE CASE
      DIMENSION ACTION(7), CONST(34)
      EQUIVALENCE (CONST(1), ICONX), (CONST(9), ILIMX), (CONST(34), KR)
      DO 10 K = 1, {CALLS}
      CALL SRCHS(ICON, Q(K), DQ, FX, NVAR, FXMIN, FXMAX, ILIM, ACTION,
     1  CONST)
      IF (ACTION(1) .EQ. 0.) WRITE (6, 1) ACTION(2),
     1  (ACTION(I), I = 5, 7)
      IF (ACTION(1) .NE. 0.) WRITE (6, 2) (ACTION(I), I = 2, 7)
      ICONS(K) = ICON
      ILIMS(K) = ILIM
      FXS(K) = FX
      IF (ICON .LE. 0) GO TO 20
   10 CONTINUE
   20 CALL MOVE(7, CONST(2), KEPT)
      CALL MOVE(24, CONST(10), CURVE)
      FLAGS(1) = ICONX
      FLAGS(2) = ILIMX
      FLAGS(3) = KR
    1 FORMAT (1X, E15.6, 3A4)
    2 FORMAT (1X, 6A4)
      END
"""


def call_srchs(m, v, printer):
    ACTION, s = Array.filled(m.single.zero, 7), Search(m.single)
    for k in range(1, CALLS + 1):
        v.ICON, v.Q[k], v.FX, v.ILIM = SRCHS(
            v.ICON, v.Q[k], v.DQ, v.FX, v.NVAR, v.FXMIN, v.FXMAX, v.ILIM, ACTION, s
        )
        if ACTION[1]:
            printer.write("(1X,6A4)", *ACTION.tolist()[1:])
        else:
            printer.write("(1X,E15.6,3A4)", ACTION[2], *ACTION.tolist()[4:])
        v.ICONS[k], v.ILIMS[k], v.FXS[k] = int(v.ICON), v.ILIM, v.FX
        if v.ICON <= 0:
            break
    store([s.Q0, s.DQ0, s.FXOPT, s.FXP, s.QP, s.FXPP, s.QPP], v.KEPT)
    store([*s.curve.A.tolist(), *s.curve.B.tolist(), *s.curve.C.tolist()], v.CURVE)
    store([s.ICONX, s.ILIMX, s.curve.KR], v.FLAGS)


def script(random):
    start = random.choice([0, 0, 100, -3])
    changes = [-30, -5, -2, -1.2, -1, -0.7, -0.3, -0.05, 0, 0.1, 0.6, 3, 40]
    return {
        "ICON": random.choice([0, 0, 0, -1]),
        "Q": [start, *(start + random.choice(changes) for _ in range(CALLS - 1))],
        "DQ": random.choice([-0.2, -1, -1, -2, -3, -9, -60, 0]),
        "FX": random.choice([1, 1, 0.37]),
        "NVAR": random.choice([1, 2, 30]),
        "FXMIN": random.choice([0.001, 0.001, 0.1, 0.3, 2]),
        "FXMAX": random.choice([1e8, 1e8, 3, 1]),
        "ILIM": random.choice([0, 1]),
    }


def scripted(*Q, **others):
    return {"Q": list(Q), "DQ": -1, "FX": 1, "NVAR": 2, "FXMIN": 0.001, **others}


SEARCH = Subject(
    "SRCHS",
    {
        **dict.fromkeys(["ICON", "NVAR", "ILIM"], INTEGER),
        **dict.fromkeys(["DQ", "FX", "FXMIN", "FXMAX"], REAL),
        **dict.fromkeys(["ICONS", "ILIMS"], INTEGER[CALLS]),
        **dict.fromkeys(["Q", "FXS"], REAL[CALLS]),
        "KEPT": REAL[7],
        "CURVE": REAL[24],
        "FLAGS": INTEGER[3],
    },
    DRIVER,
    call_srchs,
    script,
    seeded=25,
    examples=25,
    fixed={
        "cut, then a worse minimum": scripted(0, 3, -0.05, 0.6),
        "cut without slope, then a worse minimum": scripted(0, 40, -1, -0.3, ICON=-1),
        "cut without slope, then a better minimum": scripted(0, 40, -0.05, -30, ICON=-1),
        "cut stopped after a gain": scripted(100, 103, 98, FXMIN=0.1),
        "cut stopped just under the floor": scripted(0, 40, FXMIN=0.26),
        "a failed minimum near the floor": scripted(0, 40, 0, DQ=-60, FXMIN=0.3),
        "reversed in vain": scripted(0, 0.6, 40, 40, ICON=-1, FXMIN=0.3),
        "reversed with success": scripted(100, 100.1, 103, 99.3, ICON=-1, FXMIN=0.3),
        "grown, then a worse minimum": scripted(100, 99.95, 95, 100.1, ICON=-1),
        "grown, with little to gain": scripted(0, -0.7, -1, ICON=-1),
        "a worse minimum at once, with little to gain": scripted(0, -0.6, -0.57, DQ=-3),
        "cut, with a fit spoilt by tiny steps": scripted(100, 140, 99, ICON=-1, FX=1e-6, FXMIN=1e-9),
        "a fit with a pivot near DIAG's tolerance": scripted(0, 4.2, -8.3, DQ=-17, FX=0.015, FXMIN=1e-9),
        "cut twice on a spoilt fit": scripted(0, 8.3, -0.022, DQ=-0.045, FX=0.0016, FXMIN=1e-9),
        "a worse minimum at once, and again behind": scripted(100, 99.988, 100.013, DQ=-9.5, FX=0.036),
        "a failure at the floor": scripted(0, 40, FXMIN=1),
        "a cut to the floor": scripted(0, 40, FXMIN=0.25),
        "a cut to the floor without slope": scripted(0, 40, ICON=-1, FXMIN=0.25),
        "cut, then an equal minimum": scripted(0, 3, -0.05, -0.05),
        "reversed, then no better than the start": scripted(0, 0.6, 40, 0, ICON=-1, FXMIN=0.3),
        "grown, with a fit spoilt by tiny steps": scripted(0, -1, -1, DQ=-1e5, FX=1e-6, FXMIN=1e-9),
    },
)


def call_optr(m, v, printer):
    curve = Curve(m.single)
    curve.C, curve.KR = v.C, v.KR
    v.FXOPT, v.DELOPT = OPTR(curve)
    v.SLOPE = DERR(v.FX, curve)


def coefficients(random):
    def coefficient(low, high):
        return random.choice([0, 1e-22, 1, 1, 1, 1, 1, 1]) * round(random.uniform(low, high), 3)

    # Most of these curves start downhill and turn up.
    C = [coefficient(-1, 0.3), coefficient(-3, 1), coefficient(-1, 3), coefficient(-0.5, 2)]
    return {"KR": random.randint(0, 1), "C": C, "FX": coefficient(-3, 3)}


MINIMUM = Subject(
    "OPTR",
    {"KR": INTEGER, "C": REAL[4], **dict.fromkeys(["FX", "FXOPT", "DELOPT", "SLOPE"], REAL)},
    """\
      SUBROUTINE DRIVER
      INCLUDE CASE
      DIMENSION CONST(25)
      EQUIVALENCE (CONST(25), KIND)
      CALL MOVE(4, C, CONST(21))
      KIND = KR
      CALL OPTR(FXOPT, DELOPT, CONST)
      SLOPE = DERR(FX, CONST)
      END
""",
    call_optr,
    coefficients,
    seeded=25,
    examples=25,
    fixed={
        "a cubic with no square": {"KR": 1, "C": [0, -1.3, 0, 0.7]},
        "a cubic with no minimum": {"KR": 1, "C": [0, -1, -0.5, 0.5]},
        "a cubic least above zero": {"KR": 1, "C": [5, -1.3, 0.3, 0.7]},
        "a distant parabola": {"C": [0, -1, 4.8e-21, 0]},
        "a distant cubic": {"KR": 1, "C": [0, -1e10, 0, 3e-31]},
        "a cubic with complex turning points": {"KR": 1, "C": [-5, 3, -1, 1]},
    },
)
