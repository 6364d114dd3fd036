! Integrals that overflow or underflow, by their logarithms.
module quadrec_logarithmic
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

  ! Their part of quadrec.h.
  interface
    type(c_result) function c_integrate_log(f, data, a, b, options) &
      bind(c, name='quadrec_integrate_log')
      import
      include 'c_integrand.inc'
      real(c_double), value :: a, b
    end function c_integrate_log
  end interface

contains

  recursive subroutine by_logarithm(work, a, b, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b
    type(quadrec_result), intent(out) :: r
    call take_limits(work, a, b)
    call answer(work, c_integrate_log(work%bridge, c_loc(work), work%a, work%b, work%options), r, reversed_limits)
  end subroutine by_logarithm

  include 'generated/released/logarithmic.inc'
end module quadrec_logarithmic
