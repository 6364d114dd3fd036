! Boxes for other kinds of integrand, simplices, and the sphere.
module quadrec_boxes
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: int64, real32, real64, real128
  use quadrec_bridges
  use quadrec_c_interface
  use quadrec_callbacks
  use quadrec_jobs
  use quadrec_numbers
  use quadrec_refusals
  use quadrec_results
  use quadrec_nested, only: inspect_box, over_real_box
  use quadrec_vectors, only: answer_vector, has_room
  implicit none

  ! Their part of quadrec.h.
  interface
    type(c_result) function c_integrate_box_batch(f, data, dimensions, low, high, options) &
      bind(c, name='quadrec_integrate_box_batch')
      import
      include 'c_integrand.inc'
      integer(c_size_t), value :: dimensions
      real(c_double), intent(in) :: low(*), high(*)
    end function c_integrate_box_batch

    type(c_result) function c_integrate_box_log(f, data, dimensions, low, high, options) &
      bind(c, name='quadrec_integrate_box_log')
      import
      include 'c_integrand.inc'
      integer(c_size_t), value :: dimensions
      real(c_double), intent(in) :: low(*), high(*)
    end function c_integrate_box_log

    type(c_complex_result) function c_integrate_box_complex(f, data, dimensions, low, high, options) &
      bind(c, name='quadrec_integrate_box_complex')
      import
      include 'c_integrand.inc'
      integer(c_size_t), value :: dimensions
      real(c_double), intent(in) :: low(*), high(*)
    end function c_integrate_box_complex

    type(c_result) function c_integrate_box_vector(f, data, count, dimensions, low, high, options, values) &
      bind(c, name='quadrec_integrate_box_vector')
      import
      include 'c_integrand.inc'
      integer(c_size_t), value :: count, dimensions
      real(c_double), intent(in) :: low(*), high(*)
      real(c_double), intent(out) :: values(*)
    end function c_integrate_box_vector

    type(c_result) function c_integrate_simplex(f, data, dimensions, vertices, count, options) &
      bind(c, name='quadrec_integrate_simplex')
      import
      include 'c_integrand.inc'
      integer(c_size_t), value :: dimensions, count
      real(c_double), intent(in) :: vertices(*)
    end function c_integrate_simplex

    type(c_result) function c_integrate_sphere(f, data, options) &
      bind(c, name='quadrec_integrate_sphere')
      import
      include 'c_integrand.inc'
    end function c_integrate_sphere
  end interface

contains

  recursive subroutine over_box_in_batches(work, low, high, r)
    type(job), intent(inout), target :: work
    real(real64), intent(in) :: low(:), high(:)
    type(quadrec_result), intent(out) :: r
    call over_real_box(c_integrate_box_batch, work, low, high, r)
  end subroutine over_box_in_batches

  recursive subroutine over_box_by_logarithm(work, low, high, r)
    type(job), intent(inout), target :: work
    real(real64), intent(in) :: low(:), high(:)
    type(quadrec_result), intent(out) :: r

    call inspect_box(work, low, high)
    if (size(low) /= size(high)) then
      call refuse(work, quadrec_length_mismatch, r)
    else
      call answer(work, c_integrate_box_log(work%bridge, c_loc(work), size(low, kind=c_size_t), low, high, &
                                            work%options), r, reversed_box)
    end if
  end subroutine over_box_by_logarithm

  recursive subroutine over_complex_box(work, low, high, r)
    type(job), intent(inout), target :: work
    real(real64), intent(in) :: low(:), high(:)
    type(quadrec_complex_result), intent(out) :: r

    call inspect_box(work, low, high)
    if (size(low) /= size(high)) then
      call refuse(work, quadrec_length_mismatch, r)
    else
      call answer(work, c_integrate_box_complex(work%bridge, c_loc(work), size(low, kind=c_size_t), low, high, &
                                                work%options), r)
    end if
  end subroutine over_complex_box

  recursive subroutine over_vector_box(work, n, low, high, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: n
    real(real64), intent(in) :: low(:), high(:)
    class(quadrec_vector_result), intent(inout), target :: r
    type(c_result) :: c

    if (.not. has_room(work, n, r)) return
    call inspect_box(work, low, high)
    if (size(low) /= size(high)) then
      c = refusal(quadrec_length_mismatch)
    else
      c = c_integrate_box_vector(work%bridge, c_loc(work), size(r%value, kind=c_size_t), size(low, kind=c_size_t), &
                                 low, high, work%options, r%value)
    end if
    call answer_vector(work, c, r)
  end subroutine over_vector_box

  recursive subroutine over_simplex(work, vertices, r)
    type(job), intent(inout), target :: work
    real(real64), intent(in) :: vertices(:, :)
    type(quadrec_result), intent(out) :: r
    call suspect(work, work%options%break_point_count > 0, unwanted_break_points)
    call answer(work, c_integrate_simplex(work%bridge, c_loc(work), size(vertices, 1, c_size_t), vertices, &
                                          size(vertices, 2, c_size_t), work%options), r, bad_vertices)
  end subroutine over_simplex

  recursive subroutine over_sphere(work, r)
    type(job), intent(inout), target :: work
    type(quadrec_result), intent(out) :: r
    call answer(work, c_integrate_sphere(work%bridge, c_loc(work), work%options), r)
  end subroutine over_sphere

  include 'generated/released/boxes.inc'
end module quadrec_boxes
