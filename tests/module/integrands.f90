module integrands
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use, intrinsic :: iso_fortran_env, only: real64
  use quadrec
  implicit none

  real(real64), parameter :: pi = acos(-1.0_real64), zero = 0, one = 1
  integer(c_int), target :: enough = 0
  integer :: calls = 0

  type, extends(quadrec_integrand) :: power
    real(real64) :: exponent
  contains
    procedure :: evaluate => evaluate_power
  end type power

  type, extends(quadrec_integrand) :: shared_case
    integer(c_int) :: which
  contains
    procedure :: evaluate => evaluate_shared
  end type shared_case

  type, extends(quadrec_integrand_nd) :: scaled_product
    real(real64) :: scale
  contains
    procedure :: evaluate => evaluate_product
  end type scaled_product

  interface
    real(c_double) function parity_f(which, x) bind(c, name='parity_f_')
      import :: c_double, c_int
      integer(c_int), intent(in) :: which
      real(c_double), intent(in) :: x
    end function parity_f

    subroutine parity_expected(which, expected) bind(c, name='parity_expected_')
      import :: c_double, c_int
      integer(c_int), intent(in) :: which
      real(c_double), intent(out) :: expected(6)
    end subroutine parity_expected
  end interface

contains

  real(real64) function evaluate_power(self, x)
    class(power), intent(in) :: self
    real(real64), intent(in) :: x
    evaluate_power = x**self%exponent
  end function evaluate_power

  real(real64) function evaluate_shared(self, x)
    class(shared_case), intent(in) :: self
    real(real64), intent(in) :: x
    evaluate_shared = parity_f(self%which, x)
  end function evaluate_shared

  real(real64) function evaluate_product(self, x)
    class(scaled_product), intent(in) :: self
    real(real64), intent(in) :: x(:)
    evaluate_product = self%scale*product(x)
  end function evaluate_product

  real(real64) function slice(x)
    real(real64), intent(in) :: x
    type(quadrec_result) :: r
    r = integrate(power(x), zero, one)
    slice = r%value
  end function slice

  real(real64) function lorentz(x)
    real(real64), intent(in) :: x
    lorentz = 1/(1 + x*x)
  end function lorentz

  subroutine lorentz_batch(x, y)
    real(real64), intent(in) :: x(:)
    real(real64), intent(out) :: y(:)
    y = 1/(1 + x*x)
  end subroutine lorentz_batch

  ! With debye_n, the parts of 1 + 1/(1 - iw): a Kramers-Kronig pair.
  real(real64) function debye_k(w)
    real(real64), intent(in) :: w
    debye_k = w*lorentz(w)
  end function debye_k

  real(real64) function debye_n(w)
    real(real64), intent(in) :: w
    debye_n = 1 + lorentz(w)
  end function debye_n

  real(real64) function spike(x)
    real(real64), intent(in) :: x
    spike = 1 + 1e6_real64*exp(-1e12_real64*(x - 0.3_real64)**2)
  end function spike

  real(real64) function gives_up(x)
    real(real64), intent(in) :: x
    calls = calls + 1
    if (calls == 100) enough = 1
    gives_up = sin(1e4_real64*x)
  end function gives_up

  real(real64) function rest_2d(x)
    real(real64), intent(in) :: x
    rest_2d = 1 - x
  end function rest_2d

  real(real64) function rest_3d(x, y)
    real(real64), intent(in) :: x, y
    rest_3d = 1 - x - y
  end function rest_3d

  real(real64) function sum_3d(x, y, z)
    real(real64), intent(in) :: x, y, z
    sum_3d = x + 2*y + 4*z
  end function sum_3d

  type(quadrec_result) function power_task(i)
    integer, intent(in) :: i
    power_task = integrate(power(real(i, real64)), zero, one)
  end function power_task

  logical function only_ten(done, total)
    integer, intent(in) :: done, total
    only_ten = done < min(10, total)
  end function only_ten
end module integrands
