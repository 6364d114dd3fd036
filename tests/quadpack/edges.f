C     Odd calls that the originals take in their stride.
      use, intrinsic :: ieee_arithmetic
      implicit double precision (a-h,o-z)
      parameter (l = 200)
      dimension w(4*l+600), iw(4*l), p(4)
      external fbell, fexp, ffifth, fhalf, fone
      tol = sqrt(d1mach(4))
      pi = 4*atan(1d0)
      p(1) = 0.7d0
      call xsetf(0)

C     A Fourier coefficient that vanishes by symmetry.
      do 10 k = 0, 12
        call dqawo(fbell,-pi,pi,k+0.5d0,2,0d0,tol,r,e,n,ier,2*l,21,
     &      4*l+525,last,iw,w)
        call check('odd', ier.eq.0 .and. abs(r).le.e .and. e.lt.tol)
        call dqawo(fone,-1d0,1d0,k+1d0,2,0d0,tol,r,e,n,ier,2*l,21,
     &      4*l+525,last,iw,w)
        call check('flat', ier.eq.0 .and. abs(r).le.e .and. e.lt.tol)
   10 continue

C     A slow wave costs the original's 15 calls, and keeps its phase far
C     from zero. The sine and cosine are those of 3*2**20.
      a = 2d0**20
      call dqawo(fone,a,a+1,3d0,1,0d0,tol,r,e,n,ier,2*l,21,4*l+525,last,
     &    iw,w)
      s = 0.84708602118425913d0
      c = 0.53145580504329892d0
      call right('slow wave', r, e, ier, (s*(cos(3d0)-1)+c*sin(3d0))/3,
     &    tol)
      call check('its calls', n.eq.15)

C     One bisection by the shortest rule, with its two halves listed.
      call dqag(fbell,3d0,-1d0,0d0,1d-5,1,r,e,n,ier,l,4*l,last,iw,w)
      call right('halves', r, e, ier, -sqrt(pi)/2*(erf(3d0)+erf(1d0)),
     &    1d-5)
      call check('their calls', n.eq.45 .and. last.eq.2)
      call lists('halves',3d0,-1d0,r,l,last,w,w(l+1),w(2*l+1),w(3*l+1),
     &    iw)

C     So little room is left to the original's algorithm alone.
      call dqag(fbell,3d0,-1d0,0d0,1d-5,1,r,e,n,ier,2,8,last,iw,w)
      call check('LIMIT = 2', ier.eq.0 .and. n.eq.45)
      call lists('LIMIT = 2',3d0,-1d0,r,2,last,w,w(3),w(5),w(7),iw)

C     Limits a few numbers apart, or with none between them.
      a = 0.3d0
      b = a
      do 15 k = 1, 6
        b = nearest(b, 1d0)
        d = b - a
        p(1) = b
        call dqag(fone,a,b,0d0,tol,k,r,e,n,ier,l,4*l,last,iw,w)
        call right('narrow QAG', r, e, ier, d, tol)
        call dqags(fone,b,a,0d0,tol,r,e,n,ier,l,4*l,last,iw,w)
        call right('narrow QAGS', r, e, ier, -d, tol)
        call dqagp(fone,a,b,3,p,0d0,tol,r,e,n,ier,2*l,4*l,last,iw,w)
        call right('narrow QAGP', r, e, ier, d, tol)
        call dqawo(fone,a,b,2d0,1,0d0,tol,r,e,n,ier,2*l,21,4*l+525,last,
     &      iw,w)
        call right('narrow QAWO', r, e, ier, d*cos(2*a), tol)
        call dqaws(fone,a,b,-.5d0,-.5d0,1,0d0,tol,r,e,n,ier,l,4*l,last,
     &      iw,w)
        call right('narrow QAWS', r, e, ier, pi, tol)
        call dqawc(fone,a,b,2d0,0d0,tol,r,e,n,ier,l,4*l,last,iw,w)
        call right('narrow QAWC', r, e, ier, d/(a-2), tol)
        call check('narrow GAUSS',
     &      abs(dgauss(fone,a,b,tol)-d).le.tol*d)
        p(1) = a
        p(2) = b
        call dqagp(fexp,0d0,1d0,4,p,0d0,tol,r,e,n,ier,2*l,4*l,last,iw,w)
        call right('close points', r, e, ier, 1-exp(-1d0), tol)
   15 continue
      p(1) = 0.7d0

