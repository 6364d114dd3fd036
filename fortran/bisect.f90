! The paper's routine: refines `estimation`, the part of Result that stands for [left, right], and
! hands the halves to `next_level` if that changes it too much.
recursive subroutine quadrec_bisect(fun, left, right, estimation, relative, next_level)
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  real(real64), external :: fun
  real(real64), intent(in) :: left, right, estimation
  logical, intent(in) :: relative

  real(real64) :: eps, result
  integer :: recmax, rawint, reccur
  common /ip/ eps, result, recmax, rawint, reccur

  real(real64), external :: quadrule
  external :: next_level
  real(real64) :: from, section, to, whole, sum_left, sum_right

  ! Callers pass Result itself as the estimation, so copy the arguments before Result changes.
  from = left
  to = right
  whole = estimation

  reccur = reccur + 1
  if (reccur <= recmax) then
    section = 0.5_real64*(from + to)
    sum_left = quadrule(fun, from, section)
    sum_right = quadrule(fun, section, to)
    result = ((result + sum_left) + sum_right) - whole
    if (abs((sum_left + sum_right) - whole) > merge(eps*abs(result), eps, relative)) then
      call next_level(fun, from, section, sum_left)
      call next_level(fun, section, to, sum_right)
    end if
  else
    rawint = rawint + 1
  end if
  reccur = reccur - 1
end subroutine quadrec_bisect
