C     QUADINT: infinite limits, statuses, nesting, threads, and results
C     equal to C++'s. It must not need the common blocks.
      real*8 res, err, slice, pole
      logical equal(80), same
      external slice, pole
      call quadint(slice,0d0,1d300,0d0,1d-10,res,err,neval,ier)
      call near('nested', res, 0.5d0, 1d-10)
      call check('success', ier.eq.0 .and. neval.gt.0)
      call quadint(pole,0d0,1d0,0d0,1d-10,res,err,neval,ier)
      call check('divergent', ier.eq.3)
      call quadint(pole,1d0,2d0,-1d0,1d-10,res,err,neval,ier)
      call check('invalid', ier.eq.6 .and. neval.eq.0)
      call quadint(pole,-1d0,-9d299,0d0,1d-10,res,err,neval,ier)
      call near('huge but finite', res, log(9d299), 1d-10)
C$OMP PARALLEL DO NUM_THREADS(4)
      do 10 i = 1, 80
        equal(i) = same(1 + mod(i,8))
10    continue
      do 20 i = 1, 80
        call check('parity', equal(i))
20    continue
      end

      logical function same(k)
      common /CASE/ which
C$OMP THREADPRIVATE(/CASE/)
      integer*4 which
      real*8 e(6), a, b, res, err, shared
      external shared
      which = k
      call parity_expected(which, e)
      a = max(e(1), -1d300)
      b = min(e(2), 2d300)
      call quadint(shared,a,b,0d0,1d-10,res,err,neval,ier)
      same = res.eq.e(3) .and. err.eq.e(4) .and. neval.eq.e(5)
      end

      real*8 function shared(x)
      common /CASE/ which
C$OMP THREADPRIVATE(/CASE/)
      integer*4 which
      real*8 x, parity_f
      shared = parity_f(which, x)
      end

      real*8 function slice(x)
      real*8 x, err, decay
      external decay
      call quadint(decay,2*x,1d300,0d0,1d-12,slice,err,neval,ier)
      end

      real*8 function decay(x)
      real*8 x
      decay = exp(-x)
      end

      real*8 function pole(x)
      real*8 x
      pole = 1/x
      end
