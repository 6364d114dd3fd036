! Many results at once, on OpenMP's threads if the library has them. Callbacks must be thread-safe.
module quadrec_sweeps
  use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_funloc, c_funptr, c_int, c_int64_t, c_loc, &
                                         c_null_funptr, c_ptr, c_size_t
  use, intrinsic :: iso_fortran_env, only: real64
  use quadrec_callbacks, only: call_integrand, call_progress, link, plain_function, quadrec_function, &
                               quadrec_integrand, quadrec_progress
  use quadrec_results, only: c_result, from_c, quadrec_length_mismatch, quadrec_out_of_memory, quadrec_result, &
                             refusal, to_c
  use quadrec_settings, only: c_options, prepare, settings
  implicit none
  private
  public :: sweep, hilbert_many, spectrum_n_from_k, spectrum_k_from_n, quadrec_task, quadrec_task_function

  ! What a spectrum is taken to be outside its measured range.
  integer, parameter, public :: quadrec_oscillator = 0, quadrec_zero = 1

  interface sweep
    module procedure sweep_of_function, sweep_of_object
  end interface sweep

  interface hilbert_many
    module procedure hilbert_many_of_function, hilbert_many_of_object
  end interface hilbert_many

  ! Extend this with your parameters. Tasks are numbered from 1.
  type, abstract :: quadrec_task
  contains
    procedure(task_run), deferred :: run
  end type quadrec_task

  abstract interface
    type(quadrec_result) function task_run(self, i)
      import :: quadrec_result, quadrec_task
      class(quadrec_task), intent(in) :: self
      integer, intent(in) :: i
    end function task_run

    type(quadrec_result) function quadrec_task_function(i)
      import :: quadrec_result
      integer, intent(in) :: i
    end function quadrec_task_function
  end interface

  type, extends(quadrec_task) :: plain_task
    procedure(quadrec_task_function), pointer, nopass :: f => null()
  contains
    procedure :: run => run_plain_task
  end type plain_task

  type, bind(c) :: c_spectrum_options
    real(c_double) :: n_infinity
    integer(c_int) :: below, above
    type(c_funptr) :: progress
    type(c_ptr) :: progress_data
    integer(c_int64_t) :: reserved(4)
  end type c_spectrum_options

  interface
    integer(c_int) function c_sweep(task, data, count, progress, results) bind(c, name='quadrec_sweep')
      import :: c_funptr, c_int, c_ptr, c_result, c_size_t
      type(c_funptr), value :: task, progress
      type(c_ptr), value :: data
      integer(c_size_t), value :: count
      type(c_result), intent(inout) :: results(*)
    end function c_sweep

    integer(c_int) function c_hilbert_many(f, data, y, count, options, progress, results) &
      bind(c, name='quadrec_hilbert_many')
      import :: c_double, c_funptr, c_int, c_options, c_ptr, c_result, c_size_t
      type(c_funptr), value :: f, progress
      type(c_ptr), value :: data
      real(c_double), intent(in) :: y(*)
      integer(c_size_t), value :: count
      type(c_options), intent(in) :: options
      type(c_result), intent(inout) :: results(*)
    end function c_hilbert_many

    type(c_spectrum_options) function spectrum_defaults() bind(c, name='quadrec_default_spectrum_options')
      import :: c_spectrum_options
    end function spectrum_defaults

    integer(c_int) function c_spectrum_n_from_k(omega, given, count, options, results) &
      bind(c, name='quadrec_spectrum_n_from_k')
      import :: c_double, c_int, c_result, c_size_t, c_spectrum_options
      real(c_double), intent(in) :: omega(*), given(*)
      integer(c_size_t), value :: count
      type(c_spectrum_options), intent(in) :: options
      type(c_result), intent(inout) :: results(*)
    end function c_spectrum_n_from_k

    integer(c_int) function c_spectrum_k_from_n(omega, given, count, options, results) &
      bind(c, name='quadrec_spectrum_k_from_n')
      import :: c_double, c_int, c_result, c_size_t, c_spectrum_options
      real(c_double), intent(in) :: omega(*), given(*)
      integer(c_size_t), value :: count
      type(c_spectrum_options), intent(in) :: options
      type(c_result), intent(inout) :: results(*)
    end function c_spectrum_k_from_n
  end interface

