! Arguments of any kind, and what a refusal says. It is built with floating-point traps on, and also with
! -fdefault-integer-8.
module argument_integrands
  use, intrinsic :: iso_fortran_env, only: int8, int16, int32, int64, real32, real64, real128
  use quadrec
  implicit none

contains

  real(real64) function step(x)
    real(real64), intent(in) :: x
    step = merge(1, 3, x < 1)
  end function step

  real(real128) function quad_step(x)
    real(real128), intent(in) :: x
    quad_step = merge(1, 3, x < 1)
  end function quad_step

  complex(real64) function complex_step(x)
    real(real64), intent(in) :: x
    complex_step = (0, 1)*step(x)
  end function complex_step

  subroutine steps(x, y)
    real(real64), intent(in) :: x
    real(real64), intent(out) :: y(:)
    y = step(x)
  end subroutine steps

  real(real64) function total(x)
    real(real64), intent(in) :: x(:)
    total = sum(x)
  end function total

  real(real64) function total_2d(x, y)
    real(real64), intent(in) :: x, y
    total_2d = x + y
  end function total_2d

  real(real64) function total_3d(x, y, z)
    real(real64), intent(in) :: x, y, z
    total_3d = x + y + z
  end function total_3d

  complex(real64) function same(z)
    complex(real64), intent(in) :: z
    same = z
  end function same

  type(quadrec_result) function refused_task(i)
    integer(quadrec_integer), intent(in) :: i
    refused_task = integrate(step, 0, 2, rel_tol=-i)
  end function refused_task

  logical(quadrec_logical) function never(calls, value, error)
    integer(int64), intent(in) :: calls
    real(real64), intent(in) :: value, error
    never = calls < 0 .and. value == error
  end function never

  ! As a program's own wrapper would.
  type(quadrec_result) function passing_on(break_points, explore)
    real(real64), intent(in), optional :: break_points(:)
    logical, intent(in), optional :: explore
    passing_on = integrate(step, 0, 3, break_points=break_points, explore=explore)
  end function passing_on

  ! Each of these is a dummy procedure, which gfortran 16 can mistake for an object.
  function by_dummies(f, complex_f, task) result(values)
    procedure(quadrec_function) :: f
    procedure(quadrec_complex_function) :: complex_f
    procedure(quadrec_task_function) :: task
    real(real64) :: values(4)
    type(quadrec_result) :: r(3)
    type(quadrec_complex_result) :: z
    r = [integrate(f, 0, 3), integrate_weighted(f, quadrec_cosine(0), 0, 3), sweep(task, 1)]
    z = integrate(complex_f, 0, 3)
    values = [r%value, aimag(z%value)]
  end function by_dummies

  type(quadrec_result) function sound_task(i)
    integer(quadrec_integer), intent(in) :: i
    sound_task = integrate(step, 0, 3*i)
  end function sound_task
end module argument_integrands

program arguments_test
  use argument_integrands
  use checks
  implicit none
  real(real64), parameter :: nan = transfer(int(z'7FF8000000000000', int64), 1d0), infinity = quadrec_infinity
  real(real64), parameter :: zeros(2) = 0, ones(2) = 1, rows(3) = [1, 2, 3]

  call test_kinds()
  call test_refused_options()
  call test_refused_weights_and_poles()
  call test_refused_regions()
  call test_refused_data()
  call test_other_results()

