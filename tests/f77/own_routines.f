C     A program that brings its own QuadRule, Mediator, gauleg and both
C     BLOCK DATA.
      include 'quadrec/quadrec.inc'
      common /USED/ nrule
      real*8 QuadRule, peaks, pexact
      external peaks
      nrule = 0
      call check('BLOCK DATA', RecMax.eq.40 .and. N.eq.2)
      call gauleg(X)
      Result = QuadRule(peaks,0d0,1d0)
      call Mediator(peaks,0d0,1d0,Result)
      call near('integral', Result, pexact(), 1d-10)
      call check('own QuadRule called', nrule.gt.100)
      call check('RawInt', RawInt.eq.0)
      end

      block data setup
      include 'quadrec/quadrec.inc'
      data Eps, Result, RecMax, RawInt, RecCur /1d-13, 0d0, 40, 0, 0/
      data X, W, N /100*0d0, 100*0d0, 2/
      end

      subroutine gauleg(X)
      real*8 X(*)
      X(1) = 1/sqrt(3d0)
      end

      real*8 function QuadRule(f,a,b)
      include 'quadrec/quadrec.inc'
      common /USED/ nrule
      real*8 f, a, b, c, h
      nrule = nrule + 1
      c = (a+b)/2
      h = (b-a)/2
      QuadRule = h*(f(c-h*X(1)) + f(c+h*X(1)))
      end

      subroutine Mediator(f,a,b,whole)
      real*8 f, a, b, whole
      external f
      call Quadrec(f,a,b,whole)
      end
