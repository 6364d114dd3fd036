! Every function takes parameters in p.
module parametric
  use, intrinsic :: iso_fortran_env, only: real32, real64, real128
  use quadrec
  implicit none

  type :: line
    integer :: label
    real(real64) :: centre, width
  end type line

contains

  real(real64) function decay(x, p)
    real(real64), intent(in) :: x, p(:)
    decay = p(1)*exp(-p(2)*x)
  end function decay

  real(real64) function log_decay(x, p)
    real(real64), intent(in) :: x, p(:)
    log_decay = p(1) - p(2)*x
  end function log_decay

  real(real64) function constant(x, p)
    real(real64), intent(in) :: x, p(:)
    constant = sum(p) + 0*x
  end function constant

  real(real64) function lorentz(x, p)
    real(real64), intent(in) :: x, p(:)
    lorentz = p(1)/(1 + x*x)
  end function lorentz

  real(real64) function debye_k(x, p)
    real(real64), intent(in) :: x, p(:)
    debye_k = x*lorentz(x, p)
  end function debye_k

  ! The integral of decay over its rate: nested calls must each keep their own p.
  real(real64) function over_rates(rate, p)
    real(real64), intent(in) :: rate, p(:)
    type(quadrec_result) :: r
    r = integrate(decay, [p(1), rate], 0, quadrec_infinity)
    over_rates = p(2)*r%value
  end function over_rates

  real(real32) function single(x, p)
    real(real32), intent(in) :: x, p(:)
    single = x**p(1)
  end function single

  real(real128) function quad(x, p)
    real(real128), intent(in) :: x, p(:)
    quad = p(1)*x*x
  end function quad

  complex(real64) function spiral(x, p)
    real(real64), intent(in) :: x, p(:)
    spiral = exp(-cmplx(p(1), p(2), real64)*x)
  end function spiral

  complex(real64) function causal(x, p)
    real(real64), intent(in) :: x, p(:)
    causal = 1/cmplx(x, p(1), real64)
  end function causal

  complex(real64) function pole(z, p)
    complex(real64), intent(in) :: z
    real(real64), intent(in) :: p(:)
    pole = p(1)/z
  end function pole

  subroutine decays(x, p, y)
    real(real64), intent(in) :: x, p(:)
    real(real64), intent(out) :: y(:)
    y = exp(-p*x)
  end subroutine decays

  subroutine decay_batch(x, p, y)
    real(real64), intent(in) :: x(:), p(:)
    real(real64), intent(out) :: y(:)
    y = p(1)*exp(-p(2)*x)
  end subroutine decay_batch

  real(real64) function plane(x, p)
    real(real64), intent(in) :: x(:), p(:)
    plane = dot_product(x, p)
  end function plane

  complex(real64) function complex_plane(x, p)
    real(real64), intent(in) :: x(:), p(:)
    complex_plane = cmplx(plane(x, p), 1, real64)
  end function complex_plane

  subroutine plane_batch(x, p, y)
    real(real64), intent(in) :: x(:, :), p(:)
    real(real64), intent(out) :: y(:)
    y = matmul(p, x)
  end subroutine plane_batch

  subroutine plane_terms(x, p, y)
    real(real64), intent(in) :: x(:), p(:)
    real(real64), intent(out) :: y(:)
    y = p*x
  end subroutine plane_terms

  real(real64) function radius_squared(x, y, p)
    real(real64), intent(in) :: x, y, p(:)
    radius_squared = p(2)*(x**2 + y**2)
  end function radius_squared

  real(real64) function height(x, y, z, p)
    real(real64), intent(in) :: x, y, z, p(:)
    height = p(2)*z**2 + 0*(x + y)
  end function height

  real(real64) function rim(x, p)
    real(real64), intent(in) :: x, p(:)
    rim = sqrt(max(0d0, p(1)**2 - x**2))
  end function rim

  real(real64) function roof(x, y, p)
    real(real64), intent(in) :: x, y, p(:)
    roof = p(1)*x + 0*y
  end function roof

  ! Lines that no sample would find.
  real(real64) function spectrum(x, centres)
    real(real64), intent(in) :: x, centres(:)
    spectrum = 1 + sum(exp(-((x - centres)/1d-6)**2))/1d-6
  end function spectrum
end module parametric

program parameters_test
  use checks
  use parametric
  implicit none
  real(real64), parameter :: p(2) = [3, 2], infinity = quadrec_infinity, zeros(2) = 0, ones(2) = 1
  complex(real64), parameter :: s = (3, 2)

  call test_one_dimension()
  call test_weights_and_poles()
  call test_several_dimensions()
  call test_arrays_of_any_shape()

