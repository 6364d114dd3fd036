! Integrals in two and three dimensions. Each inner limit is given once: as a number (c, d for y;
! g, h for z) or as a function of the outer variables (c_of, d_of, g_of, h_of).
module quadrec_nested
  use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_funloc, c_funptr, c_int, c_loc, &
                                         c_null_funptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: real64
  use quadrec_callbacks, only: quadrec_function
  use quadrec_results, only: c_result, from_c, quadrec_invalid_argument, quadrec_result, refusal
  use quadrec_settings, only: c_options, prepare, settings
  implicit none
  private
  public :: integrate_2d, integrate_3d, quadrec_integrand_nd, quadrec_function_2d, quadrec_function_3d

  interface integrate_2d
    module procedure integrate_2d_of_function, integrate_2d_of_object
  end interface integrate_2d

  interface integrate_3d
    module procedure integrate_3d_of_function, integrate_3d_of_object
  end interface integrate_3d

  ! Extend this with your parameters. The point x has two or three coordinates.
  type, abstract :: quadrec_integrand_nd
  contains
    procedure(evaluation_nd), deferred :: evaluate
  end type quadrec_integrand_nd

  abstract interface
    real(real64) function evaluation_nd(self, x)
      import :: quadrec_integrand_nd, real64
      class(quadrec_integrand_nd), intent(in) :: self
      real(real64), intent(in) :: x(:)
    end function evaluation_nd

    real(real64) function quadrec_function_2d(x, y)
      import :: real64
      real(real64), intent(in) :: x, y
    end function quadrec_function_2d

    real(real64) function quadrec_function_3d(x, y, z)
      import :: real64
      real(real64), intent(in) :: x, y, z
    end function quadrec_function_3d
  end interface

  type, extends(quadrec_integrand_nd) :: plain_nd
    procedure(quadrec_function_2d), pointer, nopass :: f2 => null()
    procedure(quadrec_function_3d), pointer, nopass :: f3 => null()
  contains
    procedure :: evaluate => evaluate_plain_nd
  end type plain_nd

  type :: nested_link
    class(quadrec_integrand_nd), pointer :: integrand => null()
    procedure(quadrec_function), pointer, nopass :: c_of => null(), d_of => null()
    procedure(quadrec_function_2d), pointer, nopass :: g_of => null(), h_of => null()
  end type nested_link

  type, bind(c) :: c_limit
    real(c_double) :: value
    type(c_funptr) :: function
  end type c_limit

  interface
    type(c_result) function c_integrate_2d(f, data, a, b, c, d, options) bind(c, name='quadrec_integrate_2d')
      import :: c_double, c_funptr, c_limit, c_options, c_ptr, c_result
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b
      type(c_limit), value :: c, d
      type(c_options), intent(in) :: options
    end function c_integrate_2d

    type(c_result) function c_integrate_3d(f, data, a, b, c, d, g, h, options) &
      bind(c, name='quadrec_integrate_3d')
      import :: c_double, c_funptr, c_limit, c_options, c_ptr, c_result
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b
      type(c_limit), value :: c, d, g, h
      type(c_options), intent(in) :: options
    end function c_integrate_3d
  end interface

