! Many results at once, on OpenMP's threads if the library has them. Callbacks must be thread-safe.
module quadrec_sweeps
  use, intrinsic :: iso_c_binding, only: c_funloc, c_funptr, c_int, c_loc, c_null_funptr, c_ptr, c_size_t
  use, intrinsic :: iso_fortran_env, only: real64
  use quadrec_c_interface, only: c_default_spectrum_options, c_hilbert_many, c_result, &
                                 c_spectrum_k_from_n, c_spectrum_n_from_k, c_spectrum_options, c_sweep
  use quadrec_callbacks
  use quadrec_jobs, only: call_integrand, job, job_at, prepare
  use quadrec_numbers, only: as_real
  use quadrec_results, only: from_c, quadrec_length_mismatch, quadrec_out_of_memory, quadrec_result, refusal, to_c
  implicit none
  private
  public :: sweep, hilbert_many, spectrum_n_from_k, spectrum_k_from_n, spectrum_n_from_k_at, spectrum_k_from_n_at

  ! What a spectrum is taken to be outside its measured range.
  integer, parameter, public :: quadrec_oscillator = 0, quadrec_zero = 1, quadrec_conductor = 2
  integer, parameter, public :: quadrec_frequency = 0, quadrec_wavelength = 1
  integer, parameter, public :: quadrec_linear = 0, quadrec_power_law = 1

  ! One known value of n, at a point on the data's axis.
  type, public :: quadrec_anchor
    real(real64) :: at, n
  end type quadrec_anchor

  interface sweep
    module procedure sweep_of_function, sweep_of_object
  end interface sweep

  interface hilbert_many
    module procedure hilbert_many_of_function, hilbert_many_of_object
  end interface hilbert_many

