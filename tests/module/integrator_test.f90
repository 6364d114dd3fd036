! Integrals that start from the mesh of the one before.
module peaks
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use quadrec
  implicit none

  type, extends(quadrec_stateful_integrand) :: counted_peak
    real(real64) :: width
    integer(int64) :: calls = 0
  contains
    procedure :: evaluate
  end type counted_peak

contains

  ! Its integral from a to b is `area(p(1), a, b)`.
  real(real64) function peak(x, p)
    real(real64), intent(in) :: x, p(:)
    peak = p(1)/(p(1)**2 + x**2)
  end function peak

  elemental real(real64) function area(width, a, b)
    real(real64), intent(in) :: width, a, b
    area = atan(b/width) - atan(a/width)
  end function area

  real(real64) function evaluate(self, x)
    class(counted_peak), intent(inout) :: self
    real(real64), intent(in) :: x
    self%calls = self%calls + 1
    evaluate = peak(x, [self%width])
  end function evaluate

  complex(real64) function pole(x, p)
    real(real64), intent(in) :: x, p(:)
    pole = 1/cmplx(x, p(1), real64)
  end function pole

  subroutine peak_batch(x, p, y)
    real(real64), intent(in) :: x(:), p(:)
    real(real64), intent(out) :: y(:)
    y = p(1)/(p(1)**2 + x**2)
  end subroutine peak_batch
end module peaks

program integrator_test
  use checks
  use peaks
  implicit none
  integer, parameter :: n = 20
  real(real64), parameter :: a = -1, b = 2
  real(real64) :: widths(n)
  type(quadrec_result) :: warm(n), cold(n), r(3)
  type(quadrec_complex_result) :: z(n)
  type(quadrec_integrator) :: integral, copy, fresh
  type(counted_peak) :: counted
  integer :: i

  widths = [(0.01d0 + 1d-5*i, i=1, n)]
  do i = 1, n
    cold(i) = integrate(peak, widths(i:i), a, b)
    warm(i) = integral%integrate(peak, widths(i:i), a, b)
  end do
  call check_near('a walk', warm, area(widths, a, b))
  call check('it saves calls', sum(warm%evaluations) < sum(cold%evaluations))

  copy = integral
  r(1) = integral%integrate(peak, widths(:1), a, b)
  call integral%forget()
  r(2) = copy%integrate(peak, widths(:1), a, b)
  call check('a copy has a mesh of its own', r(2)%evaluations == r(1)%evaluations .and. r(2)%value == r(1)%value)
  r(3) = integral%integrate(peak, widths(:1), a, b)
  call check('forgetting', r(3)%evaluations == warm(1)%evaluations .and. r(3)%evaluations /= r(1)%evaluations)
  copy = fresh
  r(3) = copy%integrate(peak, widths(:1), a, b)
  call check('assigning a fresh one', r(3)%evaluations == warm(1)%evaluations)

  counted%width = 0.02d0
  r(1) = integral%integrate(counted, 3, -1, break_points=[0], rel_tol=1e-11)
  call check_near('an object, with other limits and options', r(1), area(0.02d0, 3d0, -1d0))
  call check('its count', counted%calls == r(1)%evaluations)
  r(1) = integral%integrate(counted, 0, 1, max_evaluations=-1)
  call check('a refusal', index(r(1)%message(), 'max_evaluations') == 1)

  do i = 1, n
    z(i) = integral%integrate(pole, widths(i:i), a, b)
  end do
  call check_near('complex', z, log(cmplx(b, widths, real64)) - log(cmplx(a, widths, real64)))
  !$omp parallel do num_threads(4) firstprivate(integral)
  do i = 1, n
    warm(i) = integral%integrate_batch(peak_batch, widths(i:i), a, b)
  end do
  call check_near('batches, with one for each thread', warm, area(widths, a, b))
end program integrator_test