contains

  recursive function integrate_2d_of_object(f, a, b, c, d, c_of, d_of, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    class(quadrec_integrand_nd), intent(in), target :: f
    real(real64), intent(in) :: a, b
    real(real64), intent(in), optional :: c, d
    procedure(quadrec_function), optional :: c_of, d_of
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(nested_link), target :: to
    type(settings), target :: options

    r = refusal(quadrec_invalid_argument)
    if ((present(c) .eqv. present(c_of)) .or. (present(d) .eqv. present(d_of))) return
    to%integrand => f
    if (present(c_of)) to%c_of => c_of
    if (present(d_of)) to%d_of => d_of
    call prepare(options, abs_tol, rel_tol, max_evaluations, break_points, stop_flag, nested=.true.)
    r = from_c(c_integrate_2d(c_funloc(call_2d), c_loc(to), a, b, &
      limit(c, c_funloc(call_c)), limit(d, c_funloc(call_d)), options%c))
  end function integrate_2d_of_object

  recursive function integrate_2d_of_function(f, a, b, c, d, c_of, d_of, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    procedure(quadrec_function_2d) :: f
    real(real64), intent(in) :: a, b
    real(real64), intent(in), optional :: c, d
    procedure(quadrec_function), optional :: c_of, d_of
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(plain_nd) :: wrapped

    wrapped%f2 => f
    r = integrate_2d_of_object(wrapped, a, b, c, d, c_of, d_of, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag)
  end function integrate_2d_of_function

  recursive function integrate_3d_of_object(f, a, b, c, d, g, h, c_of, d_of, g_of, h_of, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    class(quadrec_integrand_nd), intent(in), target :: f
    real(real64), intent(in) :: a, b
    real(real64), intent(in), optional :: c, d, g, h
    procedure(quadrec_function), optional :: c_of, d_of
    procedure(quadrec_function_2d), optional :: g_of, h_of
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(nested_link), target :: to
    type(settings), target :: options

    r = refusal(quadrec_invalid_argument)
    if ((present(c) .eqv. present(c_of)) .or. (present(d) .eqv. present(d_of))) return
    if ((present(g) .eqv. present(g_of)) .or. (present(h) .eqv. present(h_of))) return
    to%integrand => f
    if (present(c_of)) to%c_of => c_of
    if (present(d_of)) to%d_of => d_of
    if (present(g_of)) to%g_of => g_of
    if (present(h_of)) to%h_of => h_of
    call prepare(options, abs_tol, rel_tol, max_evaluations, break_points, stop_flag, nested=.true.)
    r = from_c(c_integrate_3d(c_funloc(call_3d), c_loc(to), a, b, &
      limit(c, c_funloc(call_c)), limit(d, c_funloc(call_d)), &
      limit(g, c_funloc(call_g)), limit(h, c_funloc(call_h)), options%c))
  end function integrate_3d_of_object

  recursive function integrate_3d_of_function(f, a, b, c, d, g, h, c_of, d_of, g_of, h_of, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    procedure(quadrec_function_3d) :: f
    real(real64), intent(in) :: a, b
    real(real64), intent(in), optional :: c, d, g, h
    procedure(quadrec_function), optional :: c_of, d_of
    procedure(quadrec_function_2d), optional :: g_of, h_of
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(plain_nd) :: wrapped

    wrapped%f3 => f
    r = integrate_3d_of_object(wrapped, a, b, c, d, g, h, c_of, d_of, g_of, h_of, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag)
  end function integrate_3d_of_function

  type(c_limit) function limit(number, bridge)
    real(real64), intent(in), optional :: number
    type(c_funptr), value :: bridge
    limit = c_limit(0, bridge)
    if (present(number)) limit = c_limit(number, c_null_funptr)
  end function limit

  recursive real(real64) function evaluate_plain_nd(self, x) result(value)
    class(plain_nd), intent(in) :: self
    real(real64), intent(in) :: x(:)
    if (size(x) == 2) then
      value = self%f2(x(1), x(2))
    else
      value = self%f3(x(1), x(2), x(3))
    end if
  end function evaluate_plain_nd

  recursive real(c_double) function call_2d(x, y, data) result(value) bind(c, name='')
    real(c_double), value :: x, y
    type(c_ptr), value :: data
    type(nested_link), pointer :: to
    call c_f_pointer(data, to)
    value = to%integrand%evaluate([x, y])
  end function call_2d

  recursive real(c_double) function call_3d(x, y, z, data) result(value) bind(c, name='')
    real(c_double), value :: x, y, z
    type(c_ptr), value :: data
    type(nested_link), pointer :: to
    call c_f_pointer(data, to)
    value = to%integrand%evaluate([x, y, z])
  end function call_3d

  recursive real(c_double) function call_c(x, data) result(value) bind(c, name='')
    real(c_double), value :: x
    type(c_ptr), value :: data
    type(nested_link), pointer :: to
    call c_f_pointer(data, to)
    value = to%c_of(x)
  end function call_c

  recursive real(c_double) function call_d(x, data) result(value) bind(c, name='')
    real(c_double), value :: x
    type(c_ptr), value :: data
    type(nested_link), pointer :: to
    call c_f_pointer(data, to)
    value = to%d_of(x)
  end function call_d

  recursive real(c_double) function call_g(x, y, data) result(value) bind(c, name='')
    real(c_double), value :: x, y
    type(c_ptr), value :: data
    type(nested_link), pointer :: to
    call c_f_pointer(data, to)
    value = to%g_of(x, y)
  end function call_g

  recursive real(c_double) function call_h(x, y, data) result(value) bind(c, name='')
    real(c_double), value :: x, y
    type(c_ptr), value :: data
    type(nested_link), pointer :: to
    call c_f_pointer(data, to)
    value = to%h_of(x, y)
  end function call_h
end module quadrec_nested
