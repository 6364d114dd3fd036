! One call's options and callbacks. A job travels through C in the void pointer: a saved pointer would
! break nesting and threads, and an internal procedure would need an executable stack.
module quadrec_jobs
  use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_funloc, c_int, c_int64_t, c_loc, c_null_funptr, &
    c_null_ptr, c_ptr, c_size_t, c_sizeof
  use, intrinsic :: iso_fortran_env, only: real64
  use quadrec_bridges, only: callback, object_goes_on
  use quadrec_c_interface, only: c_complex_result, c_more_options, c_options, c_result
  use quadrec_callbacks
  use quadrec_numbers
  use quadrec_refusals
  use quadrec_results
  implicit none
  private
  public :: job, job_at, begin, prepare, take_limits, suspect, spoil, answer, refuse, reserve

  ! `begin` sets it up. With default values, gfortran would copy the whole of it for every integral.
  type, extends(callback) :: job
    type(c_options) :: options
    type(c_more_options) :: more
    real(c_double) :: a, b
    real(c_double), allocatable :: break_points(:)  ! a contiguous copy, which the options point to
    integer(c_int) :: reason  ! the first argument that C is expected to refuse
    ! False for programs linked to an earlier release, which make room for the status's own message only.
    logical :: gives_reasons
    procedure(quadrec_monitor), pointer, nopass :: monitor
    procedure(quadrec_progress), pointer, nopass :: progress
    procedure(quadrec_task_function), pointer, nopass :: task_function
    class(quadrec_task), pointer :: task_object
    procedure(quadrec_function), pointer, nopass :: c_of, d_of
    procedure(quadrec_function_2d), pointer, nopass :: g_of, h_of
    procedure(quadrec_function_with_p), pointer, nopass :: c_of_with_p, d_of_with_p
    procedure(quadrec_function_2d_with_p), pointer, nopass :: g_of_with_p, h_of_with_p
  end type job

  ! Turns C's result into Fortran's. A refusal gets the job's reason, or if it has none, `otherwise`.
  interface answer
    module procedure answer_real, answer_complex
  end interface answer

  ! Gives a status, and the job's reason, without asking C.
  interface refuse
    module procedure refuse_real, refuse_complex
  end interface refuse

  ! Allocates C's results. If memory runs out, it leaves them unallocated and says so in Fortran's.
  interface reserve
    module procedure reserve_real, reserve_complex
  end interface reserve

