! Integrals of a complex function against a weight, and principal values at many poles.
module quadrec_weighted_complex
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: int64, real32, real64, real128
  use quadrec_bridges
  use quadrec_c_interface
  use quadrec_callbacks
  use quadrec_jobs
  use quadrec_numbers
  use quadrec_refusals
  use quadrec_results
  use quadrec_weights
  use quadrec_c_interface, only: c_bessels_form => c_integrate_complex_bessel_many, &
                                 c_end_powers_form => c_integrate_complex_end_powers, &
                                 c_poles_form => c_complex_principal_value_many, c_result_form => c_complex_result, &
                                 c_waves_form => c_integrate_complex_wave_many
  use quadrec_results, only: quadrec_complex_result, result_form => quadrec_complex_result
  implicit none

contains

  include 'weighted.inc'

  recursive subroutine weigh_by_fouriers(work, weight, a, b, r)
    type(job), intent(inout), target :: work
    type(quadrec_fourier), intent(in) :: weight(:)
    class(*), intent(in) :: a, b
    type(quadrec_complex_result), intent(out) :: r(:)
    call against_waves(work, c_fourier, [weight%omega], a, b, r)
  end subroutine weigh_by_fouriers

  include 'generated/released/weighted_complex.inc'
end module quadrec_weighted_complex
