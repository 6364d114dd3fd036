! Principal values, and the Hilbert and Kramers-Kronig transforms of functions at one point.
module quadrec_transforms
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: int64, real32, real64, real128
  use quadrec_bridges
  use quadrec_c_interface
  use quadrec_callbacks
  use quadrec_jobs
  use quadrec_numbers
  use quadrec_refusals
  use quadrec_results
  implicit none

contains

  recursive subroutine at_pole(work, a, b, c, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b, c
    type(quadrec_result), intent(out) :: r
    call take_limits(work, a, b)
    call answer(work, c_principal_value(work%bridge, c_loc(work), work%a, work%b, as_real(c), work%options), &
                r, bad_pole)
  end subroutine at_pole

  recursive subroutine complex_at_pole(work, a, b, c, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b, c
    type(quadrec_complex_result), intent(out) :: r
    call take_limits(work, a, b)
    call answer(work, c_complex_principal_value(work%bridge, c_loc(work), work%a, work%b, as_real(c), work%options), &
                r, bad_pole)
  end subroutine complex_at_pole

  recursive subroutine hilbert_at(work, y, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: y
    type(quadrec_result), intent(out) :: r
    call answer(work, c_hilbert(work%bridge, c_loc(work), as_real(y), work%options), r, bad_y)
  end subroutine hilbert_at

  recursive subroutine complex_hilbert_at(work, y, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: y
    type(quadrec_complex_result), intent(out) :: r
    call answer(work, c_complex_hilbert(work%bridge, c_loc(work), as_real(y), work%options), r, bad_y)
  end subroutine complex_hilbert_at

  recursive subroutine n_at(work, omega, n_infinity, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: omega
    class(*), intent(in), optional :: n_infinity
    type(quadrec_result), intent(out) :: r
    call disperse(c_n_from_k, work, omega, n_infinity, r)
  end subroutine n_at

  recursive subroutine k_at(work, omega, n_infinity, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: omega
    class(*), intent(in), optional :: n_infinity
    type(quadrec_result), intent(out) :: r
    call disperse(c_k_from_n, work, omega, n_infinity, r)
  end subroutine k_at

  recursive subroutine disperse(compute, work, omega, n_infinity, r)
    procedure(c_n_from_k) :: compute
    type(job), intent(inout), target :: work
    class(*), intent(in) :: omega
    class(*), intent(in), optional :: n_infinity
    type(quadrec_result), intent(out) :: r
    real(real64) :: limit

    limit = 1
    if (present(n_infinity)) limit = as_real(n_infinity)
    call suspect(work, .not. is_finite(limit), bad_n_infinity)
    call answer(work, compute(work%bridge, c_loc(work), as_real(omega), limit, work%options), r, bad_omega)
  end subroutine disperse

  include 'generated/released/transforms.inc'
end module quadrec_transforms
