! Applies the rule in /XW/, given on [-1, 1], to [left, right].
recursive function quadrule(fun, left, right) result(integral)
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  real(real64), external :: fun
  real(real64), intent(in) :: left, right
  real(real64) :: integral

  real(real64) :: x(100), w(100)
  integer :: n
  common /xw/ x, w, n

  real(real64) :: weighted_sum
  integer :: i

  weighted_sum = 0
  do i = 1, n
    weighted_sum = weighted_sum + w(i)*fun(0.5_real64*((right + left) + (right - left)*x(i)))
  end do
  integral = (0.5_real64*weighted_sum)*(right - left)
end function quadrule
