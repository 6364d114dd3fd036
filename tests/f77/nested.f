C     The double integral of peaks(x) peaks(y), by an integrand that
C     treats the common blocks with more or less care.
      include 'quadrec/quadrec.inc'
      common /STYLE/ mode
      real*8 QuadRule, outer, pexact
      external outer
      do 10 mode = 1, 4
        Eps = 1.0d-12
        N = 10
        RecMax = 30
        call gauleg(-1.0d0,1.0d0,X,W,N)
        Result = QuadRule(outer,0d0,1d0)
        call Quadrec(outer,0d0,1d0,Result)
        call near('double integral', Result, pexact()**2, 1d-11)
        call check('counters', RawInt.eq.0 .and. RecCur.eq.0)
10    continue
C     Inner integrals that run out of levels must show in RawInt.
      mode = 3
      RecMax = 7
      Result = QuadRule(outer,0d0,1d0)
      RawInt = 0
      call Quadrec(outer,0.5d0,0.6d0,QuadRule(outer,0.5d0,0.6d0))
      call check('inner RawInt', RawInt.gt.0)
      end

C     Mode 1 saves and restores /IP/; 2 resets it; 3 only uses it; 4
C     also loads another rule.
      real*8 function outer(t)
      include 'quadrec/quadrec.inc'
      common /STYLE/ mode
      real*8 t, QuadRule, peaks, saved
      external peaks
      saved = Result
      level = RecCur
      if (mode.ne.3) RecCur = 0
      if (mode.eq.2) RawInt = 0
      if (mode.eq.4) then
        N = 7
        call gauleg(-1.0d0,1.0d0,X,W,N)
      end if
      Result = QuadRule(peaks,0d0,1d0)
      call Quadrec(peaks,0d0,1d0,Result)
      outer = Result*peaks(t)
      if (mode.eq.1) then
        Result = saved
        RecCur = level
      end if
      end