contains

  subroutine test_kinds()
    integer, parameter :: extended = selected_real_kind(18), widest = max(int64, selected_int_kind(38))
    type(quadrec_result) :: r(6), unhelped
    type(quadrec_quad_result) :: q(2)
    type(quadrec_vector_result) :: v

    call check('dummy procedures', all(abs(by_dummies(step, complex_step, sound_task) - 7) < 1d-9))
    unhelped = passing_on()
    r = [passing_on([1d0]), integrate(step, 0, 3, break_points=[1.0]), integrate(step, 0, 3, break_points=[1]), &
         integrate(step, 0, 3, break_points=[1_int32]), integrate(step, 0, 3, break_points=[1_int64]), &
         integrate(step, 0_int8, 3_int16, 0, 1d-10, 1000, [1.0])]
    call check_near('break points of any kind', r, 7d0)
    call check('each of them helps', all(r%evaluations == r(1)%evaluations) .and. r(1)%evaluations < unhelped%evaluations)
    q = [integrate(quad_step, 0, 3, break_points=[1.0_real128]), integrate(quad_step, 0, 3, break_points=[1d0])]
    call check('in quadruple precision', all(abs(q%value - 7) < 1d-25) .and. q(1)%evaluations == q(2)%evaluations)
    call check_near('limits of the rarest kinds', integrate(step, 0_widest, 3.0_extended), 7d0)
    q(1) = integrate(quad_step, 0_widest, 1.1_extended, break_points=[1])
    call check('they keep their digits', abs(q(1)%value - (3*real(1.1_extended, real128) - 2)) < 1d-25)
    call check_near('with a weight', integrate_weighted(step, quadrec_end_powers(1), 0, 3, break_points=[1.0]), 12.5d0)

    call check_near('a real budget', integrate(step, 0, 3, max_evaluations=1e6), 7d0)
    call check_near('one beyond any integer', integrate(step, 0, 3, max_evaluations=1d30), 7d0)
    call check_near('an infinite one', integrate(step, 0, 3, max_evaluations=infinity), 7d0)
    r(1) = integrate(step, 0, 3, max_evaluations=3e1)
    call check('it is a cap', r(1)%status == quadrec_budget_spent .and. r(1)%evaluations <= 30)
    v = integrate_vector(steps, 2.0, 0, 1)
    call check('a real count', v%converged() .and. size(v%value) == 2)

    r(:4) = [integrate(step, 0, 1, explore=.false.), integrate(step, 0, 1, explore=.false._int64), &
             integrate(step, 0, 1, explore=.false._int8), integrate(step, 0, 1, explore=.true.)]
    call check('logicals of any kind', all(r(:3)%evaluations == 21) .and. r(4)%evaluations > 21)
    r(:3) = spectrum_n_from_k([2d0, 1d0, 3d0], rows, tidy=.true., below=1, axis=quadrec_frequency)
    call check('the options of a spectrum', r(1)%status == quadrec_converged)
    r(1) = integrate(step, 0, 3, more=quadrec_more_options(progress=never))
    call check('the kind of a monitor', r(1)%status == quadrec_stopped)
    call check('a status of any kind', quadrec_status_message(0) == quadrec_status_message(0_int64))
  end subroutine test_kinds

  ! The message must open with the argument's name.
  impure elemental subroutine check_names(name, r)
    character(*), intent(in) :: name
    class(quadrec_result), intent(in) :: r
    call check('refusing '//name//'; it says: '//r%message(), index(r%message(), name//' ') == 1 .and. &
               any(r%status == [quadrec_invalid_argument, quadrec_length_mismatch]) .and. r%where /= r%where)
  end subroutine check_names

  subroutine test_refused_options()
    call check_names('a', integrate(step, nan, 1))
    call check_names('a', integrate(step, 'zero', 1))
    call check_names('b', integrate(step, 0, (1, 1)))
    call check_names('abs_tol', integrate(step, 0, 1, abs_tol=-1))
    call check_names('rel_tol', integrate(step, 0, 1, rel_tol=nan))
    call check_names('resolution', integrate(step, 0, 1, resolution=-0.1))
    call check_names('max_evaluations', integrate(step, 0, 1, max_evaluations=-5))
    call check_names('max_evaluations', integrate(step, 0, 1, max_evaluations=100.5))
    call check_names('break_points', integrate(step, 0, 1, break_points=[0.5d0, nan]))
    call check_names('explore', integrate(step, 0, 1, explore=0))
    call check_names('more%norm', integrate(step, 0, 1, more=quadrec_more_options(norm=7)))
    call check_names('a must not be greater', integrate_log(step, 1, 0))
    call check_names('order', integrate_recursive(step, 0, 1, order=0))
    call check_names('order', integrate_recursive(step, 0, 1, order=2_int64**32 + 10))
    call check_names('max_depth', integrate_recursive(step, 0, 1, max_depth=-1))
    call check_names('min_depth', integrate_recursive(step, 0, 1, min_depth=1.5))
    call check_names('min_depth', integrate_recursive(step, 0, 1, min_depth=9, max_depth=3))
    call check_names('a and b', integrate_recursive(step, 0, infinity))
    call check_names('rel_tol', sweep(refused_task, 2))
  end subroutine test_refused_options

  subroutine test_refused_weights_and_poles()
    type(quadrec_result) :: r(2)

    call check_names('weight', integrate_weighted(step, quadrec_cosine(infinity), 0, 1))
    call check_names('b', integrate_weighted(step, quadrec_cosine(1), 0, nan))
    call check_names('weight', integrate_weighted(step, quadrec_end_powers(-1), 0, 1))
    call check_names('a and b', integrate_weighted(step, quadrec_end_powers(1), 0, infinity))
    r = integrate_weighted(step, [quadrec_bessel_j(0, 1), quadrec_bessel_j(-1, 1)], 0, 1)
    call check('the sound one of two', r(1)%message() == 'converged')
    call check_names('weight', r(2))
    call check_names('c,', principal_value(step, 0, 1, nan))
    call check_names('c,', principal_value(step, 0, 1, [infinity]))
    call check_names('y', hilbert(step, nan))
    call check_names('y', hilbert_many(step, [nan]))
    call check_names('omega', n_from_k(step, -1))
    call check_names('n_infinity', k_from_n(step, 1, n_infinity=infinity))
    call check_names('points', cumulative(step, 0, [nan]))
  end subroutine test_refused_weights_and_poles

  subroutine test_refused_regions()
    call check_names('the lower limit of y', integrate_2d(total_2d, 0, 1, d=1))
    call check_names('the upper limit of y', integrate_2d(total_2d, 0, 1, c=0, d=1, d_of=step))
    call check_names('the lower limit of z', integrate_3d(total_3d, 0, 1, 0, 1, nan, 1))
    call check_names('the upper limit of z', integrate_3d(total_3d, 0, 1, 0, 1, 0))
    call check_names('low,', integrate_box(total, [0d0, nan], ones))
    call check_names('low,', integrate_box(total, zeros(:0), ones(:0)))
    call check_names('high,', integrate_box(total, zeros, [nan, 1d0]))
    call check_names('low and high,', integrate_box(total, zeros, rows))
    call check_names('vertices', integrate_simplex(total, reshape(zeros, [2, 1])))
    call check_names('break_points', integrate_simplex(total, reshape(rows(:2), [1, 2]), break_points=[1.5]))
  end subroutine test_refused_regions

  subroutine test_refused_data()
    call check_names('x and y differ', integrate_samples(rows, ones))
    call check_names('x and y differ', cumulative_samples(rows, ones))
    call check_names('x and y must', integrate_samples(rows(:1), rows(:1)))
    call check_names('omega and the measured', spectrum_n_from_k(rows, ones))
    call check_names('omega must hold at least', spectrum_n_from_k(rows(:1), rows(:1)))
    call check_names('omega must hold finite', spectrum_k_from_n(-rows, rows))
    call check_names('at', spectrum_n_from_k_at(rows, rows, [-1d0]))
    call check_names('below', spectrum_n_from_k(rows, rows, below=3))
    call check_names('above', spectrum_n_from_k(rows, rows, above=quadrec_conductor))
    call check_names('axis', spectrum_n_from_k(rows, rows, axis=2))
    call check_names('interpolation', spectrum_n_from_k(rows, rows, interpolation=0.5))
    call check_names('tidy', spectrum_n_from_k(rows, rows, tidy=1))
    call check_names('anchor', spectrum_n_from_k(rows, rows, anchor=quadrec_anchor(-1, 1)))
  end subroutine test_refused_data

  subroutine test_other_results()
    type(quadrec_result) :: r
    type(quadrec_complex_result) :: z(3)
    type(quadrec_quad_result) :: q
    type(quadrec_vector_result) :: v
    type(quadrec_complex_vector_result) :: w
    type(quadrec_antiderivative) :: table
    character(200) :: text

    z = [integrate(complex_step, 0, nan), integrate_path(same, [(0d0, 0d0)]), integrate_path(same, quadrec_circle(0, -1))]
    call check('complex', all([index(z(1)%message(), 'b '), index(z(2)%message(), 'corners'), &
                               index(z(3)%message(), 'circle')] == 1))
    q = integrate(quad_step, 0, 1, abs_tol=-1)
    call check('quad', index(q%message(), 'abs_tol') == 1)
    v = integrate_vector(steps, 1.5, 0, 1)
    call check('vector', index(v%message(), 'n ') == 1 .and. size(v%value) == 0)
    w = integrate_weighted_vector(steps, 1, quadrec_fourier(nan), 0, 1)
    call check('complex vector', index(w%message(), 'weight') == 1)
    table = antiderivative(step, nan, 1)
    call check_names('a', table%result())

    ! A result has five components, which a program may give by position, or print together.
    r = quadrec_result(1, 2, 3, 4, quadrec_invalid_argument)
    call check('no reason', r%message() == quadrec_status_message(quadrec_invalid_argument))
    write (text, '(3f3.0, 2i2)') r
    call check('printing', text == ' 1. 2. 3. 4 6')
  end subroutine test_other_results
end program arguments_test
