! Integrals of a real function against a weight, and principal values at many poles.
module quadrec_weighted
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
  use quadrec_c_interface, only: c_bessels_form => c_integrate_bessel_many, c_end_powers_form => c_integrate_end_powers, &
                                 c_poles_form => c_principal_value_many, c_result_form => c_result, &
                                 c_waves_form => c_integrate_wave_many
  use quadrec_results, only: quadrec_result, result_form => quadrec_result
  implicit none

contains

  include 'weighted.inc'

  recursive subroutine weigh_by_fouriers(work, weight, a, b, r)
    type(job), intent(inout), target :: work
    type(quadrec_fourier), intent(in) :: weight(:)
    class(*), intent(in) :: a, b
    type(quadrec_complex_result), intent(out) :: r(:)
    type(c_complex_result), allocatable :: c(:)
    integer(c_int) :: status

    call take_limits(work, a, b)
    call reserve(work, c, r)
    if (.not. allocated(c)) return
    status = c_integrate_fourier_many(work%bridge, c_loc(work), [weight%omega], size(c, kind=c_size_t), work%a, work%b, &
                                      work%options, c)
    call answer(work, c, r, bad_omega_of_weight)
  end subroutine weigh_by_fouriers

  include 'generated/released/weighted.inc'
end module quadrec_weighted
