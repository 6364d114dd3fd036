! Other types of integrand, other kinds of argument, and weights.
module typed_integrands
  use, intrinsic :: iso_fortran_env, only: real32, real64, real128
  use quadrec
  implicit none

  type, extends(quadrec_complex_integrand) :: spiral
    real(real64) :: omega
  contains
    procedure :: evaluate
  end type spiral

contains

  complex(real64) function evaluate(self, x)
    class(spiral), intent(in) :: self
    real(real64), intent(in) :: x
    evaluate = exp(cmplx(-x, self%omega*x, real64))
  end function evaluate

  complex(real64) function turning(x)
    real(real64), intent(in) :: x
    turning = exp(cmplx(0, x, real64))
  end function turning

  complex(real64) function causal(x)
    real(real64), intent(in) :: x
    causal = 1/cmplx(x, 1, real64)
  end function causal

  real(real32) function single(x)
    real(real32), intent(in) :: x
    single = 1/sqrt(x)
  end function single

  real(real128) function quad(x)
    real(real128), intent(in) :: x
    quad = 4/(1 + x*x)
  end function quad

  real(real64) function falling(x)
    real(real64), intent(in) :: x
    falling = exp(-x)
  end function falling

  real(real64) function square(x)
    real(real64), intent(in) :: x
    square = x*x
  end function square

  real(real64) function bell(x)
    real(real64), intent(in) :: x(:)
    bell = exp(-sum(x**2))
  end function bell

  real(real64) function faint_bell(x)
    real(real64), intent(in) :: x(:)
    faint_bell = -1295 - sum(x**2)
  end function faint_bell

  subroutine powers(x, y)
    real(real64), intent(in) :: x
    real(real64), intent(out) :: y(:)
    integer :: k
    y = [(x**k, k=1, size(y))]
  end subroutine powers

  subroutine check(what, holds)
    character(*), intent(in) :: what
    logical, intent(in) :: holds
    if (.not. holds) error stop what
  end subroutine check
end module typed_integrands

