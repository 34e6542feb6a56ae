      DIMENSION X(5)
      S = 0.
      DO 10 I = 1, 5
      X(I) = 1. / FLOAT(I)
      S = S + X(I)
   10 CONTINUE
      WRITE (6,20) X, S
   20 FORMAT (1X, 6F10.6)
      STOP
      END
