! Bisection to the absolute accuracy Eps.
recursive subroutine quadabs(fun, left, right, estimation)
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  real(real64), external :: fun
  real(real64), intent(in) :: left, right, estimation
  external :: quadrec_bisect

  call quadrec_bisect(fun, left, right, estimation, .false., quadabs)
end subroutine quadabs
