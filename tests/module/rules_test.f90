! Tailored rules and Gauss rules.
module rule_integrands
  use, intrinsic :: iso_c_binding, only: c_int
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use quadrec
  implicit none

  integer(c_int), target :: enough = 0

  type, extends(quadrec_family_integrand) :: scaled_euler
    real(real64) :: scale
  contains
    procedure :: evaluate => evaluate_scaled
  end type scaled_euler

  type, extends(quadrec_stateful_family_integrand) :: counted_euler
    integer(int64) :: calls = 0, patience = huge(0_int64)
  contains
    procedure :: evaluate => evaluate_counted
    procedure :: progress => watch
  end type counted_euler

contains

  ! Its integral from 0 to infinity is `exact(p)`.
  pure real(real64) function euler(x, p)
    real(real64), intent(in) :: x, p(:)
    euler = x**(p(1) - 1)*exp(-p(2)*x)
  end function euler

  pure real(real64) function exact(p)
    real(real64), intent(in) :: p(:)
    exact = gamma(p(1))/p(2)**p(1)
  end function exact

  pure complex(real64) function spiral(x, p)
    real(real64), intent(in) :: x, p(:)
    spiral = exp(-cmplx(p(1), p(2), real64)*x)
  end function spiral

  pure real(real64) function evaluate_scaled(self, x, p)
    class(scaled_euler), intent(in) :: self
    real(real64), intent(in) :: x, p(:)
    evaluate_scaled = self%scale*euler(x, p)
  end function evaluate_scaled

  real(real64) function evaluate_counted(self, x, p)
    class(counted_euler), intent(inout) :: self
    real(real64), intent(in) :: x, p(:)
    self%calls = self%calls + 1
    evaluate_counted = euler(x, p)
  end function evaluate_counted

  logical function watch(self, calls, value, error)
    class(counted_euler), intent(inout) :: self
    integer(int64), intent(in) :: calls
    real(real64), intent(in) :: value, error
    watch = calls < self%patience .or. error < -abs(value)
  end function watch

  real(real64) function gives_up(x, p)
    real(real64), intent(in) :: x, p(:)
    enough = 1
    gives_up = euler(x, p)
  end function gives_up

  real(real64) function bell(x)
    real(real64), intent(in) :: x
    bell = exp(-x**2)
  end function bell

  real(real64) function odd(x)
    real(real64), intent(in) :: x
    odd = x
  end function odd

  ! gfortran 16 can mistake a dummy procedure for an object.
  type(quadrec_result) function by_dummy(rule, f, p)
    type(quadrec_rule), intent(in) :: rule
    procedure(quadrec_function_with_p) :: f
    real(real64), intent(in) :: p(:)
    by_dummy = rule%integrate(f, p)
  end function by_dummy

  ! By the bare nodes and weights.
  pure real(real64) function summed(rule, p)
    type(quadrec_rule), intent(in) :: rule
    real(real64), intent(in) :: p(:)
    summed = 0
    if (rule%converged()) summed = sum(rule%weights()*rule%nodes()**(p(1) - 1)*exp(-p(2)*rule%nodes()))
  end function summed
end module rule_integrands

program rules_test
  use checks
  use rule_integrands
  implicit none
  real(real64), parameter :: lower(2) = [1.5d0, 1d0], upper(2) = [3, 2], inside(2) = [2.2d0, 1.3d0], infinity = quadrec_infinity

  call test_tailored()
  call test_other_integrands()
  call test_gauss()
  call test_refusals()

