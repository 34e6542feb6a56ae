$IBJOB
$IBFTC RECUR
C     INTEGRALS OF X**N * EXP(X-1) OVER (0,1), BY RECURRENCE.           RECUR010
      READ (5,1) LAST, E                                                RECUR020
    1 FORMAT (I5, F15.0)                                                RECUR030
      WRITE (6,2)                                                       RECUR040
    2 FORMAT (6H     N, 5X, 8HINTEGRAL)                                 RECUR050
      DO 10 N = 1, LAST                                                 RECUR060
      E = 1.0 - FLOAT(N)*E                                              RECUR070
      IF (MOD(N,3) .EQ. 0) WRITE (6,3) N, E                             RECUR080
   10 CONTINUE                                                          RECUR090
    3 FORMAT (I6, E15.6)                                                RECUR100
      STOP                                                              RECUR110
      END                                                               RECUR120
$DATA
   12 .6321205588286
