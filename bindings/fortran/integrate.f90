! Integrals in one dimension.
module quadrec_one_dimension
  use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_funloc, c_funptr, c_int, c_int64_t, c_loc, &
                                         c_ptr, c_size_t
  use, intrinsic :: iso_fortran_env, only: real64
  use quadrec_callbacks, only: call_integrand, link, plain_function, quadrec_function, quadrec_integrand
  use quadrec_results, only: c_result, from_c, quadrec_recursive_result, quadrec_result
  use quadrec_settings, only: c_options, prepare, settings
  implicit none
  private
  public :: integrate, integrate_batch, integrate_recursive, quadrec_batch_integrand, quadrec_batch_function

  interface integrate
    module procedure integrate_of_function, integrate_of_object
  end interface integrate

  interface integrate_batch
    module procedure integrate_batch_of_function, integrate_batch_of_object
  end interface integrate_batch

  interface integrate_recursive
    module procedure integrate_recursive_of_function, integrate_recursive_of_object
  end interface integrate_recursive

  ! An integrand that fills y(i) = f(x(i)) for many points per call.
  type, abstract :: quadrec_batch_integrand
  contains
    procedure(batch_evaluation), deferred :: evaluate
  end type quadrec_batch_integrand

  abstract interface
    subroutine batch_evaluation(self, x, y)
      import :: quadrec_batch_integrand, real64
      class(quadrec_batch_integrand), intent(in) :: self
      real(real64), intent(in) :: x(:)
      real(real64), intent(out) :: y(:)
    end subroutine batch_evaluation

    subroutine quadrec_batch_function(x, y)
      import :: real64
      real(real64), intent(in) :: x(:)
      real(real64), intent(out) :: y(:)
    end subroutine quadrec_batch_function
  end interface

  type, extends(quadrec_batch_integrand) :: plain_batch
    procedure(quadrec_batch_function), pointer, nopass :: f => null()
  contains
    procedure :: evaluate => evaluate_plain_batch
  end type plain_batch

  type :: batch_link
    class(quadrec_batch_integrand), pointer :: integrand => null()
  end type batch_link

  type, bind(c) :: c_recursive_options
    real(c_double) :: abs_tol, rel_tol
    integer(c_int64_t) :: max_evaluations
    type(c_ptr) :: stop_flag
    integer(c_int) :: order, max_depth, min_depth
    integer(c_int64_t) :: reserved(4)
  end type c_recursive_options

  type, bind(c) :: c_recursive_result
    real(c_double) :: value, error, where
    integer(c_int64_t) :: evaluations
    integer(c_int) :: status, depth
    integer(c_int64_t) :: raw_intervals
  end type c_recursive_result

  interface
    type(c_result) function c_integrate(f, data, a, b, options) bind(c, name='quadrec_integrate')
      import :: c_double, c_funptr, c_options, c_ptr, c_result
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b
      type(c_options), intent(in) :: options
    end function c_integrate

    type(c_result) function c_integrate_batch(f, data, a, b, options) bind(c, name='quadrec_integrate_batch')
      import :: c_double, c_funptr, c_options, c_ptr, c_result
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b
      type(c_options), intent(in) :: options
    end function c_integrate_batch

    type(c_recursive_options) function recursive_defaults() bind(c, name='quadrec_default_recursive_options')
      import :: c_recursive_options
    end function recursive_defaults

    type(c_recursive_result) function c_recursive(f, data, a, b, options) bind(c, name='quadrec_recursive')
      import :: c_double, c_funptr, c_ptr, c_recursive_options, c_recursive_result
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b
      type(c_recursive_options), intent(in) :: options
    end function c_recursive
  end interface

