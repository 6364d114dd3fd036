! Many results at once, on OpenMP's threads if the library has them. Callbacks must be thread-safe.
module quadrec_sweeps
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

  !> For `below` or `above`: beyond the data, a spectrum falls off as an oscillator's does. It is the default.
  integer, parameter :: quadrec_oscillator = 0
  !> For `below` or `above`: beyond the data, there is no absorption.
  integer, parameter :: quadrec_zero = 1
  !> For `below`: towards zero frequency, a spectrum rises as a conductor's does.
  integer, parameter :: quadrec_conductor = 2
  !> For `axis`: the abscissae are frequencies or energies. It is the default.
  integer, parameter :: quadrec_frequency = 0
  !> For `axis`: the abscissae are wavelengths.
  integer, parameter :: quadrec_wavelength = 1
  !> For `interpolation`: straight lines join the rows. It is the default.
  integer, parameter :: quadrec_linear = 0
  !> For `interpolation`: power laws join the rows, which suits data that span decades.
  integer, parameter :: quadrec_power_law = 1

  !> One known value of n, which takes the place of `n_infinity`.
  type :: quadrec_anchor
    real(real64) :: at  !! a point on the data's axis
    real(real64) :: n  !! the refractive index there
  end type quadrec_anchor

contains

  recursive subroutine run_tasks(work, progress, r)
    type(job), intent(inout), target :: work
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result), intent(out) :: r(:)
    type(c_result), allocatable :: c(:)
    type(c_funptr) :: report
    integer(c_int) :: status

    call reserve(work, c, r)
    if (.not. allocated(c)) return
    report = reporter(work, progress)
    status = c_sweep(work%bridge, c_loc(work), size(c, kind=c_size_t), report, c)
    r = from_c(c)
  end subroutine run_tasks

  recursive subroutine hilbert_at_each(work, y, progress, r)
    type(job), intent(inout), target :: work
    real(real64), intent(in) :: y(:)
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result), intent(out) :: r(:)
    type(c_result), allocatable :: c(:)
    type(c_funptr) :: report
    integer(c_int) :: status

    call reserve(work, c, r)
    if (.not. allocated(c)) return
    report = reporter(work, progress)
    status = c_hilbert_many(work%bridge, c_loc(work), y, size(c, kind=c_size_t), work%options, report, c)
    call answer(work, c, r, bad_y)
  end subroutine hilbert_at_each

  ! `compute` is C's function for n from k, or for k from n.
  recursive subroutine transform_spectrum(work, compute, omega, given, at, n_infinity, below, above, progress, axis, &
                                          interpolation, tidy, anchor, r)
    type(job), intent(inout), target :: work
    procedure(c_spectrum_n_from_k) :: compute
    real(real64), intent(in) :: omega(:), given(:), at(:)
    class(*), intent(in), optional :: n_infinity, below, above, axis, interpolation, tidy
    procedure(quadrec_progress), optional :: progress
    type(quadrec_anchor), intent(in), optional :: anchor
    type(quadrec_result), intent(out) :: r(:)
    type(c_spectrum_options) :: options
    type(c_result), allocatable :: c(:)
    integer(c_int) :: status

    options = c_default_spectrum_options()
    if (present(n_infinity)) options%n_infinity = as_real(n_infinity)
    if (present(below)) options%below = as_int(below)
    if (present(above)) options%above = as_int(above)
    if (present(axis)) options%axis = as_int(axis)
    if (present(interpolation)) options%interpolation = as_int(interpolation)
    if (present(tidy)) options%tidy = as_flag(tidy)
    if (present(anchor)) options%anchor_at = anchor%at
    if (present(anchor)) options%anchor_n = anchor%n
    options%progress = reporter(work, progress)
    options%progress_data = c_loc(work)

    call suspect(work, size(given) /= size(omega), unequal_spectrum)
    call inspect_spectrum(work, options, omega)
    if (size(given) /= size(omega)) then
      call refuse(work, quadrec_length_mismatch, r)
    else if (options%tidy == not_a_flag) then
      call refuse(work, quadrec_invalid_argument, r)
    else
      call reserve(work, c, r)
      if (.not. allocated(c)) return
      status = compute(omega, given, size(omega, kind=c_size_t), at, size(at, kind=c_size_t), options, c)
      call answer(work, c, r, bad_at)
    end if
  end subroutine transform_spectrum

  recursive subroutine inspect_spectrum(work, options, omega)
    type(job), intent(inout) :: work
    type(c_spectrum_options), intent(in) :: options
    real(real64), intent(in) :: omega(:)

    call suspect(work, options%tidy == not_a_flag, bad_tidy)
    call suspect(work, .not. is_finite(options%n_infinity), bad_n_infinity)
    call suspect(work, options%below < 0 .or. options%below > quadrec_conductor, bad_below)
    call suspect(work, options%above < 0 .or. options%above > quadrec_zero, bad_above)
    call suspect(work, options%axis < 0 .or. options%axis > quadrec_wavelength, bad_axis)
    call suspect(work, options%interpolation < 0 .or. options%interpolation > quadrec_power_law, bad_interpolation)
    if (options%anchor_n /= 0) then
      call suspect(work, .not. (is_on_axis(options%anchor_at, options%axis) .and. is_finite(options%anchor_n)), bad_anchor)
    end if
    call suspect(work, .not. all(is_on_axis(omega, options%axis)), off_the_axis)
    call suspect(work, all(omega(2:) == omega(:size(omega) - 1)), short_spectrum)
  end subroutine inspect_spectrum

  elemental logical function is_on_axis(x, axis)
    real(real64), intent(in) :: x
    integer(c_int), intent(in) :: axis
    is_on_axis = is_finite(x) .and. is_at_least(x, merge(tiny(x), 0.0_real64, axis == quadrec_wavelength))
  end function is_on_axis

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

  recursive subroutine attach_task_function(work, f)
    type(job), intent(inout) :: work
    procedure(quadrec_task_function) :: f
    work%task_function => f
    work%bridge = c_funloc(call_task)
  end subroutine attach_task_function

  recursive subroutine attach_task_object(work, f)
    type(job), intent(inout) :: work
    class(quadrec_task), intent(in), target :: f
    work%task_object => f
    work%bridge = c_funloc(call_task)
  end subroutine attach_task_object

  recursive type(c_result) function call_task(index, data) result(r) bind(c, name='')
    integer(c_size_t), value :: index
    type(c_ptr), value :: data
    type(job), pointer :: work
    work => job_at(data)
    if (associated(work%task_function)) then
      r = to_c(work%task_function(int(index) + 1))
    else
      r = to_c(work%task_object%run(int(index) + 1))
    end if
  end function call_task

  include 'generated/released/sweeps.inc'
end module quadrec_sweeps
