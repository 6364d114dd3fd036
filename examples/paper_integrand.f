C     Two peaks on a constant. Over [0,1] it gives 449.4976179330746.
      real*8 function Integrand(x)
      real*8 x
      Integrand = 1/((x-0.3d0)**2+1.0d-4) + 1/((x-0.9d0)**2+4.0d-4) - 6
      end
