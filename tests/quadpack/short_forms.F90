! Burkardt's argument lists, through the include file of the library under test.
module short_forms
  implicit none
#ifdef IN_DOUBLE
  integer, parameter :: wp = kind(1d0)
  include 'quadrec/quadpack_short_d.inc'
#else
  integer, parameter :: wp = kind(1.0)
  include 'quadrec/quadpack_short.inc'
#endif
contains
  real(wp) function decay(x)
    real(wp), intent(in) :: x
    decay = exp(-x)
  end function decay

  real(wp) function one(x)
    real(wp), intent(in) :: x
    one = 1 + 0*x
  end function one

  real(wp) function cusp(x)
    real(wp), intent(in) :: x
    cusp = sqrt(abs(x - 1))
  end function cusp
end module short_forms

program short_forms_test
  use short_forms
  implicit none
  real(wp), parameter :: o = 0, i = 1, tol = sqrt(epsilon(i)), part = 1 - exp(-i)
  real(wp) :: r, e, points(3), resabs, resasc
  integer :: n, ier

  call qng(decay, o, i, o, tol, r, e, n, ier)
  call expect('qng', part)
  call qag(decay, o, i, o, tol, 6, r, e, n, ier)
  call expect('qag', part)
  if (n /= 61) error stop 'the key was lost'
  call qags(cusp, o, i, o, tol, r, e, n, ier)
  call expect('qags', 2*i/3)
  call qagi(decay, o, 1, o, tol, r, e, n, ier)
  call expect('qagi', i)
  points = 1
  call qagp(cusp, o, 5*i, 3, points, o, tol, r, e, n, ier)
  call expect('qagp', 6*i)
  call qawo(one, o, i, 20*i, 1, o, tol, r, e, n, ier)
  call expect('qawo', sin(20*i)/20)
  call qawf(decay, o, 3*i, 2, tol, r, e, n, ier)
  call expect('qawf', 3*i/10)
  call qaws(one, o, i, -i/2, o, 2, o, tol, r, e, n, ier)
  call expect('qaws', -4*i)
  call qawc(one, o, 3*i, i, o, tol, r, e, n, ier)
  call expect('qawc', log(2*i))
  call qk21(decay, o, i, r, e, resabs, resasc)
  call expect('qk21', part)
  call qags(decay, o, i, o, 8*epsilon(i), r, e, n, ier)
  call expect('a fine tolerance', part)
  call qag(decay, o, i, o, 8*epsilon(i), 3, r, e, n, ier)
  call expect('a fine qag', part)
  call qagp(decay, o, i, 3, points/2, o, 8*epsilon(i), r, e, n, ier)
  call expect('a fine qagp', part)
  call qawc(one, o, 3*i, i, o, 8*epsilon(i), r, e, n, ier)
  call expect('a fine qawc', log(2*i))
  call qagi(decay, o, 1, o, o, r, e, n, ier)
  if (ier /= 2 .or. abs(r - 1) > 50*epsilon(i)) error stop 'tolerances of zero were refused'
  call qaws(one, o, i, -i/2, o, 1, o, o, r, e, n, ier)
  if (ier == 6 .or. abs(r - 2) > 50*epsilon(i)) error stop 'qaws refused tolerances of zero'
  call qng(decay, o, i, o, epsilon(i), r, e, n, ier)
  if (ier /= 1 .or. abs(r - part) > 50*epsilon(i)) error stop 'qng refused a fine tolerance'
  call qags(one, o, i, -i, -i, r, e, n, ier)
  if (ier /= 6) error stop 'a negative tolerance was taken'
contains
  subroutine expect(name, exact)
    character(*), intent(in) :: name
    real(wp), intent(in) :: exact
    if (ier == 0 .and. n > 0 .and. abs(r - exact) <= tol*max(i, abs(exact))) return
    print *, name, r, exact, ier
    error stop 1
  end subroutine expect
end program short_forms_test
