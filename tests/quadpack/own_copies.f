C     A program's own routines win, and do not change the others.
      implicit double precision (a-h,o-z)
      parameter (l = 200)
      dimension w(4*l+600), iw(4*l), p(4), v(9), iv(9), cm(21,25)
      external fexp
      real r1mach
      call dqagse(fexp,r)
      call check('own DQAGSE', r.eq.7 .and. d1mach(4).eq.7)
      call dqags(fexp,0d0,1d0,0d0,1d-10,r,e,n,ier,l,4*l,last,iw,w)
      call right('our DQAGS', r, e, ier, 1-exp(-1d0), 1d-10)
      call dqags(fexp,0d0,1d0,0d0,0d0,r,e,n,ier,l,4*l,last,iw,w)
      call check('our other companions', numxer(j).eq.6 .and.
     &    r1mach(4).lt.1)
      end

      subroutine dqagse(f, r)
      implicit double precision (a-h,o-z)
      r = 7*f(0d0)
      end

      double precision function d1mach(i)
      d1mach = i + 3
      end

      subroutine xerror
      stop 1
      end
