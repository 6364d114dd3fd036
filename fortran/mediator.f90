! The detour by which the paper recurses in a language that forbids a routine to call itself.
recursive subroutine mediator(fun, left, right, estimation)
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  real(real64), external :: fun
  real(real64), intent(in) :: left, right, estimation
  external :: quadrec

  call quadrec(fun, left, right, estimation)
end subroutine mediator
