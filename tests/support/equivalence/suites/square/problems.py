"""The user routines that SQUARE is run on, in FORTRAN and in Python."""

from fanfold.golden.square import examples
from fanfold.port.support import do

# KIND 1 to 5 are the report's examples. KIND 6 has the residuals Q X + C X(1) X(K) - B, with Q stored by
# columns, and multiplies their derivatives by SKEW.
USER = """\
      SUBROUTINE USER(NN, KK, P, R, D)
      INCLUDE CASE
      DIMENSION P(KK), R(NN), D(NN, KK)
      NCALL = NCALL + 1
      DO 5 I = 1, N
      DO 5 J = 1, K
    5 D(I, J) = 0.
      GO TO (10, 20, 30, 40, 50, 60), KIND
   10 R(1) = 10. * (P(2) - P(1) * P(1))
      R(2) = 1. - P(1)
      D(1, 1) = -(20. * P(1))
      D(1, 2) = 10.
      D(2, 1) = -1.
      RETURN
   20 R(1) = 2. * (P(1) - 5.)
      R(2) = P(2) - 6.
      D(1, 1) = 2.
      D(2, 2) = 1.
      RETURN
   30 DO 35 I = 1, N
      S = C(I) - P(4)
      BUMP = EXP(-(.5 * (S / P(5))**2))
      R(I) = P(1) + P(2) * C(I) + P(3) * BUMP - B(I)
      D(I, 1) = 1.
      D(I, 2) = C(I)
      D(I, 3) = BUMP
      D(I, 4) = P(3) * S * BUMP / P(5)**2
   35 D(I, 5) = P(3) * S**2 * BUMP / P(5)**2
      RETURN
   40 S = P(2) - 2. * P(3)
      T = P(1) - P(4)
      R(1) = P(1) + 10. * P(2)
      R(2) = S**2
      R(3) = SQRT(10.) * T**2
      R(4) = SQRT(5.) * (P(3) - P(4))
      D(1, 1) = 1.
      D(1, 2) = 10.
      D(2, 2) = 2. * S
      D(2, 3) = -(4. * S)
      D(3, 1) = 2. * SQRT(10.) * T
      D(3, 4) = -D(3, 1)
      D(4, 3) = SQRT(5.)
      D(4, 4) = -D(4, 3)
      RETURN
   50 DO 55 I = 1, N
      T = .2 * FLOAT(I - 1)
      DECAY = EXP(-(P(1) * T))
      S = SIN(P(2) * T)
      F = P(3) / P(2) * DECAY * S
      R(I) = F - WANTED(I, T, NCALL)
      D(I, 1) = -(T * F)
      D(I, 2) = P(3) / P(2) * DECAY * T * COS(P(2) * T) - F / P(2)
   55 D(I, 3) = DECAY * S / P(2)
      RETURN
   60 DO 65 I = 1, N
      R(I) = C(I) * P(1) * P(K) - B(I)
      DO 62 J = 1, K
      L = I + N * (J - 1)
      R(I) = R(I) + Q(L) * P(J)
   62 D(I, J) = SKEW * Q(L)
      D(I, 1) = D(I, 1) + C(I) * P(K)
   65 D(I, K) = D(I, K) + C(I) * P(1)
      END
      FUNCTION WANTED(I, T, NCALL)
      DIMENSION KEPT(51)
      REAL KEPT
      IF (NCALL .GT. 1) GO TO 10
      WAVE = 3. * SIN(2. * T) + 11. * COS(2. * T)
      KEPT(I) = 3. / 20. * EXP(-T) + EXP(-(5. * T)) / 52.
     1  - EXP(-(2. * T)) / 65. * WAVE
   10 WANTED = KEPT(I)
      END
"""

PRINTED = (
    examples.rosenbrock,
    examples.quadratic,
    examples.curve_fit,
    examples.powell,
    examples.second_order_model,
)
BILINEAR = len(PRINTED) + 1


def user(m, v):
    """For the report's examples, the very routines that the golden jobs use."""

    def bilinear(N, K, P, R, D):
        for i in do(1, N):
            R[i] = v.C[i] * P[1] * P[K] - v.B[i]
            for j in do(1, K):
                R[i] = R[i] + v.Q[i + N * (j - 1)] * P[j]
                D[i, j] = v.SKEW * v.Q[i + N * (j - 1)]
            D[i, 1] = D[i, 1] + v.C[i] * P[K]
            D[i, K] = D[i, K] + v.C[i] * P[1]

    chosen = bilinear if v.KIND == BILINEAR else PRINTED[v.KIND - 1](m)

    def USER(N, K, P, R, D):
        v.NCALL += 1
        chosen(N, K, P, R, D.shaped(N, K))

    return USER


def example_case(example):
    data = {"C": examples.TIMES, "B": examples.OBSERVED} if example.user is examples.curve_fit else {}
    return {
        "KIND": PRINTED.index(example.user) + 1,
        "N": example.N,
        "K": len(example.X),
        "X": example.X,
        "EPS": [example.EPS] * len(example.X),
        "ALAMDA": example.ALAMDA,
        "MAXIT": example.MAX,
        "IPRINT": example.IPRINT,
        "INPUT": 1,
        **data,
    }
