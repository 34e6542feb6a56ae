C     SQUARE'S EXAMPLES 1, 2 AND 4 IN ONE JOB, FOR FIGURES 4, 5 AND 9.
C     WRITTEN FOR FANFOLD. THE REPORT DOES NOT LIST THE PROGRAMS OF
C     EXAMPLES 2 AND 4, SO THEIR RESIDUALS ARE INFERRED.
      DIMENSION X(4)
      EXTERNAL VALLEY, BOWL, POWELL
      X(1) = -1.2
      X(2) = 1.0
      CALL SOLVE(VALLEY, 2, X, 1.E-8, 200, 4)
      X(1) = 8.0
      X(2) = 9.0
      CALL SOLVE(BOWL, 2, X, 1.E-6, 100, 1)
      DO 1 I = 1, 4
    1 X(I) = 1.0
      CALL SOLVE(POWELL, 4, X, 1.E-6, 100, 1)
      STOP
      END
      SUBROUTINE SOLVE(USER, N, X, TOL, MAX, IPRINT)
      DIMENSION X(4), E(4), A(16), AA(20), EPS(4), G(4), V(4), DR(16),
     1  VV(4), LLL(4), MMM(4)
      EXTERNAL USER
      DO 1 I = 1, N
    1 EPS(I) = TOL
      ALAMDA = 1.0
      CALL SQUARE(USER, N, N, X, E, A, V, VV, G, AA, DR, EPS, MAX,
     1  IPRINT, 1, ALAMDA, LLL, MMM)
      RETURN
      END
      SUBROUTINE VALLEY(N, K, X, E, DR)
      DIMENSION X(2), E(2), DR(2,2)
      E(1) = 10.*(X(2) - X(1)*X(1))
      E(2) = 1. - X(1)
      DR(1,1) = -20.*X(1)
      DR(1,2) = 10.
      DR(2,1) = -1.
      DR(2,2) = 0.
      RETURN
      END
      SUBROUTINE BOWL(N, K, X, E, DR)
      DIMENSION X(2), E(2), DR(2,2)
      E(1) = 2.*(X(1) - 5.)
      E(2) = X(2) - 6.
      DR(1,1) = 2.
      DR(1,2) = 0.
      DR(2,1) = 0.
      DR(2,2) = 1.
      RETURN
      END
      SUBROUTINE POWELL(N, K, X, E, DR)
      DIMENSION X(4), E(4), DR(4,4)
      DO 1 I = 1, 4
      DO 1 J = 1, 4
    1 DR(I,J) = 0.
      P = X(2) - 2.*X(3)
      Q = X(1) - X(4)
      E(1) = X(1) + 10.*X(2)
      E(2) = P**2
      E(3) = SQRT(10.)*Q**2
      E(4) = SQRT(5.)*(X(3) - X(4))
      DR(1,1) = 1.
      DR(1,2) = 10.
      DR(2,2) = 2.*P
      DR(2,3) = -4.*P
      DR(3,1) = 2.*SQRT(10.)*Q
      DR(3,4) = -DR(3,1)
      DR(4,3) = SQRT(5.)
      DR(4,4) = -SQRT(5.)
      RETURN
      END