contains

  recursive function job_at(data) result(work)
    type(c_ptr), value :: data
    type(job), pointer :: work
    call c_f_pointer(data, work)
  end function job_at

  recursive subroutine begin(work)
    type(job), intent(inout) :: work
    work%stateful_kind = 0
    work%reason = no_reason
    work%gives_reasons = .true.
    nullify (work%monitor, work%task_function, work%c_of, work%d_of, work%g_of, work%h_of)
    nullify (work%c_of_with_p, work%d_of_with_p, work%g_of_with_p, work%h_of_with_p)
  end subroutine begin

  ! Call it after the integrand is attached.
  recursive subroutine prepare(work, defaults, abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, &
                               explore, more)
    type(job), intent(inout), target :: work
    type(c_options), intent(in) :: defaults
    class(*), intent(in), optional :: abs_tol, rel_tol, max_evaluations, resolution, explore
    real(real64), intent(in), optional :: break_points(:)
    integer(c_int), optional, target :: stop_flag  ! no intent: the integrand sets it during the call
    type(quadrec_more_options), intent(in), optional :: more

    work%options = defaults
    if (present(abs_tol)) work%options%abs_tol = magnitude(work, abs_tol, bad_abs_tol)
    if (present(rel_tol)) work%options%rel_tol = magnitude(work, rel_tol, bad_rel_tol)
    if (present(resolution)) work%options%resolution = magnitude(work, resolution, bad_resolution)
    if (present(max_evaluations)) work%options%max_evaluations = as_count(max_evaluations)
    call suspect(work, work%options%max_evaluations < 0, bad_max_evaluations)
    if (present(stop_flag)) work%options%stop_flag = c_loc(stop_flag)
    if (present(explore)) work%options%explore = as_flag(explore)
    if (work%options%explore == not_a_flag) call spoil(work, bad_explore)
    if (present(break_points)) call take_break_points(work, break_points)

    work%more = c_more_options(size=c_sizeof(work%more), norm=quadrec_norm_euclidean, errors=c_null_ptr, &
                               progress=c_null_funptr, progress_data=c_loc(work), batch_size=0)
    work%options%more = c_loc(work%more)
    if (present(more)) then
      work%more%norm = int(more%norm, c_int)
      if (all(more%norm /= [quadrec_norm_euclidean, quadrec_norm_each])) call spoil(work, bad_norm)
      work%monitor => more%progress
    end if
    if (work%stateful_kind /= 0 .or. associated(work%monitor)) work%more%progress = c_funloc(call_monitors)
  end subroutine prepare

  recursive real(real64) function magnitude(work, number, reason)
    type(job), intent(inout) :: work
    class(*), intent(in) :: number
    integer(c_int), intent(in) :: reason
    magnitude = as_real(number)
    call suspect(work, .not. is_at_least(magnitude, 0.0_real64), reason)
  end function magnitude

  recursive subroutine take_break_points(work, break_points)
    type(job), intent(inout), target :: work
    real(real64), intent(in) :: break_points(:)
    integer :: failed

    ! Should this fail, C sees a count with no array and returns a status.
    allocate (work%break_points, source=break_points, stat=failed)
    work%options%break_point_count = size(break_points, kind=c_size_t)
    if (failed == 0 .and. size(break_points) > 0) work%options%break_points = c_loc(work%break_points)
    call suspect(work, any(is_nan(break_points)), bad_break_points)
  end subroutine take_break_points

  recursive subroutine take_limits(work, a, b)
    type(job), intent(inout) :: work
    class(*), intent(in) :: a, b
    work%a = as_real(a)
    work%b = as_real(b)
    call suspect(work, is_nan(work%a), bad_a)
    call suspect(work, is_nan(work%b), bad_b)
  end subroutine take_limits

  ! Notes a reason, in case C refuses.
  recursive subroutine suspect(work, is_faulty, reason)
    type(job), intent(inout) :: work
    logical, intent(in) :: is_faulty
    integer(c_int), intent(in) :: reason
    if (is_faulty .and. work%reason == no_reason) work%reason = reason
  end subroutine suspect

  ! Makes C refuse an argument whose fault it cannot see, by way of a negative budget.
  recursive subroutine spoil(work, reason)
    type(job), intent(inout) :: work
    integer(c_int), intent(in) :: reason
    call suspect(work, .true., reason)
    work%options%max_evaluations = -1
  end subroutine spoil

  recursive integer(c_int) function call_monitors(calls, value, error, data) bind(c, name='')
    integer(c_int64_t), value :: calls
    real(c_double), value :: value, error
    type(c_ptr), value :: data
    type(job), pointer :: work
    logical :: goes_on

    work => job_at(data)
    goes_on = object_goes_on(work%callback, calls, value, error)
    if (goes_on .and. associated(work%monitor)) goes_on = work%monitor(calls, value, error)
    call_monitors = merge(1_c_int, 0_c_int, goes_on)
  end function call_monitors

  pure real(real64) function where_with_reason(work, status, where, otherwise)
    type(job), intent(in) :: work
    integer(c_int), intent(in) :: status
    real(real64), intent(in) :: where
    integer(c_int), intent(in), optional :: otherwise

    where_with_reason = where
    if (.not. work%gives_reasons) return
    if (status /= quadrec_invalid_argument .and. status /= quadrec_length_mismatch) return
    if (work%reason /= no_reason) then
      where_with_reason = carrier_of(work%reason)
    else if (present(otherwise)) then
      where_with_reason = carrier_of(otherwise)
    end if
  end function where_with_reason

  elemental subroutine answer_real(work, c, r, otherwise)
    type(job), intent(in) :: work
    type(c_result), intent(in) :: c
    type(quadrec_result), intent(out) :: r
    integer(c_int), intent(in), optional :: otherwise
    r = quadrec_result(c%value, c%error, where_with_reason(work, c%status, c%where, otherwise), c%evaluations, c%status)
  end subroutine answer_real

  elemental subroutine answer_complex(work, c, r, otherwise)
    type(job), intent(in) :: work
    type(c_complex_result), intent(in) :: c
    type(quadrec_complex_result), intent(out) :: r
    integer(c_int), intent(in), optional :: otherwise
    r = quadrec_complex_result(c%evaluations, c%status, cmplx(c%real, c%imaginary, real64), c%error, &
                               where_with_reason(work, c%status, c%where, otherwise))
  end subroutine answer_complex

  elemental subroutine refuse_real(work, status, r)
    type(job), intent(in) :: work
    integer, intent(in) :: status
    type(quadrec_result), intent(out) :: r
    call answer(work, refusal(status), r)
  end subroutine refuse_real

  elemental subroutine refuse_complex(work, status, r)
    type(job), intent(in) :: work
    integer, intent(in) :: status
    type(quadrec_complex_result), intent(out) :: r
    type(c_result) :: c
    c = refusal(status)
    call answer(work, c_complex_result(c%value, c%value, c%error, c%where, c%evaluations, c%status), r)
  end subroutine refuse_complex

  recursive subroutine reserve_real(work, c, r)
    type(job), intent(in) :: work
    type(c_result), allocatable, intent(out) :: c(:)
    type(quadrec_result), intent(inout) :: r(:)
    integer :: failed
    allocate (c(size(r)), stat=failed)
    if (failed /= 0) call refuse(work, quadrec_out_of_memory, r)
  end subroutine reserve_real

  recursive subroutine reserve_complex(work, c, r)
    type(job), intent(in) :: work
    type(c_complex_result), allocatable, intent(out) :: c(:)
    type(quadrec_complex_result), intent(inout) :: r(:)
    integer :: failed
    allocate (c(size(r)), stat=failed)
    if (failed /= 0) call refuse(work, quadrec_out_of_memory, r)
  end subroutine reserve_complex
end module quadrec_jobs
