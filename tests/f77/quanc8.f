C     QUANC8 with literal arguments, alone and nested, in a program
C     that declares no common block.
      real*8 humps, slice, res, err, flag
      external humps, slice
      call quanc8(humps,1d0,0d0,0d0,1d-10,res,err,nofun,flag)
C     The original routine's figures for this call.
      call near('result', res, -29.858325393641593d0, 0d0)
      call near('errest', err, 9.5623740271770451d-11, 0d0)
      call check('nofun, flag', nofun.eq.161 .and. flag.eq.0)
      call quanc8(slice,0d0,1d0,0d0,1d-12,res,err,nofun,flag)
      call near('nested', res, exp(1d0)-2, 1d-12)
      end

      real*8 function humps(x)
      real*8 x
      humps = 1/((x-0.3d0)**2+0.01d0) + 1/((x-0.9d0)**2+0.04d0) - 6
      end

      real*8 function slice(x)
      real*8 x, err, flag, growth
      external growth
      call quanc8(growth,0d0,x,0d0,1d-12,slice,err,nofun,flag)
      end

      real*8 function growth(x)
      real*8 x
      growth = exp(x)
      end
