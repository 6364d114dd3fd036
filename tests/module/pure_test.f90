! Integrals in pure code. It is built with and without optimisation, which may merge or drop calls of pure functions.
module pure_callers
  use, intrinsic :: iso_fortran_env, only: real64
  use quadrec
  implicit none

  type, extends(quadrec_integrand) :: power
    real(real64) :: exponent
  contains
    procedure :: evaluate => evaluate_power
  end type power

  type, extends(quadrec_complex_integrand) :: phase
    real(real64), allocatable :: omega(:)
  contains
    procedure :: evaluate => evaluate_phase
  end type phase

  real(real64) :: rate = 1

contains

  pure real(real64) function evaluate_power(self, x)
    class(power), intent(in) :: self
    real(real64), intent(in) :: x
    evaluate_power = x**self%exponent
  end function evaluate_power

  pure complex(real64) function evaluate_phase(self, x)
    class(phase), intent(in) :: self
    real(real64), intent(in) :: x
    evaluate_phase = exp(cmplx(-x, sum(self%omega)*x, real64))
  end function evaluate_phase

  pure real(real64) function decay(x)
    real(real64), intent(in) :: x
    decay = exp(-rate*x)
  end function decay

  pure complex(real64) function turning(x)
    real(real64), intent(in) :: x
    turning = exp(cmplx(0, x, real64))
  end function turning

  pure complex(real64) function spiral(x, p)
    real(real64), intent(in) :: x, p(:)
    spiral = exp(-cmplx(p(1), p(2), real64)*x)
  end function spiral

  pure real(real64) function euler(x, p)
    real(real64), intent(in) :: x, p(:)
    euler = x**(p(1) - 1)*exp(-x)
  end function euler

  elemental real(real64) function gamma_of(s)
    real(real64), intent(in) :: s
    type(quadrec_result) :: r
    r = integrate_pure(euler, [s], 0, quadrec_infinity, rel_tol=1d-11, break_points=[1.0])
    gamma_of = merge(r%value, 0d0, r%converged())
  end function gamma_of

  ! 1/(1 + x), by an integral inside the integrand.
  pure real(real64) function slice(x)
    real(real64), intent(in) :: x
    type(quadrec_result) :: r
    r = integrate_pure(power(x), 0, 1)
    slice = r%value
  end function slice

  pure function verdict(a) result(text)
    real(real64), intent(in) :: a
    character(200) :: text
    type(quadrec_result) :: r
    type(quadrec_complex_result) :: z
    r = integrate_pure(decay, 0, 1, abs_tol=a)
    z = integrate_pure(turning, 0, 1, abs_tol=a)
    text = r%message()//'; '//z%message()//'; '//quadrec_status_message(quadrec_converged)
  end function verdict

  pure real(real64) function median(table)
    type(quadrec_antiderivative), intent(in) :: table
    type(quadrec_result) :: whole
    whole = table%result()
    median = table%inverse(whole%value/2) + table%at(1d0) - table%between(0d0, 1d0)
  end function median
end module pure_callers

program pure_test
  use checks
  use pure_callers
  implicit none
  integer, parameter :: n = 12
  real(real64) :: s(n), values(n), p(1)
  type(quadrec_result) :: r(n)
  type(quadrec_complex_result) :: z(n)
  type(power) :: f
  integer :: i

  s = [(0.5d0*i, i=1, n)]
  call check('elemental', all(abs(gamma_of(s)/gamma(s) - 1) < 1d-10))
  do concurrent(i=1:n)
    r(i) = integrate_pure(power(s(i)), 0, 1)
    z(i) = integrate_pure(spiral, [1d0, s(i)], 0, quadrec_infinity)
  end do
  call check_near('do concurrent', r, 1/(1 + s))
  call check_near('do concurrent, complex', z, 1/cmplx(1, s, real64))
  call check_near('a complex object', integrate_pure(phase([1d0, 2d0]), 0, quadrec_infinity), 1/(1d0, -3d0))
  call check_near('a complex function', integrate_pure(turning, 0, pi), (0d0, 2d0))
  call check_near('nested', integrate_pure(slice, 0, 1), log(2d0))

  ! In each loop the arguments keep their addresses, and only what they point to changes.
  do i = 1, n
    rate = s(i)
    r(i) = integrate_pure(decay, 0, quadrec_infinity)
  end do
  call check_near('a module variable changes', r, 1/s)
  do i = 1, n
    f%exponent = s(i)
    r(i) = integrate_pure(f, 0, 1)
  end do
  call check_near('the object changes', r, 1/(1 + s))
  do i = 1, n
    p = s(i)
    r(i) = integrate_pure(euler, p, 0, quadrec_infinity)
  end do
  call check_near('p changes', r, gamma(s))

  !$omp parallel do num_threads(4)
  do i = 1, n
    values(i) = gamma_of(s(i))
  end do
  call check('threads', all(values == gamma_of(s)))

  r(1) = integrate_pure(euler, [0.5d0], 0, 9, 1d-9, 1d-6, 5000, [2d0], 0.1d0, .false.)
  r(2) = integrate(euler, [0.5d0], 0, 9, abs_tol=1d-9, rel_tol=1d-6, max_evaluations=5000, break_points=[2d0], &
                   resolution=0.1d0, explore=.false.)
  call check('the options of integrate', r(1)%value == r(2)%value .and. r(1)%evaluations == r(2)%evaluations)

  call check('messages', verdict(0d0) == 'converged; converged; converged')
  call check('messages of a refusal', index(verdict(-1d0), 'abs_tol') == 1 .and. index(verdict(-1d0), '; abs_tol') > 0)
  rate = 1
  call check('an antiderivative', abs(median(antiderivative(decay, 0, quadrec_infinity)) - log(2d0)) < 1d-9)
end program pure_test