C     A tail far below EPSABS, which programs scale up.
      do 16 k = 17, 1017, 20
        a = k
        call dqagi(ffifth,a,1,1d-6,1d-4,r,e,n,ier,l,4*l,last,iw,w)
        call check('faint', ier.eq.0 .and. abs(4*a**4*r-1).lt.1d-2)
   16 continue

C     A NaN reaches the result, for callers who ignore IER.
      call ieee_set_halting_mode(ieee_invalid, .false._4)
      do 20 k = 1, 6
        call dqag(fhalf,0d0,1d0,0d0,tol,k,r,e,n,ier,l,4*l,last,iw,w)
        call isnot('QAG', r, ier)
   20 continue
      call dqags(fhalf,0.49d0,1d0,0d0,tol,r,e,n,ier,l,4*l,last,iw,w)
      call isnot('QAGS', r, ier)
      call dqagi(fhalf,1d0,-1,0d0,tol,r,e,n,ier,l,4*l,last,iw,w)
      call isnot('QAGI', r, ier)
      call dqagp(fhalf,0d0,1d0,3,p,0d0,tol,r,e,n,ier,2*l,4*l,last,iw,w)
      call isnot('QAGP', r, ier)
      call dqawo(fhalf,0d0,1d0,9d0,1,0d0,tol,r,e,n,ier,2*l,21,4*l+525,
     &    last,iw,w)
      call isnot('QAWO', r, ier)
      call dqaws(fhalf,0d0,1d0,0.5d0,0d0,1,0d0,tol,r,e,n,ier,l,4*l,last,
     &    iw,w)
      call isnot('QAWS', r, ier)
      call dqawc(fhalf,0d0,1d0,0.7d0,0d0,tol,r,e,n,ier,l,4*l,last,iw,w)
      call isnot('QAWC', r, ier)
      x = dgauss(fhalf,0d0,1d0,tol)
      call isnot('GAUSS', x, 1)
      do 30 k = 2, l, l-2
        call dqags(fone,0d0,x,0d0,tol,r,e,n,ier,k,4*l,last,iw,w)
        call isnot('QAGS to NaN', r, ier)
        call dqag(fone,x,1d0,0d0,tol,1,r,e,n,ier,k,4*l,last,iw,w)
        call isnot('QAG from NaN', r, ier)
        call dqagi(fexp,x,1,0d0,tol,r,e,n,ier,k,4*l,last,iw,w)
        call isnot('QAGI from NaN', r, ier)
        call dqaws(fone,0d0,x,0d0,0d0,1,0d0,tol,r,e,n,ier,k,4*l,last,iw,
     &      w)
        call isnot('QAWS to NaN', r, ier)
   30 continue
      call dqagp(fone,0d0,x,3,p,0d0,tol,r,e,n,ier,2*l,4*l,last,iw,w)
      call isnot('QAGP to NaN', r, ier)
      call dqawf(fexp,0d0,x,1,tol,r,e,n,ier,50,lst,2*l,21,4*l+525,iw,w)
      call isnot('QAWF of NaN', r, ier)
      call ieee_set_flag(ieee_invalid, .false._4)
      end

      double precision function ffifth(x)
      double precision x
      ffifth = (1/x)**5
      end

      subroutine isnot(what, result, ier)
      use, intrinsic :: ieee_arithmetic
      character*(*) what
      double precision result
      call check(what, ieee_is_nan(result) .and. ier.ne.0 .and.
     &    ier.ne.6)
      end
