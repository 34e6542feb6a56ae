"""DD's matrix routines and its choice of a step, with arguments that DDRG never passes."""

from fanfold.port.dd.diag import DIAG
from fanfold.port.dd.matrices import IDENT, MATMPY, MOVE, ORDS
from fanfold.port.dd.step import CONRE, RESCAL, TDVEC
from support.equivalence import INTEGER, REAL, Subject
from support.equivalence.suites.dd.values import decimals, driver

MOST = 5
MATRIX = REAL[MOST * MOST]


def call_tdvec(m, v, printer):
    v.INACT, v.NSD, v.NOEX = TDVEC(
        v.N, v.NRES, v.SIGMA, v.DQ, v.ND2Q, v.D2Q, v.FSD, v.FSCAL, v.FDSCR, v.DX, v.MODE
    )
    v.IEXIT = CONRE(
        v.N, v.FDSCR, v.FIT, v.SIGMA, v.NRES, v.INACT, v.NOEX, v.NSD, v.ITER, v.MODE, v.DX, v.ND2Q, v.D2Q
    )
    RESCAL(v.N, v.ND2Q, v.D2Q, v.FSCAL, v.SCAL)


def gradient_and_curvature(random):
    n = random.choice([0, 1, 2, 3, 4, 4, MOST, MOST])
    ND2Q = random.choice([0, n])
    curvature = [random.choice([90, 7.3, 2.1, 1, 0.37, 0.004, 1e-12, 0, -1]) for _ in range(n)]
    D2Q = [0] * (MOST * MOST)
    for i, value in enumerate(sorted(curvature, reverse=True) if random.random() < 0.7 else curvature):
        D2Q[i * (ND2Q + 1)] = value
    return {
        "N": n,
        "NRES": random.randint(1, 9),
        "SIGMA": random.choice([0, 0.03, 7]),
        "DQ": [random.choice([0, 0.01, 1, 1]) * g for g in decimals(random, n, -3, 3)],
        "ND2Q": ND2Q,
        "D2Q": D2Q,
        "FSD": random.choice([0.002, 0.2, 9]),
        "FSCAL": random.choice([0, 0.5, 2, 2]),
        "FDSCR": random.choice([0, 0.7, 40]),
        "FIT": random.choice([1e-9, 0.1, 50]),
        "ITER": random.randint(0, 1),
    }


# The second move is 0.8 of its standard error.
NEARLY_FITTED = {
    "N": 2,
    "NRES": 6,
    "SIGMA": 4,
    "DQ": [0.04, 0.4],
    "ND2Q": 2,
    "D2Q": [4, 0, 0, 1],
    "FSD": 9,
    "FDSCR": 40,
}

STEP = Subject(
    "TDVEC",
    {
        **dict.fromkeys(["N", "NRES", "ND2Q", "INACT", "NSD", "NOEX", "ITER", "IEXIT"], INTEGER),
        **dict.fromkeys(["SIGMA", "FSD", "FSCAL", "FDSCR", "FIT"], REAL),
        **dict.fromkeys(["DQ", "DX", "SCAL"], REAL[MOST]),
        "D2Q": MATRIX,
        "MODE": INTEGER[MOST],
    },
    """\
      SUBROUTINE DRIVER
      INCLUDE CASE
      CALL TDVEC(N, NRES, SIGMA, DQ, ND2Q, D2Q, FSD, FSCAL, FDSCR, DX,
     1  MODE, INACT, NSD, NOEX)
      CALL CONRE(N, FDSCR, FIT, SIGMA, NRES, INACT, NOEX, NSD, ITER,
     1  MODE, DX, ND2Q, D2Q, IEXIT)
      CALL RESCAL(N, ND2Q, D2Q, FSCAL, SCAL)
      END
""",
    call_tdvec,
    gradient_and_curvature,
    seeded=20,
    examples=25,
    fixed={
        "just converged": {**NEARLY_FITTED, "FIT": 0.85},
        "just not converged": {**NEARLY_FITTED, "FIT": 0.75},
        "no curvature": {"N": 2, "NRES": 1, "D2Q": [-1, 0], "FSCAL": 2},
        "barely any curvature": {"N": 2, "NRES": 1, "D2Q": [1, 1.05e-9]},
    },
)


def call_diag(m, v, printer):
    DIAG(v.N, v.NDIM, v.A, v.T, v.SCR, v.TFACT)
    ORDS(v.NSIGN, v.NSEP, v.NDIM, v.A, v.NDIM, v.NS, v.T)


def symmetric_matrix(random):
    n = random.randint(1, 4)
    NDIM = random.randint(n, MOST)
    A = [0] * (MOST * MOST)
    diagonal = random.choice([[0], [0, 1e-10, 1], [1]])
    for i in range(n):
        for j, value in enumerate(decimals(random, i + 1, -3, 3)):
            A[i * NDIM + j] = A[j * NDIM + i] = value * random.choice(diagonal if i == j else [0, 1, 1])
    if not any(A):  # the endless case is a fixed one
        A[(n - 1) * (NDIM + 1)] = 1
    return {
        "N": n,
        "NDIM": NDIM,
        "A": A,
        "TFACT": random.choice([1e-8, 1e-8, 0.05]),
        "NSIGN": random.choice([n, -n, -n, 0]),
        "NSEP": random.choice([1, n]),
        "NS": random.choice([0, n, n]),
    }


DIAGONALISE = Subject(
    "DIAG",
    {
        **dict.fromkeys(["N", "NDIM", "NSIGN", "NSEP", "NS"], INTEGER),
        **dict.fromkeys(["A", "T"], MATRIX),
        "SCR": REAL[MOST],
        "TFACT": REAL,
    },
    driver("CALL DIAG(N, NDIM, A, T, SCR, TFACT)", "CALL ORDS(NSIGN, NSEP, NDIM, A, NDIM, NS, T)"),
    call_diag,
    symmetric_matrix,
    seeded=10,
    examples=20,
    fixed={
        "zero": {"N": 2, "NDIM": 2, "TFACT": 1e-8},
        "hollow": {"N": 3, "NDIM": 3, "A": [0, 1.3, 0.7, 1.3, 0, 2.9, 0.7, 2.9, 0], "TFACT": 1e-8},
    },
    max_steps=50_000,
)


def call_matmpy(m, v, printer):
    MATMPY(v.MI, v.MJ, v.MK, v.MA, v.MB, v.MC, v.A, v.B, v.C)
    MOVE(v.MI, v.C, v.A)
    IDENT(v.MJ, v.B, v.MC)


def factors(random):
    def stride(diagonal):
        return random.choice([0, 4, -4] if diagonal else [4, -4])

    MI, MJ, MK = (random.randint(1, 3) for _ in range(3))
    MI, MJ = random.choice([(MI, MJ), (0, MK), (MK, 0), (0, 0)])
    return {
        **{"MI": MI, "MJ": MJ, "MK": MK},
        **{"MA": stride(MI == 0), "MB": stride(MJ == 0), "MC": stride(MI == MJ == 0)},
        **{name: [random.choice([0, x, x, x]) for x in decimals(random, 12, -3, 3)] for name in "ABC"},
    }


PRODUCT = Subject(
    "MATMPY",
    {**dict.fromkeys(["MI", "MJ", "MK", "MA", "MB", "MC"], INTEGER), **dict.fromkeys("ABC", REAL[12])},
    driver("CALL MATMPY(MI, MJ, MK, MA, MB, MC, A, B, C)", "CALL MOVE(MI, C, A)", "CALL IDENT(MJ, B, MC)"),
    call_matmpy,
    factors,
    seeded=10,
    examples=15,
)