contains

  recursive function sweep_of_object(f, count, progress) result(r)
    class(quadrec_task), intent(in), target :: f
    integer, intent(in) :: count
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result) :: r(count)
    type(link), target :: to
    type(c_result), allocatable :: c(:)
    integer(c_int) :: status

    if (.not. reserved(c, r)) return
    to%other => f
    status = c_sweep(c_funloc(call_task), c_loc(to), size(r, kind=c_size_t), reporter(to, progress), c)
    r = from_c(c)
  end function sweep_of_object

  recursive function sweep_of_function(f, count, progress) result(r)
    procedure(quadrec_task_function) :: f
    integer, intent(in) :: count
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result) :: r(count)
    type(plain_task) :: wrapped

    wrapped%f => f
    r = sweep_of_object(wrapped, count, progress)
  end function sweep_of_function

  recursive function hilbert_many_of_object(f, y, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, progress) result(r)
    class(quadrec_integrand), intent(in), target :: f
    real(real64), intent(in) :: y(:)
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result) :: r(size(y))

    call transform_many(f, y, abs_tol, rel_tol, max_evaluations, break_points, stop_flag, progress, r)
  end function hilbert_many_of_object

  recursive function hilbert_many_of_function(f, y, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, progress) result(r)
    procedure(quadrec_function) :: f
    real(real64), intent(in) :: y(:)
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result) :: r(size(y))
    type(plain_function) :: wrapped

    wrapped%f => f
    call transform_many(wrapped, y, abs_tol, rel_tol, max_evaluations, break_points, stop_flag, progress, r)
  end function hilbert_many_of_function

  ! A subroutine, because gfortran reads an absent array that is passed on to an array-valued function.
  recursive subroutine transform_many(f, y, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, progress, r)
    class(quadrec_integrand), intent(in), target :: f
    real(real64), intent(in) :: y(:)
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result), intent(inout) :: r(:)
    type(link), target :: to
    type(settings), target :: options
    type(c_result), allocatable :: c(:)
    integer(c_int) :: status

    if (.not. reserved(c, r)) return
    to%integrand => f
    call prepare(options, abs_tol, rel_tol, max_evaluations, break_points, stop_flag)
    status = c_hilbert_many(c_funloc(call_integrand), c_loc(to), y, size(r, kind=c_size_t), options%c, &
                            reporter(to, progress), c)
    r = from_c(c)
  end subroutine transform_many

  function spectrum_n_from_k(omega, k, n_infinity, below, above, progress) result(r)
    real(real64), intent(in) :: omega(:), k(:)
    real(real64), intent(in), optional :: n_infinity
    integer, intent(in), optional :: below, above
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result) :: r(size(omega))
    call transform(.true., omega, k, n_infinity, below, above, progress, r)
  end function spectrum_n_from_k

  function spectrum_k_from_n(omega, n, n_infinity, below, above, progress) result(r)
    real(real64), intent(in) :: omega(:), n(:)
    real(real64), intent(in), optional :: n_infinity
    integer, intent(in), optional :: below, above
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result) :: r(size(omega))
    call transform(.false., omega, n, n_infinity, below, above, progress, r)
  end function spectrum_k_from_n

  subroutine transform(wants_n, omega, given, n_infinity, below, above, progress, r)
    logical, intent(in) :: wants_n
    real(real64), intent(in) :: omega(:), given(:)
    real(real64), intent(in), optional :: n_infinity
    integer, intent(in), optional :: below, above
    procedure(quadrec_progress), optional :: progress
    type(quadrec_result), intent(out) :: r(:)
    type(link), target :: to
    type(c_spectrum_options) :: options
    type(c_result), allocatable :: c(:)
    integer(c_int) :: status

    r = refusal(quadrec_length_mismatch)
    if (size(given) /= size(omega)) return
    if (.not. reserved(c, r)) return
    options = spectrum_defaults()
    if (present(n_infinity)) options%n_infinity = n_infinity
    if (present(below)) options%below = int(below, c_int)
    if (present(above)) options%above = int(above, c_int)
    options%progress = reporter(to, progress)
    options%progress_data = c_loc(to)
    if (wants_n) then
      status = c_spectrum_n_from_k(omega, given, size(r, kind=c_size_t), options, c)
    else
      status = c_spectrum_k_from_n(omega, given, size(r, kind=c_size_t), options, c)
    end if
    r = from_c(c)
  end subroutine transform

  ! Allocates room for C's results, or says in r that there is none.
  logical function reserved(c, r)
    type(c_result), allocatable, intent(out) :: c(:)
    type(quadrec_result), intent(inout) :: r(:)
    integer :: failed
    allocate (c(size(r)), stat=failed)
    reserved = failed == 0
    if (.not. reserved) r = refusal(quadrec_out_of_memory)
  end function reserved

  type(c_funptr) function reporter(to, progress)
    type(link), intent(inout) :: to
    procedure(quadrec_progress), optional :: progress
    reporter = c_null_funptr
    if (.not. present(progress)) return
    to%progress => progress
    reporter = c_funloc(call_progress)
  end function reporter

  recursive type(quadrec_result) function run_plain_task(self, i) result(r)
    class(plain_task), intent(in) :: self
    integer, intent(in) :: i
    r = self%f(i)
  end function run_plain_task

  recursive type(c_result) function call_task(index, data) result(r) bind(c, name='')
    integer(c_size_t), value :: index
    type(c_ptr), value :: data
    type(link), pointer :: to
    call c_f_pointer(data, to)
    select type (task => to%other)
    class is (quadrec_task)
      r = to_c(task%run(int(index) + 1))
    end select
  end function call_task
end module quadrec_sweeps
