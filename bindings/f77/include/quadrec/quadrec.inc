! The common blocks of QUADREC, for both fixed and free source form.
      DOUBLE PRECISION EPS, RESULT
      INTEGER RECMAX, RAWINT, RECCUR
      COMMON /IP/ EPS, RESULT, RECMAX, RAWINT, RECCUR
      DOUBLE PRECISION X(100), W(100)
      INTEGER N
      COMMON /XW/ X, W, N
