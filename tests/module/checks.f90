module checks
  use, intrinsic :: iso_fortran_env, only: real64
  use quadrec, only: quadrec_complex_result, quadrec_result
  implicit none
  private
  public :: check, check_near, pi

  real(real64), parameter :: pi = acos(-1.0_real64)

  interface check_near
    module procedure check_real, check_complex
  end interface check_near

contains

  subroutine check(what, holds)
    character(*), intent(in) :: what
    logical, intent(in) :: holds
    if (holds) return
    print *, 'failed: ', what
    error stop 1
  end subroutine check

  impure elemental subroutine check_real(what, r, exact)
    character(*), intent(in) :: what
    type(quadrec_result), intent(in) :: r
    real(real64), intent(in) :: exact
    call check(what, r%converged() .and. abs(r%value - exact) <= 1d-9*abs(exact))
  end subroutine check_real

  impure elemental subroutine check_complex(what, r, exact)
    character(*), intent(in) :: what
    type(quadrec_complex_result), intent(in) :: r
    complex(real64), intent(in) :: exact
    call check(what, r%converged() .and. abs(r%value - exact) <= 1d-9*abs(exact))
  end subroutine check_complex
end module checks
