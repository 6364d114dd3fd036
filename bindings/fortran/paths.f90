! Integrals of a complex function along a path.
module quadrec_paths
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

  !> A path for [[integrate_path]]: once anticlockwise round a circle.
  type :: quadrec_circle
    complex(real64) :: centre = 0  !! its centre
    real(real64) :: radius = 1  !! its radius, which is not negative
  end type quadrec_circle

  ! Their part of quadrec.h.
  interface
    type(c_complex_result) function c_integrate_path(f, data, corners, count, options) &
      bind(c, name='quadrec_integrate_path')
      import
      include 'c_integrand.inc'
      complex(c_double_complex), intent(in) :: corners(*)
      integer(c_size_t), value :: count
    end function c_integrate_path

    type(c_complex_result) function c_integrate_circle(f, data, centre_real, centre_imaginary, radius, options) &
      bind(c, name='quadrec_integrate_circle')
      import
      include 'c_integrand.inc'
      real(c_double), value :: centre_real, centre_imaginary, radius
    end function c_integrate_circle
  end interface

contains

  recursive subroutine along_legs(work, corners, r)
    type(job), intent(inout), target :: work
    complex(real64), intent(in) :: corners(:)
    type(quadrec_complex_result), intent(out) :: r
    call answer(work, c_integrate_path(work%bridge, c_loc(work), corners, size(corners, kind=c_size_t), work%options), &
                r, bad_corners)
  end subroutine along_legs

  recursive subroutine round_circle(work, circle, r)
    type(job), intent(inout), target :: work
    type(quadrec_circle), intent(in) :: circle
    type(quadrec_complex_result), intent(out) :: r
    call answer(work, c_integrate_circle(work%bridge, c_loc(work), real(circle%centre), aimag(circle%centre), &
                                         circle%radius, work%options), r, bad_circle)
  end subroutine round_circle

  include 'generated/released/paths.inc'
end module quadrec_paths
