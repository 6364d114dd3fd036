C     A user's rule: Milne's open three-point formula.
      real*8 function QuadRule(f,a,b)
      real*8 f, a, b, h, f1, f2, f3
      h = (b-a)/4
      f1 = f(a+h)
      f2 = f(a+2*h)
      f3 = f(a+3*h)
      QuadRule = (2*(f1+f3) - f2)*(b-a)/3
      end