contains

  recursive function sweep_of_function(f, count, progress) result(r)
    procedure(quadrec_task_function) :: f
    integer, intent(in) :: count
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result) :: r(count)
    type(job), target :: work

    work%f_task => f
    call run_tasks(work, progress, r)
  end function sweep_of_function

  recursive function sweep_of_object(f, count, progress) result(r)
    class(quadrec_task), intent(in), target :: f
    integer, intent(in) :: count
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result) :: r(count)
    type(job), target :: work

    work%object_task => f
    call run_tasks(work, progress, r)
  end function sweep_of_object

  recursive subroutine run_tasks(work, progress, r)
    type(job), intent(inout), target :: work
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result), intent(inout) :: r(:)
    type(c_result), allocatable :: c(:)
    integer(c_int) :: status

    if (.not. reserved(c, r)) return
    status = c_sweep(c_funloc(call_task), c_loc(work), size(r, kind=c_size_t), reporter(work, progress), c)
    r = from_c(c)
  end subroutine run_tasks

  recursive function hilbert_many_of_function(f, y, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, progress, resolution, explore) result(r)
    procedure(quadrec_function) :: f
    real(real64), intent(in) :: y(:)
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result) :: r(size(y))
    include 'options.inc'
    work%f => f
    call transform_many(work, y, progress, r)
  end function hilbert_many_of_function

  recursive function hilbert_many_of_object(f, y, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, progress, resolution, explore) result(r)
    class(quadrec_integrand), intent(in), target :: f
    real(real64), intent(in) :: y(:)
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result) :: r(size(y))
    include 'options.inc'
    work%object => f
    call transform_many(work, y, progress, r)
  end function hilbert_many_of_object

  recursive subroutine transform_many(work, y, progress, r)
    type(job), intent(inout), target :: work
    real(real64), intent(in) :: y(:)
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result), intent(inout) :: r(:)
    type(c_result), allocatable :: c(:)
    integer(c_int) :: status

    if (.not. reserved(c, r)) return
    status = c_hilbert_many(c_funloc(call_integrand), c_loc(work), y, size(r, kind=c_size_t), work%options, &
                            reporter(work, progress), c)
    r = from_c(c)
  end subroutine transform_many

  recursive function spectrum_n_from_k(omega, k, n_infinity, below, above, progress, &
      axis, interpolation, tidy, anchor) result(r)
    real(real64), intent(in) :: omega(:), k(:)
    class(*), intent(in), optional :: n_infinity
    integer, intent(in), optional :: below, above, axis, interpolation
    procedure(quadrec_progress), optional :: progress
    logical, intent(in), optional :: tidy
    type(quadrec_anchor), intent(in), optional :: anchor
    type(quadrec_result) :: r(size(omega))
    call transform(c_spectrum_n_from_k, omega, k, omega, &
                   chosen(n_infinity, below, above, axis, interpolation, tidy, anchor), progress, r)
  end function spectrum_n_from_k

  recursive function spectrum_k_from_n(omega, n, n_infinity, below, above, progress, &
      axis, interpolation, tidy) result(r)
    real(real64), intent(in) :: omega(:), n(:)
    class(*), intent(in), optional :: n_infinity
    integer, intent(in), optional :: below, above, axis, interpolation
    procedure(quadrec_progress), optional :: progress
    logical, intent(in), optional :: tidy
    type(quadrec_result) :: r(size(omega))
    call transform(c_spectrum_k_from_n, omega, n, omega, &
                   chosen(n_infinity, below, above, axis, interpolation, tidy), progress, r)
  end function spectrum_k_from_n

  recursive function spectrum_n_from_k_at(omega, k, at, n_infinity, below, above, progress, &
      axis, interpolation, tidy, anchor) result(r)
    real(real64), intent(in) :: omega(:), k(:), at(:)
    class(*), intent(in), optional :: n_infinity
    integer, intent(in), optional :: below, above, axis, interpolation
    procedure(quadrec_progress), optional :: progress
    logical, intent(in), optional :: tidy
    type(quadrec_anchor), intent(in), optional :: anchor
    type(quadrec_result) :: r(size(at))
    call transform(c_spectrum_n_from_k, omega, k, at, &
                   chosen(n_infinity, below, above, axis, interpolation, tidy, anchor), progress, r)
  end function spectrum_n_from_k_at

  recursive function spectrum_k_from_n_at(omega, n, at, n_infinity, below, above, progress, &
      axis, interpolation, tidy) result(r)
    real(real64), intent(in) :: omega(:), n(:), at(:)
    class(*), intent(in), optional :: n_infinity
    integer, intent(in), optional :: below, above, axis, interpolation
    procedure(quadrec_progress), optional :: progress
    logical, intent(in), optional :: tidy
    type(quadrec_result) :: r(size(at))
    call transform(c_spectrum_k_from_n, omega, n, at, &
                   chosen(n_infinity, below, above, axis, interpolation, tidy), progress, r)
  end function spectrum_k_from_n_at

  recursive function chosen(n_infinity, below, above, axis, interpolation, tidy, anchor) result(options)
    class(*), intent(in), optional :: n_infinity
    integer, intent(in), optional :: below, above, axis, interpolation
    logical, intent(in), optional :: tidy
    type(quadrec_anchor), intent(in), optional :: anchor
    type(c_spectrum_options) :: options

    options = c_default_spectrum_options()
    if (present(n_infinity)) options%n_infinity = as_real(n_infinity)
    if (present(below)) options%below = int(below, c_int)
    if (present(above)) options%above = int(above, c_int)
    if (present(axis)) options%axis = int(axis, c_int)
    if (present(interpolation)) options%interpolation = int(interpolation, c_int)
    if (present(tidy)) options%tidy = merge(1_c_int, 0_c_int, tidy)
    if (present(anchor)) options%anchor_at = anchor%at
    if (present(anchor)) options%anchor_n = anchor%n
  end function chosen

  recursive subroutine transform(compute, omega, given, at, choices, progress, r)
    procedure(c_spectrum_n_from_k) :: compute
    real(real64), intent(in) :: omega(:), given(:), at(:)
    type(c_spectrum_options), intent(in) :: choices
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result), intent(out) :: r(:)
    type(job), target :: work
    type(c_spectrum_options) :: options
    type(c_result), allocatable :: c(:)
    integer(c_int) :: status

    r = refusal(quadrec_length_mismatch)
    if (size(given) /= size(omega)) return
    if (.not. reserved(c, r)) return
    options = choices
    options%progress = reporter(work, progress)
    options%progress_data = c_loc(work)
    status = compute(omega, given, size(omega, kind=c_size_t), at, size(at, kind=c_size_t), options, c)
    r = from_c(c)
  end subroutine transform

  ! Allocates room for C's results, or says in r that there is none.
  recursive logical function reserved(c, r)
    type(c_result), allocatable, intent(out) :: c(:)
    type(quadrec_result), intent(inout) :: r(:)
    integer :: failed
    allocate (c(size(r)), stat=failed)
    reserved = failed == 0
    if (.not. reserved) r = refusal(quadrec_out_of_memory)
  end function reserved

  recursive type(c_funptr) function reporter(work, progress)
    type(job), intent(inout) :: work
    procedure(quadrec_progress), optional :: progress
    reporter = c_null_funptr
    if (.not. present(progress)) return
    work%progress => progress
    reporter = c_funloc(call_progress)
  end function reporter

  recursive integer(c_int) function call_progress(done, total, data) result(go_on) bind(c, name='')
    integer(c_size_t), value :: done, total
    type(c_ptr), value :: data
    type(job), pointer :: work
    work => job_at(data)
    go_on = merge(1_c_int, 0_c_int, work%progress(int(done), int(total)))
  end function call_progress

  recursive type(c_result) function call_task(index, data) result(r) bind(c, name='')
    integer(c_size_t), value :: index
    type(c_ptr), value :: data
    type(job), pointer :: work
    work => job_at(data)
    if (associated(work%f_task)) then
      r = to_c(work%f_task(int(index) + 1))
    else
      r = to_c(work%object_task%run(int(index) + 1))
    end if
  end function call_task
end module quadrec_sweeps