contains

  recursive function integrate_of_object(f, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    class(quadrec_integrand), intent(in), target :: f
    real(real64), intent(in) :: a, b
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(link), target :: to
    type(settings), target :: options

    to%integrand => f
    call prepare(options, abs_tol, rel_tol, max_evaluations, break_points, stop_flag)
    r = from_c(c_integrate(c_funloc(call_integrand), c_loc(to), a, b, options%c))
  end function integrate_of_object

  recursive function integrate_of_function(f, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    procedure(quadrec_function) :: f
    real(real64), intent(in) :: a, b
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(plain_function) :: wrapped

    wrapped%f => f
    r = integrate_of_object(wrapped, a, b, abs_tol, rel_tol, max_evaluations, break_points, stop_flag)
  end function integrate_of_function

  recursive function integrate_batch_of_object(f, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    class(quadrec_batch_integrand), intent(in), target :: f
    real(real64), intent(in) :: a, b
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(batch_link), target :: to
    type(settings), target :: options

    to%integrand => f
    call prepare(options, abs_tol, rel_tol, max_evaluations, break_points, stop_flag)
    r = from_c(c_integrate_batch(c_funloc(call_batch), c_loc(to), a, b, options%c))
  end function integrate_batch_of_object

  recursive function integrate_batch_of_function(f, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    procedure(quadrec_batch_function) :: f
    real(real64), intent(in) :: a, b
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(plain_batch) :: wrapped

    wrapped%f => f
    r = integrate_batch_of_object(wrapped, a, b, abs_tol, rel_tol, max_evaluations, break_points, stop_flag)
  end function integrate_batch_of_function

  recursive subroutine evaluate_plain_batch(self, x, y)
    class(plain_batch), intent(in) :: self
    real(real64), intent(in) :: x(:)
    real(real64), intent(out) :: y(:)
    call self%f(x, y)
  end subroutine evaluate_plain_batch

  recursive subroutine call_batch(x, y, count, data) bind(c, name='')
    integer(c_size_t), value :: count
    real(c_double), intent(in) :: x(count)
    real(c_double), intent(out) :: y(count)
    type(c_ptr), value :: data
    type(batch_link), pointer :: to
    call c_f_pointer(data, to)
    call to%integrand%evaluate(x, y)
  end subroutine call_batch

  recursive function integrate_recursive_of_object(f, a, b, &
      order, abs_tol, rel_tol, max_depth, min_depth, max_evaluations, stop_flag) result(r)
    class(quadrec_integrand), intent(in), target :: f
    real(real64), intent(in) :: a, b
    integer, intent(in), optional :: order, max_depth, min_depth, max_evaluations
    real(real64), intent(in), optional :: abs_tol, rel_tol
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_recursive_result) :: r
    type(link), target :: to
    type(c_recursive_options) :: options
    type(c_recursive_result) :: c

    to%integrand => f
    options = recursive_defaults()
    if (present(abs_tol)) then
      options%abs_tol = abs_tol
      if (abs_tol > 0) options%rel_tol = 0  ! an absolute tolerance alone means the absolute test
    end if
    if (present(rel_tol)) options%rel_tol = rel_tol
    if (present(order)) options%order = int(order, c_int)
    if (present(max_depth)) options%max_depth = int(max_depth, c_int)
    if (present(min_depth)) options%min_depth = int(min_depth, c_int)
    if (present(max_evaluations)) options%max_evaluations = max_evaluations
    if (present(stop_flag)) options%stop_flag = c_loc(stop_flag)
    c = c_recursive(c_funloc(call_integrand), c_loc(to), a, b, options)
    r = quadrec_recursive_result(c%value, c%error, c%where, c%evaluations, c%status, c%depth, c%raw_intervals)
  end function integrate_recursive_of_object

  recursive function integrate_recursive_of_function(f, a, b, &
      order, abs_tol, rel_tol, max_depth, min_depth, max_evaluations, stop_flag) result(r)
    procedure(quadrec_function) :: f
    real(real64), intent(in) :: a, b
    integer, intent(in), optional :: order, max_depth, min_depth, max_evaluations
    real(real64), intent(in), optional :: abs_tol, rel_tol
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_recursive_result) :: r
    type(plain_function) :: wrapped

    wrapped%f => f
    r = integrate_recursive_of_object(wrapped, a, b, &
      order, abs_tol, rel_tol, max_depth, min_depth, max_evaluations, stop_flag)
  end function integrate_recursive_of_function
end module quadrec_one_dimension
