      common /IP/ Eps, Result, RecMax, RawInt, RecCur
      common /XW/ X, W, N
      integer RecMax, RawInt, RecCur, N
      real*8 Eps, Result, X(100), W(100)
