! Integrals of a complex function against a weight.
module quadrec_weighted_complex
  use, intrinsic :: iso_c_binding, only: c_funloc, c_int, c_loc, c_size_t
  use, intrinsic :: iso_fortran_env, only: real64
  use quadrec_c_interface, only: c_complex_result, c_integrate_complex_end_powers, c_integrate_complex_wave_many
  use quadrec_callbacks, only: quadrec_complex_function, quadrec_complex_integrand
  use quadrec_jobs, only: call_complex, job, prepare
  use quadrec_numbers, only: as_real
  use quadrec_results, only: complex_from_c, quadrec_complex_result
  use quadrec_weights
  implicit none
  private
  public :: integrate_weighted

  interface integrate_weighted
    module procedure cosine_of_function, cosine_of_object
    module procedure cosines_of_function, cosines_of_object
    module procedure sine_of_function, sine_of_object
    module procedure sines_of_function, sines_of_object
    module procedure fourier_of_function, fourier_of_object
    module procedure fouriers_of_function, fouriers_of_object
    module procedure powers_of_function, powers_of_object
  end interface integrate_weighted

contains

  recursive function cosine_of_function(f, weight, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    procedure(quadrec_complex_function) :: f
    type(quadrec_cosine), intent(in) :: weight
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r, one(1)
    include 'options.inc'
    work%f_complex => f
    one = waves(work, c_cosine, [weight%omega], a, b)
    r = one(1)
  end function cosine_of_function

  recursive function cosine_of_object(f, weight, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    class(quadrec_complex_integrand), intent(in), target :: f
    type(quadrec_cosine), intent(in) :: weight
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r, one(1)
    include 'options.inc'
    work%object_complex => f
    one = waves(work, c_cosine, [weight%omega], a, b)
    r = one(1)
  end function cosine_of_object

  recursive function cosines_of_function(f, weight, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    procedure(quadrec_complex_function) :: f
    type(quadrec_cosine), intent(in) :: weight(:)
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r(size(weight))
    include 'options.inc'
    work%f_complex => f
    r = waves(work, c_cosine, [weight%omega], a, b)
  end function cosines_of_function

  recursive function cosines_of_object(f, weight, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    class(quadrec_complex_integrand), intent(in), target :: f
    type(quadrec_cosine), intent(in) :: weight(:)
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r(size(weight))
    include 'options.inc'
    work%object_complex => f
    r = waves(work, c_cosine, [weight%omega], a, b)
  end function cosines_of_object

  recursive function sine_of_function(f, weight, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    procedure(quadrec_complex_function) :: f
    type(quadrec_sine), intent(in) :: weight
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r, one(1)
    include 'options.inc'
    work%f_complex => f
    one = waves(work, c_sine, [weight%omega], a, b)
    r = one(1)
  end function sine_of_function

  recursive function sine_of_object(f, weight, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    class(quadrec_complex_integrand), intent(in), target :: f
    type(quadrec_sine), intent(in) :: weight
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r, one(1)
    include 'options.inc'
    work%object_complex => f
    one = waves(work, c_sine, [weight%omega], a, b)
    r = one(1)
  end function sine_of_object

  recursive function sines_of_function(f, weight, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    procedure(quadrec_complex_function) :: f
    type(quadrec_sine), intent(in) :: weight(:)
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r(size(weight))
    include 'options.inc'
    work%f_complex => f
    r = waves(work, c_sine, [weight%omega], a, b)
  end function sines_of_function

  recursive function sines_of_object(f, weight, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    class(quadrec_complex_integrand), intent(in), target :: f
    type(quadrec_sine), intent(in) :: weight(:)
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r(size(weight))
    include 'options.inc'
    work%object_complex => f
    r = waves(work, c_sine, [weight%omega], a, b)
  end function sines_of_object

  recursive function fourier_of_function(f, weight, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    procedure(quadrec_complex_function) :: f
    type(quadrec_fourier), intent(in) :: weight
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r, one(1)
    include 'options.inc'
    work%f_complex => f
    one = waves(work, c_fourier, [weight%omega], a, b)
    r = one(1)
  end function fourier_of_function

  recursive function fourier_of_object(f, weight, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    class(quadrec_complex_integrand), intent(in), target :: f
    type(quadrec_fourier), intent(in) :: weight
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r, one(1)
    include 'options.inc'
    work%object_complex => f
    one = waves(work, c_fourier, [weight%omega], a, b)
    r = one(1)
  end function fourier_of_object

  recursive function fouriers_of_function(f, weight, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    procedure(quadrec_complex_function) :: f
    type(quadrec_fourier), intent(in) :: weight(:)
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r(size(weight))
    include 'options.inc'
    work%f_complex => f
    r = waves(work, c_fourier, [weight%omega], a, b)
  end function fouriers_of_function

  recursive function fouriers_of_object(f, weight, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    class(quadrec_complex_integrand), intent(in), target :: f
    type(quadrec_fourier), intent(in) :: weight(:)
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r(size(weight))
    include 'options.inc'
    work%object_complex => f
    r = waves(work, c_fourier, [weight%omega], a, b)
  end function fouriers_of_object

  recursive function powers_of_function(f, weight, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    procedure(quadrec_complex_function) :: f
    type(quadrec_end_powers), intent(in) :: weight
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r
    include 'options.inc'
    work%f_complex => f
    r = against_powers(work, weight, a, b)
  end function powers_of_function

  recursive function powers_of_object(f, weight, a, b, &
      abs_tol, rel_tol, max_evaluations, break_points, stop_flag, resolution, explore) result(r)
    class(quadrec_complex_integrand), intent(in), target :: f
    type(quadrec_end_powers), intent(in) :: weight
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r
    include 'options.inc'
    work%object_complex => f
    r = against_powers(work, weight, a, b)
  end function powers_of_object

  recursive function waves(work, wave, omega, a, b) result(r)
    type(job), intent(in), target :: work
    integer(c_int), intent(in) :: wave
    real(real64), intent(in) :: omega(:)
    class(*), intent(in) :: a, b
    type(quadrec_complex_result) :: r(size(omega))
    type(c_complex_result) :: answers(size(omega))
    integer(c_int) :: status

    status = c_integrate_complex_wave_many(c_funloc(call_complex), c_loc(work), &
                wave, omega, size(r, kind=c_size_t), as_real(a), as_real(b), work%options, answers)
    r = complex_from_c(answers)
  end function waves

  recursive type(quadrec_complex_result) function against_powers(work, weight, a, b) result(r)
    type(job), intent(in), target :: work
    type(quadrec_end_powers), intent(in) :: weight
    class(*), intent(in) :: a, b

    r = complex_from_c(c_integrate_complex_end_powers(c_funloc(call_complex), c_loc(work), powers_to_c(weight), &
                                                      as_real(a), as_real(b), work%options))
  end function against_powers
end module quadrec_weighted_complex
