C     Assertions and integrands for the tests of QUADPACK's symbols.
      subroutine check(what, holds)
      character*(*) what
      logical holds
      if (holds) return
      write(*,*) 'failed: ', what
      stop 1
      end

C     Success, with true error <= ABSERR <= the tolerance.
      subroutine right(what, result, abserr, ier, exact, tol)
      implicit double precision (a-h,o-z)
      character*(*) what
      slack = 4*epsilon(exact)*abs(exact)
      if (ier.eq.0 .and. abs(result-exact).le.abserr+slack .and.
     &    abserr.le.tol*abs(exact)) return
      write(*,*) 'failed: ', what, result, exact, abserr, ier
      stop 1
      end

C     IER is one of the digits.
      subroutine among(what, ier, digits)
      character*(*) what, digits
      if (index(digits, char(48+ier)) .gt. 0) return
      write(*,*) 'failed: ', what, ' gave IER =', ier
      stop 1
      end

C     The lists tile [a,b], add up to the result, and IORD sorts them.
      subroutine lists(what,a,b,result,limit,last,al,bl,rl,el,iord)
      implicit double precision (a-h,o-z)
      character*(*) what
      dimension al(*), bl(*), rl(*), el(*), iord(*)
      call check(what, last.ge.1 .and. last.le.limit)
      width = 0
      total = 0
      sizes = 0
      do 10 i = 1, last
        width = width + (bl(i)-al(i))
        total = total + rl(i)
        sizes = sizes + abs(rl(i))
   10 continue
      tol = 100*epsilon(a)
      call check(what, abs(width-(b-a)) .le. tol*abs(b-a))
      call check(what, abs(total-result) .le. tol*sizes)
      k = last
      if (last .gt. limit/2+2) k = limit+1-last
      do 20 i = 2, k
        call check(what, el(iord(i)) .le. el(iord(i-1)))
   20 continue
      end

      double precision function fwavy(x)
      implicit double precision (a-h,o-z)
      fwavy = 2/(2+sin(10*3.14159265358979324d0*x))
      end

      double precision function froot(x)
      implicit double precision (a-h,o-z)
      froot = 1/sqrt(x)
      end

      double precision function fquart(x)
      implicit double precision (a-h,o-z)
      fquart = 1/(1+x**2+x**4)
      end

      double precision function ftwo(x)
      implicit double precision (a-h,o-z)
      ftwo = abs(x-1d0/7)**(-0.25d0) + abs(x-2d0/3)**(-0.5d0)
      end

      double precision function fsin14(x)
      implicit double precision (a-h,o-z)
      fsin14 = (2*sin(x))**14
      end

      double precision function fslow(x)
      implicit double precision (a-h,o-z)
      fslow = sin(50*x)/(x*sqrt(x))
      end

      double precision function fsin10(x)
      implicit double precision (a-h,o-z)
      fsin10 = sin(10*x)
      end

      double precision function fpeak(x)
      implicit double precision (a-h,o-z)
      fpeak = 1/(x*x+1d-4)
      end

      double precision function fbeat(x)
      implicit double precision (a-h,o-z)
      fbeat = x*sin(30*x)*cos(50*x)
      end

      double precision function ffast(x)
      implicit double precision (a-h,o-z)
      ffast = sin(314.159d0*x)/(3.14159d0*x)
      end

      double precision function fexp(x)
      implicit double precision (a-h,o-z)
      fexp = exp(-x)
      end

      double precision function fbell(x)
      implicit double precision (a-h,o-z)
      fbell = exp(-x*x)
      end

      double precision function fone(x)
      implicit double precision (a-h,o-z)
      fone = 1 + 0*x
      end

      double precision function fzero(x)
      implicit double precision (a-h,o-z)
      fzero = 0*x
      end

      double precision function fm15(x)
      implicit double precision (a-h,o-z)
      fm15 = x**(-1.5d0)
      end

      double precision function fm25(x)
      implicit double precision (a-h,o-z)
      fm25 = x**(-2.5d0)
      end

      double precision function fm09(x)
      implicit double precision (a-h,o-z)
      fm09 = x**(-0.9d0)
      end

      double precision function ftail(x)
      implicit double precision (a-h,o-z)
      ftail = 1/sqrt(1+x)
      end

      double precision function fcusp(x)
      implicit double precision (a-h,o-z)
      fcusp = (x-0.5d0)*abs(x-0.33d0)**(-0.9d0)
      end

      double precision function fsteep(x)
      implicit double precision (a-h,o-z)
      fsteep = abs(x-0.33d0)**(-0.999d0)
      end

      double precision function fstep(x)
      implicit double precision (a-h,o-z)
      fstep = 0.5d0 - sign(0.5d0, x-3.14159265358979324d0)
      end

      double precision function fmroot(x)
      implicit double precision (a-h,o-z)
      fmroot = froot(1/(1+x))/(1+x)**2
      end

      double precision function fmstep(x)
      implicit double precision (a-h,o-z)
      fmstep = 5*fstep(5/(1+x))/(1+x)**2
      end

      double precision function fmfast(x)
      implicit double precision (a-h,o-z)
      fmfast = 0.9d0*ffast(0.1d0+0.9d0/(1+x))/(1+x)**2
      end

      double precision function fmstee(x)
      implicit double precision (a-h,o-z)
      fmstee = fsteep(1/(1+x))/(1+x)**2
      end

C     NaN below a half.
      double precision function fhalf(x)
      implicit double precision (a-h,o-z)
      fhalf = sqrt(x-0.5d0)
      end
