C     A QUADPACK program, as it always was. Link: -lquadrec_quadpack
      implicit double precision (a-h,o-z)
      dimension iwork(100), work(400)
      external f
      call dqagi(f, 0d0, 1, 0d0, 1d-10, result, abserr, neval, ier,
     &           100, 400, last, iwork, work)
      write(*,10) result, abserr, neval, ier
   10 format(f14.10, ' +-', 1pe8.1, ' in', i4, ' calls, IER =', i2)
      end

      double precision function f(x)
      double precision x
      f = exp(-x)/sqrt(x)
      end