contains

  subroutine test_tailored()
    integer, parameter :: n = 16
    type(quadrec_rule) :: rule, copy
    type(quadrec_rule), allocatable :: rules(:)
    type(quadrec_result) :: r(n), making
    real(real64) :: p(2, n), expected(n)
    integer :: i

    copy = tailored_rule(euler, 0, infinity, lower, upper)
    allocate (rules(2), source=copy)
    copy = gauss_rule(bell, 0, 1, 2)
    rule = rules(2)
    deallocate (rules)
    making = rule%result()
    call check('made', rule%converged() .and. rule%message() == 'converged' .and. making%evaluations > rule%size())
    call check('its worst member', all(rule%worst_member() >= lower .and. rule%worst_member() <= upper))
    call check('its nodes and weights', abs(summed(rule, inside)/exact(inside) - 1) < 1d-10)

    do concurrent(i=1:n)
      p(:, i) = lower + (upper - lower)*modulo(i*[0.7549d0, 0.5698d0], 1d0)
      expected(i) = exact(p(:, i))
      r(i) = rule%integrate_pure(euler, p(:, i))
    end do
    call check_near('members, in pure code', r, expected)
    call check('most take only the nodes', 2*count(r%evaluations < 2*rule%size()) > n)
    !$omp parallel do num_threads(4)
    do i = 1, n
      r(i) = rule%integrate(euler, p(:, i))
    end do
    call check_near('members, from threads', r, expected)
    call check_near('outside the box', by_dummy(rule, euler, [0.5d0, 40d0]), exact([0.5d0, 40d0]))
    r(1) = rule%integrate(gives_up, inside, stop_flag=enough)
    call check('the stop flag', r(1)%status == quadrec_stopped .and. r(1)%evaluations == 1)
  end subroutine test_tailored

  subroutine test_other_integrands()
    type(quadrec_rule) :: rule
    type(counted_euler) :: counted
    type(quadrec_result) :: making

    rule = tailored_rule(spiral, 0, infinity, lower, upper)
    call check('complex', rule%converged())
    call check_near('a complex member', rule%integrate(spiral, inside), 1/cmplx(inside(1), inside(2), real64))
    call check_near('in pure code', rule%integrate_pure(spiral, inside), 1/cmplx(inside(1), inside(2), real64))
    rule = tailored_rule(scaled_euler(3), 0, infinity, lower, upper, break_points=[1.0])
    call check_near('an object', rule%integrate(scaled_euler(3), inside), 3*exact(inside))
    call check_near('an object, in pure code', rule%integrate_pure(scaled_euler(3), inside), 3*exact(inside))
    counted%patience = 1000
    rule = tailored_rule(counted, 0, infinity, lower, upper)
    making = rule%result()
    call check('progress', making%status == quadrec_stopped .and. making%evaluations == counted%calls .and. rule%size() == 0)
    call check_near('a failed rule still integrates', rule%integrate(counted, inside), exact(inside))
  end subroutine test_other_integrands

  subroutine test_gauss()
    type(quadrec_rule) :: rule
    type(quadrec_result) :: making

    rule = gauss_rule(bell, -infinity, infinity, 3)
    call check('Hermite', rule%converged() .and. all(abs(rule%nodes() - [-1, 0, 1]*sqrt(1.5d0)) < 1d-13) .and. &
               all(abs(rule%weights() - [1, 4, 1]*sqrt(pi)/6) < 1d-13))
    rule = gauss_rule(weight=euler, p=[1d0, 1d0], a=0, b=infinity, n=2)
    call check('Laguerre', rule%converged() .and. all(abs(rule%nodes() - (2 + [-1, 1]*sqrt(2d0))) < 1d-13))
    rule = gauss_rule(odd, -1, 2, 3)
    making = rule%result()
    call check('a negative weight', making%status == quadrec_negative_weight .and. size(rule%nodes()) == 0)
  end subroutine test_gauss

  subroutine check_says(opening, message)
    character(*), intent(in) :: opening, message
    call check('refusing; it says: '//message, index(message, opening) == 1)
  end subroutine check_says

  subroutine test_refusals()
    type(quadrec_rule) :: rule, unmade
    type(quadrec_result) :: r

    call check('unmade', .not. unmade%converged() .and. unmade%size() + size(unmade%weights()) == 0)
    r = unmade%integrate(euler, inside)
    call check_says('the rule was not made', r%message())
    rule = gauss_rule(bell, 0, 1, 2)
    r = rule%integrate(euler, inside)
    call check_says('the rule was not made by tailored_rule', r%message())
    rule = gauss_rule(bell, 0, 1, 0)
    call check_says('n must', rule%message())
    rule = gauss_rule(bell, 1, 1, 2)
    call check_says('a and b must differ', rule%message())
    rule = tailored_rule(euler, 0, 1, upper, lower)
    call check_says('lower and upper must', rule%message())
    rule = tailored_rule(euler, 0, 1, lower, upper, rel_tol=-1)
    r = rule%integrate(euler, inside)
    call check_says('rel_tol', r%message())
    rule = tailored_rule(euler, 0, 1, lower, upper(:1))
    call check_says('lower and upper differ', rule%message())
    rule = tailored_rule(euler, 0, 1, lower, upper, rel_tol=1d-4)
    r = rule%integrate(euler, [2d0, 1d0, 1d0])
    call check_says('p differs', r%message())
  end subroutine test_refusals
end program rules_test
