! The gamma function at 1/2, which is sqrt(pi). Its parameter travels in an object.
module gamma_function
  use, intrinsic :: iso_fortran_env, only: real64
  use quadrec, only: quadrec_integrand
  implicit none

  type, extends(quadrec_integrand) :: gamma_integrand
    real(real64) :: s
  contains
    procedure :: evaluate
  end type gamma_integrand

contains

  real(real64) function evaluate(self, x)
    class(gamma_integrand), intent(in) :: self
    real(real64), intent(in) :: x
    evaluate = x**(self%s - 1)*exp(-x)
  end function evaluate
end module gamma_function

program example
  use gamma_function, only: gamma_integrand
  use quadrec, only: integrate, quadrec_infinity, quadrec_result
  implicit none
  type(quadrec_result) :: r

  r = integrate(gamma_integrand(s=0.5d0), 0d0, quadrec_infinity)
  print '(f12.10, a, es8.1, 2a)', r%value, ' +-', r%error, ': ', r%message()
end program example
