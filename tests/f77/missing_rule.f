C     Three ways to have no rule in /XW/. Each must print one line.
      include 'quadrec/quadrec.inc'
      Eps = 1d-10
      RecMax = 20
      call fails
      call works
      N = 101
      call gauleg(-1.0d0,1.0d0,X,W,N)
      call fails
      call works
      do 10 i = 1, 100
        W(i) = 0
10    continue
      call fails
      write(*,'(a)') 'done'
      end

      subroutine fails
      include 'quadrec/quadrec.inc'
      real*8 QuadRule, peaks
      external peaks
      Result = QuadRule(peaks,0d0,1d0)
      RawInt = 0
      call Quadrec(peaks,0d0,1d0,Result)
      call check('NaN and RawInt', Result.ne.Result .and. RawInt.gt.0)
      end

      subroutine works
      include 'quadrec/quadrec.inc'
      real*8 QuadRule, peaks, pexact
      external peaks
      N = 10
      call gauleg(-1.0d0,1.0d0,X,W,N)
      Result = QuadRule(peaks,0d0,1d0)
      call Quadrec(peaks,0d0,1d0,Result)
      call near('recovery', Result, pexact(), 1d-10)
      end
