! Integrands in single and quadruple precision, and complex ones.
module quadrec_other_types
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: int64, real32, real64, real128
  use quadrec_bridges
  use quadrec_c_interface
  use quadrec_callbacks
  use quadrec_jobs
  use quadrec_numbers
  use quadrec_refusals
  use quadrec_results
  implicit none

contains

  recursive subroutine in_complex(work, a, b, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b
    type(quadrec_complex_result), intent(out) :: r
    call take_limits(work, a, b)
    call answer(work, c_integrate_complex(work%bridge, c_loc(work), work%a, work%b, work%options), r)
  end subroutine in_complex

  recursive subroutine in_single(work, a, b, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b
    type(quadrec_result), intent(out) :: r
    call take_limits(work, a, b)
    call answer(work, c_integrate_float(work%bridge, c_loc(work), real(work%a, c_float), real(work%b, c_float), &
                                        work%options), r)
  end subroutine in_single

  ! The break points go with the limits, since the options hold them in double precision only.
  recursive subroutine in_quad(work, a, b, break_points, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b
    real(real128), intent(in), optional :: break_points(:)
    type(quadrec_quad_result), intent(out) :: r
    real(real128), allocatable, target :: points(:)
    real(real128), target :: value
    type(quadrec_result) :: rest
    integer :: count, failed

    count = 2
    if (present(break_points)) count = 2 + size(break_points)
    allocate (points(count), stat=failed)
    if (failed /= 0) then
      call refuse(work, quadrec_out_of_memory, rest)
      value = real(rest%value, real128)
    else
      points(:2) = [as_quad(a), as_quad(b)]
      if (present(break_points)) points(3:) = break_points
      call suspect(work, points(1) /= points(1), bad_a)
      call suspect(work, points(2) /= points(2), bad_b)
      call suspect(work, any(points /= points), bad_break_points)
      call answer(work, c_integrate_quad(work%bridge, c_loc(work), c_loc(points), int(count, c_size_t), work%options, &
                                         c_loc(value)), rest)
    end if
    r = quadrec_quad_result(rest%evaluations, rest%status, value, real(rest%error, real128), real(rest%where, real128))
  end subroutine in_quad

  include 'generated/released/other_types.inc'
end module quadrec_other_types
