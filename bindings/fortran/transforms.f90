! Principal values, and the Hilbert and Kramers-Kronig transforms of functions at one point.
module quadrec_transforms
  use, intrinsic :: iso_c_binding, only: c_double, c_funloc, c_funptr, c_int, c_loc, c_ptr
  use, intrinsic :: iso_fortran_env, only: real64
  use quadrec_callbacks, only: call_integrand, link, plain_function, quadrec_function, quadrec_integrand
  use quadrec_results, only: c_result, from_c, quadrec_result
  use quadrec_settings, only: c_options, prepare, settings
  implicit none
  private
  public :: principal_value, hilbert, n_from_k, k_from_n

  interface principal_value
    module procedure principal_value_of_function, principal_value_of_object
  end interface principal_value

  interface hilbert
    module procedure hilbert_of_function, hilbert_of_object
  end interface hilbert

  interface n_from_k
    module procedure n_from_k_of_function, n_from_k_of_object
  end interface n_from_k

  interface k_from_n
    module procedure k_from_n_of_function, k_from_n_of_object
  end interface k_from_n

  interface
    type(c_result) function c_principal_value(f, data, a, b, c, options) bind(c, name='quadrec_principal_value')
      import :: c_double, c_funptr, c_options, c_ptr, c_result
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: a, b, c
      type(c_options), intent(in) :: options
    end function c_principal_value

    type(c_result) function c_hilbert(f, data, y, options) bind(c, name='quadrec_hilbert')
      import :: c_double, c_funptr, c_options, c_ptr, c_result
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: y
      type(c_options), intent(in) :: options
    end function c_hilbert

    type(c_result) function c_n_from_k(f, data, omega, n_infinity, options) bind(c, name='quadrec_n_from_k')
      import :: c_double, c_funptr, c_options, c_ptr, c_result
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: omega, n_infinity
      type(c_options), intent(in) :: options
    end function c_n_from_k

    type(c_result) function c_k_from_n(f, data, omega, n_infinity, options) bind(c, name='quadrec_k_from_n')
      import :: c_double, c_funptr, c_options, c_ptr, c_result
      type(c_funptr), value :: f
      type(c_ptr), value :: data
      real(c_double), value :: omega, n_infinity
      type(c_options), intent(in) :: options
    end function c_k_from_n
  end interface

contains

  recursive function principal_value_of_object(f, a, b, c, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    class(quadrec_integrand), intent(in), target :: f
    real(real64), intent(in) :: a, b, c
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(link), target :: to
    type(settings), target :: options

    to%integrand => f
    call prepare(options, abs_tol, rel_tol, max_evaluations, break_points, stop_flag)
    r = from_c(c_principal_value(c_funloc(call_integrand), c_loc(to), a, b, c, options%c))
  end function principal_value_of_object

  recursive function principal_value_of_function(f, a, b, c, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    procedure(quadrec_function) :: f
    real(real64), intent(in) :: a, b, c
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(plain_function) :: wrapped

    wrapped%f => f
    r = principal_value_of_object(wrapped, a, b, c, abs_tol, rel_tol, max_evaluations, break_points, stop_flag)
  end function principal_value_of_function

  recursive function hilbert_of_object(f, y, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    class(quadrec_integrand), intent(in), target :: f
    real(real64), intent(in) :: y
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(link), target :: to
    type(settings), target :: options

    to%integrand => f
    call prepare(options, abs_tol, rel_tol, max_evaluations, break_points, stop_flag)
    r = from_c(c_hilbert(c_funloc(call_integrand), c_loc(to), y, options%c))
  end function hilbert_of_object

  recursive function hilbert_of_function(f, y, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    procedure(quadrec_function) :: f
    real(real64), intent(in) :: y
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(plain_function) :: wrapped

    wrapped%f => f
    r = hilbert_of_object(wrapped, y, abs_tol, rel_tol, max_evaluations, break_points, stop_flag)
  end function hilbert_of_function

  recursive function n_from_k_of_object(f, omega, &
      n_infinity, abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    class(quadrec_integrand), intent(in), target :: f
    real(real64), intent(in) :: omega
    real(real64), intent(in), optional :: n_infinity
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(link), target :: to
    type(settings), target :: options

    to%integrand => f
    call prepare(options, abs_tol, rel_tol, max_evaluations, break_points, stop_flag)
    r = from_c(c_n_from_k(c_funloc(call_integrand), c_loc(to), omega, or_one(n_infinity), options%c))
  end function n_from_k_of_object

  recursive function n_from_k_of_function(f, omega, &
      n_infinity, abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    procedure(quadrec_function) :: f
    real(real64), intent(in) :: omega
    real(real64), intent(in), optional :: n_infinity
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(plain_function) :: wrapped

    wrapped%f => f
    r = n_from_k_of_object(wrapped, omega, &
      n_infinity, abs_tol, rel_tol, max_evaluations, break_points, stop_flag)
  end function n_from_k_of_function

  recursive function k_from_n_of_object(f, omega, &
      n_infinity, abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    class(quadrec_integrand), intent(in), target :: f
    real(real64), intent(in) :: omega
    real(real64), intent(in), optional :: n_infinity
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(link), target :: to
    type(settings), target :: options

    to%integrand => f
    call prepare(options, abs_tol, rel_tol, max_evaluations, break_points, stop_flag)
    r = from_c(c_k_from_n(c_funloc(call_integrand), c_loc(to), omega, or_one(n_infinity), options%c))
  end function k_from_n_of_object

  recursive function k_from_n_of_function(f, omega, &
      n_infinity, abs_tol, rel_tol, max_evaluations, break_points, stop_flag) result(r)
    procedure(quadrec_function) :: f
    real(real64), intent(in) :: omega
    real(real64), intent(in), optional :: n_infinity
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    type(quadrec_result) :: r
    type(plain_function) :: wrapped

    wrapped%f => f
    r = k_from_n_of_object(wrapped, omega, &
      n_infinity, abs_tol, rel_tol, max_evaluations, break_points, stop_flag)
  end function k_from_n_of_function

  pure real(real64) function or_one(x)
    real(real64), intent(in), optional :: x
    or_one = 1
    if (present(x)) or_one = x
  end function or_one
end module quadrec_transforms
