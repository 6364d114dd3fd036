C     The gamma function at 1/2, which is sqrt(pi). 1D300 is infinity.
      DOUBLE PRECISION F, RESULT, ERREST
      EXTERNAL F
      CALL QUADINT(F, 0D0, 1D300, 0D0, 1D-10, RESULT, ERREST, NEVAL,IER)
      WRITE (*, '(F12.10, A, I2)') RESULT, ' IER =', IER
      END

      DOUBLE PRECISION FUNCTION F(X)
      DOUBLE PRECISION X
      F = EXP(-X)/SQRT(X)
      END
