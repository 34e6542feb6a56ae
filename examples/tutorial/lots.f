C     PERIMETER AND AREA OF EACH LOT, FROM ITS CORNERS ON THE TOWN GRID
      DIMENSION X(21), Y(21)
      WRITE (6,100)
   10 READ (5,110) LOT, N
      IF (N .EQ. 0) STOP
      READ (5,120) (X(I), Y(I), I=1,N)
      X(N+1) = X(1)
      Y(N+1) = Y(1)
      FENCE = 0.0
      AREA = 0.0
      DO 20 I=1,N
      DX = X(I+1) - X(I)
      DY = Y(I+1) - Y(I)
      FENCE = FENCE + SQRT(DX*DX + DY*DY)
   20 AREA = AREA + 0.5*(X(I)*Y(I+1) - X(I+1)*Y(I))
      WRITE (6,130) LOT, FENCE, AREA
      GO TO 10
  100 FORMAT (26H   LOT  FENCE FT     SQ FT)
  110 FORMAT (2I5)
  120 FORMAT (10F8.1)
  130 FORMAT (1X, I5, 2F10.1)
      END
