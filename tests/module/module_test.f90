program module_test
  use, intrinsic :: iso_fortran_env, only: real64
  use integrands
  use quadrec
  implicit none

  call test_parity_from_threads()
  call test_one_dimension()
  call test_dimensions()
  call test_transforms()
  call test_sweeps()

contains

  subroutine check(what, holds)
    character(*), intent(in) :: what
    logical, intent(in) :: holds
    if (holds) return
    print *, 'failed: ', what
    error stop 1
  end subroutine check

  subroutine check_near(what, r, exact)
    character(*), intent(in) :: what
    class(quadrec_result), intent(in) :: r
    real(real64), intent(in) :: exact
    call check(what, r%converged() .and. abs(r%value - exact) <= 1e-10_real64*abs(exact))
  end subroutine check_near

  recursive logical function equals_cpp(which)
    integer(c_int), intent(in) :: which
    real(real64) :: e(6)
    type(quadrec_result) :: r
    type(quadrec_recursive_result) :: paper
    call parity_expected(which, e)
    r = integrate(shared_case(which), e(1), e(2))
    paper = integrate_recursive(shared_case(which), zero, one, order=12)
    equals_cpp = all([r%value, r%error, real(r%evaluations, real64), paper%value] == e(3:6))
  end function equals_cpp

  subroutine test_parity_from_threads()
    logical :: equal(80)
    integer :: i
    !$omp parallel do num_threads(4)
    do i = 1, size(equal)
      equal(i) = equals_cpp(int(1 + mod(i, 8), c_int))
    end do
    call check('parity', all(equal))
  end subroutine test_parity_from_threads

  subroutine test_one_dimension()
    real(real64), parameter :: strided(3) = [0.30002_real64, -one, 0.29998_real64]
    type(quadrec_result) :: r
    type(quadrec_recursive_result) :: paper

    call check_near('nested', integrate(slice, zero, one), log(2*one))
    call check_near('infinite', integrate(lorentz, -quadrec_infinity, quadrec_infinity), pi)
    call check_near('batch', integrate_batch(lorentz_batch, zero, quadrec_infinity), pi/2)
    call check_near('break points', integrate(spike, zero, one, break_points=strided(::2)), 1 + sqrt(pi))
    call check_near('no break points', integrate(lorentz, zero, one, break_points=strided(:0)), pi/4)
    r = integrate(power(-one), zero, one)
    call check('divergent', r%status == quadrec_divergent .and. r%where == 0)
    call check('message', index(r%message(), 'diverge') > 0)
    r = integrate(power(zero), zero, one, explore=.false.)
    call check('explore', r%converged() .and. r%evaluations == 21)
    r = integrate(lorentz, zero, one, resolution=1e-3)
    call check('resolution', r%converged() .and. r%evaluations > 1000)
    r = integrate(power(-one), zero, one, rel_tol=1e-12_real64, max_evaluations=30)
    call check('budget', r%status == quadrec_budget_spent .and. r%evaluations <= 30)
    r = integrate(gives_up, zero, one, stop_flag=enough)
    call check('stop', r%status == quadrec_stopped .and. calls == 100)
    ! A row of the paper's fourth table.
    paper = integrate_recursive(power(-one/2), zero, one, order=24, abs_tol=1e-12_real64)
    call check('recursive', paper%converged() .and. paper%evaluations == 6504 .and. paper%depth == 68)
    call check('version', index(quadrec_version(), '.') > 1)
    call check('status message', quadrec_status_message(0) == 'converged')
  end subroutine test_one_dimension

  subroutine test_dimensions()
    type(quadrec_result) :: r
    call check_near('2d', integrate_2d(rest_3d, zero, one, c=zero, d_of=rest_2d), one/6)
    call check_near('2d object', integrate_2d(scaled_product(8*one), zero, one, zero, 2*one), 8*one)
    call check_near('3d', integrate_3d(sum_3d, zero, one, zero, 2*one, zero, 3*one), 51*one)
    r = integrate_3d(scaled_product(720*one), zero, one, c=zero, d_of=rest_2d, g=zero, h_of=rest_3d)
    call check_near('3d object', r, one)
    r = integrate_2d(rest_3d, zero, one, c=zero)
    call check('missing limit', r%status == quadrec_invalid_argument)
  end subroutine test_dimensions

  subroutine test_transforms()
    type(quadrec_result) :: r
    call check_near('principal value', principal_value(power(one), zero, 3*one, one), 3 + log(2*one))
    call check_near('hilbert', hilbert(lorentz, 2*one), 0.4_real64)
    call check_near('n from k', n_from_k(debye_k, 2*one, n_infinity=3*one), 3.2_real64)
    call check_near('k from n', k_from_n(debye_n, 2*one), 0.4_real64)
    r = principal_value(lorentz, zero, one, one)
    call check('pole on limit', r%status == quadrec_pole_on_limit)
  end subroutine test_transforms

  subroutine test_sweeps()
    integer, parameter :: count = 2000
    real(real64), allocatable :: omega(:), k(:), n(:)
    type(quadrec_result), allocatable :: r(:)
    integer :: i

    allocate (omega(count), k(count), n(count), r(count))
    omega = [(1e5_real64*0.99_real64**i, i=1, count)]
    k = omega/(1 + omega**2)
    n = 1 + 1/(1 + omega**2)
    r(:) = spectrum_n_from_k(omega, k)
    call check('spectrum n', all(r%converged()) .and. all(abs(r%value - n) < 1e-4_real64))
    r(:) = spectrum_k_from_n(omega, n, above=quadrec_zero)
    call check('spectrum k', r(1)%status == quadrec_jump_at_pole .and. all(abs(r(2:)%value - k(2:)) < 1e-3_real64))
    r(:) = spectrum_n_from_k(omega, k(2:))
    call check('lengths', all(r%status == quadrec_length_mismatch))
    r(:3) = hilbert_many(lorentz, omega(1000:1200:100))
    call check_near('hilbert many', r(2), k(1100))
    r(:30) = sweep(power_task, 30)
    call check_near('sweep', r(29), one/30)
    r(:) = sweep(power_task, count, only_ten)
    call check('cancel', any(r%status == quadrec_stopped) .and. any(r%converged()))
  end subroutine test_sweeps
end program module_test
