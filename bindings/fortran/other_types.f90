! Integrands in single and quadruple precision, and complex ones.
module quadrec_other_types
  use, intrinsic :: iso_c_binding, only: c_f_pointer, c_float, c_funloc, c_int, c_loc, c_ptr, c_size_t
  use, intrinsic :: iso_fortran_env, only: real64, real128
  use quadrec_c_interface, only: c_default_float_options, c_default_quad_options, c_integrate_complex, &
                                 c_integrate_float, c_integrate_quad, c_options, c_result
  use quadrec_callbacks
  use quadrec_jobs, only: call_complex, job, job_at, prepare
  use quadrec_numbers, only: as_quad, as_real
  use quadrec_results
  implicit none
  private
  public :: integrate

  interface integrate
    module procedure single_of_function, single_of_object
    module procedure quad_of_function, quad_of_object
    module procedure complex_of_function, complex_of_object
  end interface integrate

contains

  recursive function single_of_function(f, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    procedure(quadrec_single_function) :: f
    class(*), intent(in) :: a, b
    type(quadrec_result) :: r
    include 'options.inc'
    work%f_single => f
    r = in_single(work, a, b, present(rel_tol))
  end function single_of_function

  recursive function single_of_object(f, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    class(quadrec_single_integrand), intent(in), target :: f
    class(*), intent(in) :: a, b
    type(quadrec_result) :: r
    include 'options.inc'
    work%object_single => f
    r = in_single(work, a, b, present(rel_tol))
  end function single_of_object

  recursive function quad_of_function(f, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    procedure(quadrec_quad_function) :: f
    class(*), intent(in) :: a, b
    class(*), intent(in), optional :: abs_tol, rel_tol, max_evaluations, resolution
    real(real128), intent(in), optional :: break_points(:)
    integer(c_int), optional, target :: stop_flag
    logical, intent(in), optional :: explore
    type(quadrec_quad_result) :: r
    type(job), target :: work

    call prepare(work, abs_tol, rel_tol, max_evaluations, stop_flag=stop_flag, resolution=resolution, explore=explore)
    work%f_quad => f
    r = in_quad(work, a, b, present(rel_tol), break_points)
  end function quad_of_function

  recursive function quad_of_object(f, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    class(quadrec_quad_integrand), intent(in), target :: f
    class(*), intent(in) :: a, b
    class(*), intent(in), optional :: abs_tol, rel_tol, max_evaluations, resolution
    real(real128), intent(in), optional :: break_points(:)
    integer(c_int), optional, target :: stop_flag
    logical, intent(in), optional :: explore
    type(quadrec_quad_result) :: r
    type(job), target :: work

    call prepare(work, abs_tol, rel_tol, max_evaluations, stop_flag=stop_flag, resolution=resolution, explore=explore)
    work%object_quad => f
    r = in_quad(work, a, b, present(rel_tol), break_points)
  end function quad_of_object

  recursive function complex_of_function(f, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    procedure(quadrec_complex_function) :: f
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r
    include 'options.inc'
    work%f_complex => f
    r = complex_from_c(c_integrate_complex(c_funloc(call_complex), c_loc(work), as_real(a), as_real(b), work%options))
  end function complex_of_function

  recursive function complex_of_object(f, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    class(quadrec_complex_integrand), intent(in), target :: f
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r
    include 'options.inc'
    work%object_complex => f
    r = complex_from_c(c_integrate_complex(c_funloc(call_complex), c_loc(work), as_real(a), as_real(b), work%options))
  end function complex_of_object

  recursive type(quadrec_result) function in_single(work, a, b, has_tolerance) result(r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b
    logical, intent(in) :: has_tolerance
    type(c_options) :: defaults

    defaults = c_default_float_options()
    if (.not. has_tolerance) work%options%rel_tol = defaults%rel_tol
    r = from_c(c_integrate_float(c_funloc(call_single), c_loc(work), real(as_real(a), c_float), &
                                 real(as_real(b), c_float), work%options))
  end function in_single

  recursive type(quadrec_quad_result) function in_quad(work, a, b, has_tolerance, break_points) result(r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b
    logical, intent(in) :: has_tolerance
    real(real128), intent(in), optional :: break_points(:)
    real(real128), allocatable, target :: points(:)
    real(real128), target :: value
    type(c_options) :: defaults
    type(c_result) :: c
    integer :: count, failed

    defaults = c_default_quad_options()
    if (.not. has_tolerance) work%options%rel_tol = defaults%rel_tol
    count = 2
    if (present(break_points)) count = 2 + size(break_points)
    c = to_c(refusal(quadrec_out_of_memory))
    value = real(c%value, real128)
    allocate (points(count), stat=failed)
    if (failed == 0) then
      points(:2) = [as_quad(a), as_quad(b)]
      if (present(break_points)) points(3:) = break_points
      c = c_integrate_quad(c_funloc(call_quad), c_loc(work), c_loc(points), int(count, c_size_t), work%options, &
                           c_loc(value))
    end if
    r = quadrec_quad_result(c%evaluations, c%status, value, real(c%error, real128), real(c%where, real128))
  end function in_quad

  recursive real(c_float) function call_single(x, data) result(y) bind(c, name='')
    real(c_float), value :: x
    type(c_ptr), value :: data
    type(job), pointer :: work
    work => job_at(data)
    if (associated(work%f_single)) then
      y = work%f_single(x)
    else
      y = work%object_single%evaluate(x)
    end if
  end function call_single

  recursive subroutine call_quad(x_address, y_address, data) bind(c, name='')
    type(c_ptr), value :: x_address, y_address, data
    real(real128), pointer :: x, y
    type(job), pointer :: work
    work => job_at(data)
    call c_f_pointer(x_address, x)
    call c_f_pointer(y_address, y)
    if (associated(work%f_quad)) then
      y = work%f_quad(x)
    else
      y = work%object_quad%evaluate(x)
    end if
  end subroutine call_quad
end module quadrec_other_types