program types_test
  use, intrinsic :: iso_fortran_env, only: int64
  use typed_integrands
  implicit none
  type(quadrec_result) :: r, many(2)
  type(quadrec_complex_result) :: z, zs(2)
  type(quadrec_quad_result) :: q
  type(quadrec_vector_result) :: v
  type(quadrec_complex_vector_result) :: w
  real(real64), parameter :: poles(2) = [1.25_real64, 3.0_real64]
  integer :: k, wrong

  r = integrate(square, 0, 1, rel_tol=1e-8, max_evaluations=100_int64)
  call check('plain numbers', r%converged() .and. abs(3*r%value - 1) < 1e-8)
  r = integrate(square, 'zero', 1)
  call check('no number', r%status == quadrec_invalid_argument)
  r = integrate(single, 0, 1.0)
  call check('real32', r%converged() .and. abs(r%value - 2) < 2e-5)
  q = integrate(quad, 0, 1, break_points=[1/3.0_real128])
  call check('real128', q%converged() .and. abs(q%value - 3.14159265358979323846264338327950288_real128) < 4e-22_real128)
  z = integrate(turning, 0, 2)
  call check('complex', z%converged() .and. abs(z%value - cmplx(sin(2d0), 1 - cos(2d0), real64)) < 1e-10)
  z = integrate(spiral(3), 0, quadrec_infinity)
  call check('complex object', z%message() == 'converged' .and. abs(z%value - cmplx(1, 3, real64)/10) < 1e-10)
  v = integrate_vector(powers, 7, 0, 1)
  call check('vector', v%converged() .and. all(abs(v%value*[(k + 1, k=1, 7)] - 1) < 1e-10) .and. v%evaluations == 23)
  v = integrate_vector(powers, -1, 0, 1)
  call check('negative length', v%status == quadrec_invalid_argument)

  r = integrate_weighted(falling, quadrec_cosine(2), 0, quadrec_infinity)
  call check('cosine', r%converged() .and. abs(5*r%value - 1) < 1e-10)
  many = integrate_weighted(falling, [quadrec_sine(1), quadrec_sine(1000)], 0, quadrec_infinity)
  call check('sines', all(many%converged()) .and. all(abs(many%value*[2d0, 1000.001d0] - 1) < 1e-10))
  zs = integrate_weighted(falling, [quadrec_fourier(3), quadrec_fourier(-3)], 0, quadrec_infinity)
  call check('fourier', all(abs(zs%value - [cmplx(1, 3, real64), cmplx(1, -3, real64)]/10) < 1e-10))
  r = integrate_weighted(square, quadrec_end_powers(alpha=-0.5, log_a=.true.), 0, 1)
  call check('end powers', r%converged() .and. abs(r%value + 0.16d0) < 1e-11)

  ! spiral(3) is exp(-(1 - 3i) x).
  z = integrate_weighted(spiral(3), quadrec_fourier(-3), 0, quadrec_infinity)
  call check('complex, fourier', z%converged() .and. abs(z%value - 1) < 1e-10)
  z = integrate_weighted(spiral(3), quadrec_cosine(2), 0, quadrec_infinity)
  call check('complex, cosine', z%converged() .and. abs(z%value - (1d0, -3d0)/((1d0, -3d0)**2 + 4)) < 1e-10)
  zs = integrate_weighted(spiral(3), [quadrec_sine(1), quadrec_sine(50)], 0, quadrec_infinity)
  call check('complex, sines', all(abs(zs%value - [1, 50]/((1d0, -3d0)**2 + [1, 2500])) < 1e-10))
  z = integrate_weighted(turning, quadrec_end_powers(-0.5, -0.5), -1, 1)
  call check('complex, end powers', z%converged() .and. abs(z%value - acos(-1d0)*bessel_j0(1d0)) < 1e-10)
  v = integrate_weighted_vector(powers, 7, quadrec_end_powers(log_a=.true.), 0, 1)
  call check('vector, end powers', v%converged() .and. all(abs(v%value*[((k + 1)**2, k=1, 7)] + 1) < 1e-9))
  v = integrate_weighted_vector(powers, 1, quadrec_cosine(1), 0, 1)
  call check('vector, cosine', v%converged() .and. abs(v%value(1) - (cos(1d0) + sin(1d0) - 1)) < 1e-10)
  v = integrate_weighted_vector(powers, 1, quadrec_sine(1), 0, 1)
  call check('vector, sine', v%converged() .and. abs(v%value(1) - (sin(1d0) - cos(1d0))) < 1e-10)
  w = integrate_weighted_vector(powers, 2, quadrec_fourier(acos(-1d0)), -1, 1)
  call check('vector, fourier', w%converged() .and. all(abs(w%value - [(0d0, 2d0), (-4d0, 0d0)]/acos(-1d0)**[1, 2]) < 1e-10))
  w = integrate_weighted_vector(powers, -2, quadrec_fourier(1), -1, 1)
  call check('negative length, fourier', w%status == quadrec_invalid_argument)

  z = integrate_weighted(spiral(2), quadrec_bessel_j(0, 3), 0, quadrec_infinity)
  call check('complex, Bessel', z%converged() .and. abs(z%value - 1/sqrt((1d0, -2d0)**2 + 9)) < 1e-10)
  zs = integrate_weighted(spiral(0), [quadrec_spherical_bessel(0, 1), quadrec_spherical_bessel(0, 50)], 0, quadrec_infinity)
  call check('complex, spherical', all(abs(zs%value - atan([1d0, 50d0])/[1, 50]) < 1e-10))
  r = integrate_weighted(square, quadrec_bessel_j(1, 100), 0, 1)
  call check('Bessel', r%converged() .and. abs(r%value - bessel_jn(2, 100d0)/100) < 1e-13)
  many = integrate_weighted(square, [quadrec_bessel_j(1, 2), quadrec_bessel_j(-1, 2)], 0, 1)
  call check('Bessels', abs(many(1)%value - bessel_jn(2, 2d0)/2) < 1e-10 .and. many(2)%status == quadrec_invalid_argument)
  ! 2i Si(1)
  z = principal_value(turning, -1, 1, 0)
  zs = principal_value(turning, -1, 1, [0d0, 1d0])
  call check('complex, pole', abs(z%value - (0d0, 1.892166140734366d0)) < 1e-10 .and. abs(zs(1)%value - z%value) < 1e-10)
  call check('complex, pole on a limit', zs(2)%status == quadrec_pole_on_limit)
  z = hilbert(causal, 2)
  call check('complex, Hilbert', z%converged() .and. abs(z%value - (0d0, -1d0)*causal(2d0)) < 1e-10)

  many = principal_value(square, 1, 2, poles)
  call check('poles', all(abs(many%value - (1.5d0 + poles + poles**2*log(abs((2 - poles)/(1 - poles))))) < 1e-9))

  r = integrate_box(bell, [(0d0, k=1, 6)], [(quadrec_infinity, k=1, 6)])
  call check('box', r%converged() .and. abs(r%value*64/acos(-1d0)**3 - 1) < 1e-10)
  r = integrate_box(bell, [(0d0, k=1, 33)], [(1d0, k=1, 33)])
  call check('33 dimensions', r%status == quadrec_too_many_dimensions)
  r = integrate_box_log(faint_bell, [(0d0, k=1, 12)], [(quadrec_infinity, k=1, 12)], rel_tol=1e-6)
  call check('box by logarithm', r%converged() .and. abs(r%value + 1295 - log(acos(-1d0)**6/4096)) < 1e-6)
  r = integrate_box_log(faint_bell, [0d0, 1d0], [1d0, 0d0])
  call check('reversed box by logarithm', r%status == quadrec_invalid_argument .and. index(r%message(), 'low') > 0)
  ! k = omega**(-1/2) has n - 1 = k.
  many = spectrum_n_from_k_at([1d6, 1d-6, 1d0, 1d0], [1d3, 1d-3, 1d0, 1d0], [1d0, 4d0], axis=quadrec_wavelength, &
                              below=quadrec_conductor, interpolation=quadrec_power_law, tidy=.true., &
                              anchor=quadrec_anchor(1, 2))
  call check('spectrum', all(many%converged()) .and. all(abs(many%value - [2, 3]) < 1e-3))

  wrong = 0
  !$omp parallel do num_threads(4) private(r) reduction(+:wrong)
  do k = 1, 400000
    r%status = mod(k, 2)*quadrec_divergent
    if ((r%message() == 'converged') .neqv. r%converged()) wrong = wrong + 1
    if (len(r%message()) /= merge(9, 31, r%converged())) wrong = wrong + 1
  end do
  call check('messages from threads', wrong == 0)
end program types_test
