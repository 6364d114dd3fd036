! Integrals of a real function of one variable.
module quadrec_one_dimension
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

  recursive subroutine over_interval(work, a, b, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b
    type(quadrec_result), intent(out) :: r
    call take_limits(work, a, b)
    call answer(work, c_integrate(work%bridge, c_loc(work), work%a, work%b, work%options), r)
  end subroutine over_interval

  recursive subroutine in_batches(work, a, b, batch_size, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b
    class(*), intent(in), optional :: batch_size
    type(quadrec_result), intent(out) :: r
    call take_limits(work, a, b)
    if (present(batch_size)) work%more%batch_size = as_count(batch_size)
    call suspect(work, work%more%batch_size < 0, bad_batch_size)
    call answer(work, c_integrate_batch(work%bridge, c_loc(work), work%a, work%b, work%options), r)
  end subroutine in_batches

  recursive subroutine by_bisection(work, a, b, order, abs_tol, rel_tol, max_depth, min_depth, max_evaluations, &
                                    stop_flag, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b
    class(*), intent(in), optional :: order, abs_tol, rel_tol, max_depth, min_depth, max_evaluations
    integer(c_int), optional, target :: stop_flag
    type(quadrec_recursive_result), intent(out) :: r
    type(c_recursive_options) :: options
    type(c_recursive_result) :: c

    options = c_default_recursive_options()
    if (present(abs_tol)) options%abs_tol = as_real(abs_tol)
    ! An absolute tolerance alone means the absolute test.
    if (is_at_least(options%abs_tol, 0.0_real64) .and. options%abs_tol /= 0) options%rel_tol = 0
    if (present(rel_tol)) options%rel_tol = as_real(rel_tol)
    if (present(order)) options%order = as_int(order)
    if (present(max_depth)) options%max_depth = as_int(max_depth)
    if (present(min_depth)) options%min_depth = as_int(min_depth)
    if (present(max_evaluations)) options%max_evaluations = as_count(max_evaluations)
    if (present(stop_flag)) options%stop_flag = c_loc(stop_flag)

    call take_limits(work, a, b)
    call suspect(work, any(is_at_least(abs([work%a, work%b]), nearest(huge(work%a)/4, 1.0))), huge_limits)
    call suspect(work, .not. is_at_least(options%abs_tol, 0.0_real64), bad_abs_tol)
    call suspect(work, .not. is_at_least(options%rel_tol, 0.0_real64), bad_rel_tol)
    call suspect(work, options%max_evaluations < 0, bad_max_evaluations)
    call suspect(work, options%max_depth < 0, bad_max_depth)
    call suspect(work, options%min_depth == not_whole .or. options%min_depth - 1 > options%max_depth, bad_min_depth)
    if (options%min_depth == not_whole) options%max_evaluations = -1  ! C takes a negative min_depth, but not this

    c = c_recursive(work%bridge, c_loc(work), work%a, work%b, options)
    call answer(work, c_result(c%value, c%error, c%where, c%evaluations, c%status), r%quadrec_result, bad_order)
    r%depth = c%depth
    r%raw_intervals = c%raw_intervals
  end subroutine by_bisection

  include 'generated/released/one_dimension.inc'
end module quadrec_one_dimension
