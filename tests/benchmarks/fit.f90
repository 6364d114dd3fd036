! The fit of examples/resistivity_fit.f90 by each method. Calls and CPU time are ratios to GSL's QAGS, in one run.
module by_gsl
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use quadrec, only: quadrec_result
  use resistivity_model, only: member, method, tolerance
  implicit none
  private
  public :: qags, new_qags

  integer(c_size_t), parameter :: most_intervals = 1000

  type, extends(method) :: qags
    type(c_ptr) :: workspace
  contains
    procedure :: integral
  end type qags

  type, bind(c) :: gsl_function
    type(c_funptr) :: function
    type(c_ptr) :: data
  end type gsl_function

  type, bind(c) :: counted_member
    real(c_double) :: p(2)
    integer(c_int64_t) :: calls
  end type counted_member

  interface
    type(c_ptr) function gsl_integration_workspace_alloc(intervals) bind(c)
      import
      integer(c_size_t), value :: intervals
    end function gsl_integration_workspace_alloc

    integer(c_int) function gsl_integration_qags(f, a, b, abs_tol, rel_tol, intervals, workspace, value, error) bind(c)
      import
      type(gsl_function), intent(in) :: f
      real(c_double), value :: a, b, abs_tol, rel_tol
      integer(c_size_t), value :: intervals
      type(c_ptr), value :: workspace
      real(c_double), intent(out) :: value, error
    end function gsl_integration_qags
  end interface

contains

  type(qags) function new_qags()
    new_qags = qags(workspace=gsl_integration_workspace_alloc(most_intervals))
  end function new_qags

  real(c_double) function call_member(u, data) bind(c, name='')
    real(c_double), value :: u
    type(counted_member), intent(inout) :: data
    data%calls = data%calls + 1
    call_member = member(u, data%p)
  end function call_member

  type(quadrec_result) function integral(self, p) result(r)
    class(qags), intent(inout) :: self
    real(real64), intent(in) :: p(:)
    type(counted_member), target :: data
    data = counted_member(p, 0_int64)
    r%status = gsl_integration_qags(gsl_function(c_funloc(call_member), c_loc(data)), 0d0, 1d0, 0d0, tolerance, &
                                    most_intervals, self%workspace, r%value, r%error)
    r%evaluations = data%calls
  end function integral
end module by_gsl

program fit
  use, intrinsic :: iso_fortran_env, only: real64
  use by_gsl
  use quadrec, only: quadrec_result
  use resistivity_model
  implicit none
  integer, parameter :: rounds = 15  ! the methods take turns, and each keeps its least time
  character(*), parameter :: names(5) = [character(20) :: "GSL's QAGS", 'integrate', 'an integrator', 'a tailored rule', &
                                         'making the rule']
  real(real64) :: rho(size(temperatures)), seconds(5), calls(5), integrals(5), start, finish
  type(qags) :: gsl
  type(by_rule) :: tailored
  type(quadrec_result) :: making
  integer :: round, i

  rho = measured()
  gsl = new_qags()
  seconds = huge(seconds)
  do round = 1, rounds
    call cpu_time(start)
    tailored%rule = made_rule()
    call cpu_time(finish)
    seconds(5) = min(seconds(5), finish - start)
    call measure(1, gsl)
    call measure(2, from_nothing())
    call measure(3, from_last_mesh())
    call measure(4, tailored)
  end do
  making = tailored%rule%result()
  calls(5) = real(making%evaluations, real64)

  print '(a, i0, a, i0, a, f0.1, a)', 'One fit by GSL takes ', nint(integrals(1)), ' integrals, ', nint(calls(1)), &
    ' calls and ', 1000*seconds(1), ' ms.'
  print '(a20, 2a8)', '', 'calls', 'time'
  print '(a20, 2f8.2)', (names(i), calls(i)/calls(1), seconds(i)/seconds(1), i=1, size(names))
  print '(a, i0, a, i0, a)', 'The rule has ', tailored%rule%size(), ' nodes. Beside integrate, it has paid for its time after ', &
    nint(seconds(5)/(seconds(2)/integrals(2) - seconds(4)/integrals(4))), ' integrals.'

contains

  subroutine measure(row, fresh)
    integer, intent(in) :: row
    class(method), intent(in) :: fresh
    class(method), allocatable :: way
    real(real64) :: parameters(4)

    allocate (way, source=fresh)
    call cpu_time(start)
    parameters = fitted(way, rho)
    call cpu_time(finish)
    if (any(abs(parameters/truth - 1) > 0.03d0)) error stop 'a fit is far from the truth'
    seconds(row) = min(seconds(row), finish - start)
    calls(row) = real(way%calls, real64)
    integrals(row) = real(way%integrals, real64)
  end subroutine measure
end program fit