contains

  subroutine test_one_dimension()
    type(quadrec_result) :: r
    type(quadrec_quad_result) :: q
    type(quadrec_vector_result) :: v
    type(quadrec_recursive_result) :: paper
    type(quadrec_antiderivative) :: table

    call check_near('real', integrate(decay, p, 0, infinity), 1.5d0)
    call check_near('keywords', integrate(decay, b=infinity, a=0, p=p, rel_tol=1d-11), 1.5d0)
    call check_near('nested', integrate(over_rates, p, 1, 2), 6*log(2d0))
    call check_near('complex', integrate(spiral, p, 0, infinity), 1/s)
    r = integrate(single, [2.0], 0, 3)
    call check('single', r%converged() .and. abs(r%value - 9) < 1e-4)
    q = integrate(quad, [1/3.0_real128], 0, 1)
    call check('quad', q%converged() .and. abs(9*q%value - 1) < 1e-22_real128)
    call check_near('batch', integrate_batch(decay_batch, p, 0, infinity), 1.5d0)
    call check_near('log', integrate_log(log_decay, [1d4, 2d0], 0, infinity), 1d4 - log(2d0))
    paper = integrate_recursive(decay, p, 0, 1)
    call check_near('recursive', paper%quadrec_result, 1.5d0*(1 - exp(-2d0)))
    v = integrate_vector(decays, p, 2, 0, infinity)
    call check('vector', v%converged() .and. all(abs(v%value - 1/p) <= v%errors + 1d-15) .and. all(v%errors < 1d-9))
    call check_near('cumulative', cumulative(decay, p, 0, p), 1.5d0*(1 - exp(-2*p)))
    table = antiderivative(decay, p, 0, infinity)
    call check('antiderivative', abs(table%inverse(0.75d0) - log(2d0)/2) < 1d-9)
    call check_near('circle', integrate_path(pole, p, quadrec_circle()), cmplx(0, 6*pi, real64))
    call check_near('legs', integrate_path(pole, p, [(1d0, 0d0), (0d0, 1d0)]), cmplx(0, 1.5d0*pi, real64))
  end subroutine test_one_dimension

  subroutine test_weights_and_poles()
    type(quadrec_vector_result) :: v
    type(quadrec_complex_vector_result) :: w

    call check_near('cosine', integrate_weighted(decay, p, quadrec_cosine(1), 0, infinity), 6/5d0)
    call check_near('sines', integrate_weighted(decay, p, [quadrec_sine(3), quadrec_sine(2)], 0, infinity), 3*p/(4 + p**2))
    call check_near('Fourier', integrate_weighted(decay, p, quadrec_fourier(1), 0, infinity), 3/(2d0, -1d0))
    call check_near('Bessel', integrate_weighted(decay, p, quadrec_bessel_j(0, 1), 0, infinity), 3/sqrt(5d0))
    call check_near('end powers', integrate_weighted(constant, p, quadrec_end_powers(-0.5, -0.5), 0, 1), 5*pi)
    call check_near('complex, cosine', integrate_weighted(spiral, p, quadrec_cosine(1), 0, infinity), s/(s**2 + 1))
    call check_near('complex, Fouriers', integrate_weighted(spiral, p, [quadrec_fourier(2)], 0, infinity), (1d0, 0d0)/3)
    v = integrate_weighted_vector(decays, p, 2, quadrec_sine(1), 0, infinity)
    call check('vector, sine', v%converged() .and. all(abs(v%value - 1/(1 + p**2)) < 1d-10) .and. all(v%errors < 1d-9))
    w = integrate_weighted_vector(decays, p, 2, quadrec_fourier(1), 0, infinity)
    call check('vector, Fourier', w%converged() .and. all(abs(w%value - 1/cmplx(p, -1, real64)) < 1d-10))

    call check_near('pole', principal_value(constant, p, 0, 5, 1), 5*log(4d0))
    call check_near('poles', principal_value(constant, p, 0, 7, p), 5*log((7 - p)/p))
    call check_near('Hilbert', hilbert(lorentz, p, 2), 6/5d0)
    call check_near('complex, Hilbert', hilbert(causal, p, 2), (0d0, -1d0)/(2d0, 3d0))
    call check_near('many, Hilbert', hilbert_many(lorentz, p, p), 3*p/(1 + p**2))
    call check_near('n from k', n_from_k(debye_k, p, 2), 1 + 3/5d0)
    call check_near('k from n', k_from_n(lorentz, p, 2, n_infinity=0), 6/5d0)
  end subroutine test_weights_and_poles

  subroutine test_several_dimensions()
    type(quadrec_vector_result) :: v

    call check_near('half a disc', integrate_2d(radius_squared, p, -3, 3, c=0, d_of=rim), 81*pi/2)
    call check_near('wedge', integrate_3d(height, p, 0, 1, c=0, d=1, g=0, h_of=roof), 4.5d0)
    call check_near('box', integrate_box(plane, p, zeros, ones), 2.5d0)
    call check_near('box by keywords', integrate_box(plane, p, upper=ones, lower=zeros), 2.5d0)
    call check_near('complex box', integrate_box(complex_plane, p, zeros, ones), (2.5d0, 1d0))
    call check_near('batch box', integrate_box_batch(plane_batch, p, zeros, ones), 2.5d0)
    v = integrate_box_vector(plane_terms, p, 2, zeros, ones)
    call check('vector box', v%converged() .and. all(abs(v%value - p/2) < 1d-10))
    call check_near('simplex', integrate_simplex(plane, p, reshape([0d0, 0d0, 1d0, 0d0, 0d0, 1d0], [2, 3])), 5/6d0)
    call check_near('sphere', integrate_sphere(height, p), 8*pi/3)
  end subroutine test_several_dimensions

  subroutine test_arrays_of_any_shape()
    real(real64) :: matrix(2, 2), none(0)
    type(line) :: lines(2), flanks(4)

    matrix = reshape([3, 7, 2, 7], [2, 2])
    call check_near('a row as p', integrate(decay, matrix(1, :), 0, infinity), 1.5d0)
    call check_near('an empty p', integrate(spectrum, none, 0, 1), 1d0)
    lines = [line(1, 0.3d0, 5), line(2, 0.8d0, 5)]
    flanks%centre = [lines%centre - 1d-5, lines%centre + 1d-5]
    call check_near('components as p and as break points', integrate(spectrum, lines%centre, 0, 1, break_points=flanks%centre), &
                    1 + 2*sqrt(pi))
  end subroutine test_arrays_of_any_shape
end program parameters_test
