C     A default-REAL caller of QUANC8 and gauleg.
      real x(5), w(5)
      external arctan
      call quanc8(arctan,0.0,1.0,0.0,1e-6,res,err,nofun,flag)
      call near('QUANC8', dble(res), 4*atan(1d0), 1d-6)
      call check('nofun, flag', nofun.eq.33 .and. flag.eq.0)
      call gauleg(0.0,2.0,x,w,5)
      total = 0
      do 10 i = 1, 5
        total = total + w(i)*x(i)**9
10    continue
      call near('gauleg', dble(total), 102.4d0, 1d-6)
      end

      function arctan(x)
      arctan = 4/(1+x*x)
      end
