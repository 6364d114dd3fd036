! Probing these integrands overflows, underflows and divides zero by zero. The program must neither
! trap nor print a note about floating-point exceptions at STOP.
module probed
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
contains
  real(real64) function logistic(x)
    real(real64), intent(in) :: x
    logistic = exp(8*x)/(1 + exp(8*x))**2
  end function logistic

  real(real64) function sinc(x)
    real(real64), intent(in) :: x
    sinc = sin(x)/x
  end function sinc

  real(real64) function reciprocal(x)
    real(real64), intent(in) :: x
    reciprocal = 1/x
  end function reciprocal
end module probed

program quiet_test
  use probed
  use quadrec
  implicit none
  external :: quadint
  type(quadrec_result) :: r(5)
  real(real64) :: value, error
  integer :: calls, status

  r(1) = integrate(logistic, -quadrec_infinity, quadrec_infinity)
  r(2) = integrate(sinc, -1.0_real64, 1.0_real64)
  r(3:4) = hilbert_many(logistic, [1.0_real64, 2.0_real64])
  r(5) = integrate(reciprocal, 0.0_real64, quadrec_infinity)
  call quadint(logistic, -1e300_real64, 1e300_real64, 0.0_real64, 1e-10_real64, value, error, calls, status)
  if (all(r(:4)%converged()) .and. r(5)%status == quadrec_divergent .and. status == 0) print '(a)', 'quiet'
  stop
end program quiet_test
