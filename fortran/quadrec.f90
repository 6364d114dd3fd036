! Bisection to the relative accuracy Eps, recursing through Mediator.
recursive subroutine quadrec(fun, left, right, estimation)
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  real(real64), external :: fun
  real(real64), intent(in) :: left, right, estimation
  external :: quadrec_bisect, mediator

  call quadrec_bisect(fun, left, right, estimation, .true., mediator)
end subroutine quadrec
