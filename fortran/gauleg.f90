! The n-point Gauss-Legendre rule on [x1, x2]. Working in quadruple precision makes the rule on [-1, 1]
! correctly rounded, and so equal to that of any other program that rounds it correctly.
subroutine gauleg(x1, x2, x, w, n)
  use, intrinsic :: iso_fortran_env, only: real64, real128
  implicit none
  real(real64), intent(in) :: x1, x2
  integer, intent(in) :: n
  real(real64), intent(out) :: x(n), w(n)

  real(real64), parameter :: pi = acos(-1.0_real64)
  integer, parameter :: newton_steps = 7  ! each doubles the digits, and the first guess has two
  real(real128) :: root, height, slope
  real(real64) :: centre, radius
  integer :: i, step

  centre = (x2 + x1)/2
  radius = (x2 - x1)/2
  do i = 1, (n + 1)/2
    root = 0
    if (2*i /= n + 1) root = real(cos(pi*(4*i - 1)/(4*n + 2)), real128)
    do step = 1, newton_steps
      call legendre(root, height, slope)
      root = root - height/slope
    end do
    x(i) = centre - radius*real(root, real64)
    x(n + 1 - i) = centre + radius*real(root, real64)
    w(i) = radius*real(2/((1 - root**2)*slope**2), real64)
    w(n + 1 - i) = w(i)
  end do

contains

  ! P_n and its derivative at t, each from the degree before.
  pure subroutine legendre(t, p, derivative)
    real(real128), intent(in) :: t
    real(real128), intent(out) :: p, derivative
    real(real128) :: lower
    integer :: degree

    p = 1
    derivative = 0
    do degree = 1, n
      lower = p
      p = t*lower + (t*t - 1)*derivative/degree
      derivative = degree*lower + t*derivative
    end do
  end subroutine legendre
end subroutine gauleg
