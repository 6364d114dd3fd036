! The Bloch-Gruneisen law for the resistivity of a metal, and its least-squares fit:
!
!   rho(T) = rho0 + A J(z, n)/z**n,   z = theta/T,   J = integral from 0 to z of x**n/(4 sinh(x/2)**2) dx.
!
! The parameters are rho0, A, the Debye temperature theta and the power n. Each step of the fit takes J hundreds of times.
module resistivity_model
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use quadrec
  implicit none
  private
  public :: method, from_nothing, from_last_mesh, by_rule, member, made_rule
  public :: temperatures, truth, guess, noise, tolerance, measured, resistivities, fitted

  integer, private :: row
  integer, parameter :: rows = 100
  real(real64), parameter :: temperatures(rows) = [(10*30**((row - 1d0)/(rows - 1)), row=1, rows)]  ! 10 K to 300 K
  real(real64), parameter :: truth(4) = [0.02d0, 8d0, 343d0, 4.6d0], guess(4) = [0.05d0, 4d0, 200d0, 3.2d0]
  real(real64), parameter :: noise = 0.005d0  ! of each measurement, relative
  real(real64), parameter :: tolerance = 1d-10  ! far below the step of the finite differences

  ! A way to take the integral.
  type, abstract :: method
    integer(int64) :: integrals = 0, calls = 0
  contains
    procedure(integration), deferred :: integral
  end type method

  abstract interface
    type(quadrec_result) function integration(self, p)
      import
      class(method), intent(inout) :: self
      real(real64), intent(in) :: p(:)
    end function integration
  end interface

  type, extends(method) :: from_nothing
    real(real64) :: rel_tol = tolerance
  contains
    procedure :: integral => plain_integral
  end type from_nothing

  type, extends(method) :: from_last_mesh
    type(quadrec_integrator) :: integrator
  contains
    procedure :: integral => warm_integral
  end type from_last_mesh

  type, extends(method) :: by_rule
    type(quadrec_rule) :: rule
  contains
    procedure :: integral => tailored_integral
  end type by_rule

contains

  ! With x = z u, every integral runs from 0 to 1, as a rule needs. p holds z and n, and the integral is J/z**n.
  pure real(real64) function member(u, p)
    real(real64), intent(in) :: u, p(:)
    member = p(1)*u**p(2)/(2*sinh(p(1)*u/2))**2
  end function member

  type(quadrec_result) function plain_integral(self, p)
    class(from_nothing), intent(inout) :: self
    real(real64), intent(in) :: p(:)
    plain_integral = integrate(member, p, 0, 1, rel_tol=self%rel_tol)
  end function plain_integral

  type(quadrec_result) function warm_integral(self, p)
    class(from_last_mesh), intent(inout) :: self
    real(real64), intent(in) :: p(:)
    warm_integral = self%integrator%integrate(member, p, 0, 1, rel_tol=tolerance)
  end function warm_integral

  ! For theta from 150 K to 450 K, and n from 3 to 5.5. Should the fit stray beyond them, the rule calls `integrate`.
  type(quadrec_rule) function made_rule()
    made_rule = tailored_rule(member, 0, 1, lower=[0.5d0, 3d0], upper=[45d0, 5.5d0], rel_tol=tolerance)
  end function made_rule

  type(quadrec_result) function tailored_integral(self, p)
    class(by_rule), intent(inout) :: self
    real(real64), intent(in) :: p(:)
    tailored_integral = self%rule%integrate(member, p)
  end function tailored_integral

  function resistivities(way, parameters) result(rho)
    class(method), intent(inout) :: way
    real(real64), intent(in) :: parameters(4)
    real(real64) :: rho(rows)
    type(quadrec_result) :: r
    integer :: i

    do i = 1, rows
      r = way%integral([parameters(3)/temperatures(i), parameters(4)])
      if (.not. r%converged()) error stop r%message()
      way%integrals = way%integrals + 1
      way%calls = way%calls + r%evaluations
      rho(i) = parameters(1) + parameters(2)*r%value
    end do
  end function resistivities

  ! Made-up data: the law, with uniform noise from Park and Miller's generator.
  function measured() result(rho)
    real(real64) :: rho(rows)
    integer(int64), parameter :: multiplier = 16807, modulus = 2147483647
    integer(int64) :: state
    type(from_nothing) :: way
    integer :: i

    rho = resistivities(way, truth)
    state = 20240229
    do i = 1, rows
      state = mod(multiplier*state, modulus)
      rho(i) = rho(i)*(1 + noise*sqrt(3d0)*(2*real(state, real64)/modulus - 1))
    end do
  end function measured

  ! Levenberg and Marquardt's method on the logarithms of the parameters and of the data, with forward differences.
  function fitted(way, rho) result(parameters)
    class(method), intent(inout) :: way
    real(real64), intent(in) :: rho(rows)
    real(real64) :: parameters(4)
    real(real64), parameter :: nudge = 1d-5, small_step = 1d-5  ! both about the square root of the tolerance
    real(real64) :: misfit(rows), trial(rows), jacobian(rows, 4), nudged(4), step(4), damping
    integer :: k

    parameters = guess
    misfit = log(resistivities(way, parameters)/rho)
    damping = 1
    do
      do k = 1, 4
        nudged = parameters
        nudged(k) = nudged(k)*exp(nudge)
        jacobian(:, k) = (log(resistivities(way, nudged)/rho) - misfit)/nudge
      end do
      do
        step = -solved(matmul(transpose(jacobian), jacobian), damping, matmul(misfit, jacobian))
        if (.not. any(abs(step) > small_step)) return
        trial = log(resistivities(way, parameters*exp(step))/rho)
        if (norm2(trial) < norm2(misfit)) exit
        damping = 10*damping
      end do
      parameters = parameters*exp(step)
      misfit = trial
      damping = damping/3
    end do
  end function fitted

  ! Solves (normal + damping I) x = right by Gauss-Jordan. The matrix is positive definite, so it needs no pivoting.
  pure function solved(normal, damping, right) result(x)
    real(real64), intent(in) :: normal(4, 4), damping, right(4)
    real(real64) :: x(4), table(4, 5)
    integer :: i, k

    table = reshape([normal, right], shape(table))
    do k = 1, 4
      table(k, k) = table(k, k) + damping
    end do
    do k = 1, 4
      table(k, :) = table(k, :)/table(k, k)
      do i = 1, 4
        if (i /= k) table(i, :) = table(i, :) - table(i, k)*table(k, :)
      end do
    end do
    x = table(:, 5)
  end function solved
end module resistivity_model
