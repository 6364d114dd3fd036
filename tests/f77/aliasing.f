C     Result is passed as Estimation, as in the paper's main program.
      include 'quadrec/quadrec.inc'
      real*8 QuadRule, peaks, pexact
      external peaks
      Eps = 1.0d-14
      N = 10
      RecMax = 10
      call gauleg(-1.0d0,1.0d0,X,W,N)
      Result = QuadRule(peaks,0d0,1d0)
      call Quadrec(peaks,0d0,1d0,Result)
      call near('Quadrec', Result, pexact(), 1d-14)
      Result = QuadRule(peaks,0d0,1d0)
      call Mediator(peaks,0d0,1d0,Result)
      call near('Mediator', Result, pexact(), 1d-14)
      Eps = 1.0d-10
      Result = QuadRule(peaks,0d0,1d0)
      call Quadabs(peaks,0d0,1d0,Result)
      call near('Quadabs', Result, pexact(), 1d-12)
      call check('counters', RawInt.eq.0 .and. RecCur.eq.0)
      end
