! Integrals of rows of x and y.
module quadrec_samples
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
    type(c_result) function c_integrate_samples(x, y, count, index) &
      bind(c, name='quadrec_integrate_samples')
      import
      real(c_double), intent(in) :: x(*), y(*)
      integer(c_size_t), value :: count
      integer(c_size_t), intent(out) :: index
    end function c_integrate_samples

    integer(c_int) function c_cumulative_samples(x, y, count, index, results) &
      bind(c, name='quadrec_cumulative_samples')
      import
      real(c_double), intent(in) :: x(*), y(*)
      integer(c_size_t), value :: count
      integer(c_size_t), intent(out) :: index
      type(c_result), intent(inout) :: results(*)
    end function c_cumulative_samples
  end interface

contains

  recursive subroutine over_rows(work, x, y, r)
    type(job), intent(inout) :: work
    real(real64), intent(in) :: x(:), y(:)
    type(quadrec_samples_result), intent(out) :: r
    type(c_result) :: c
    integer(c_size_t) :: row

    if (size(x) /= size(y)) then
      call answer_rows(work, refusal(quadrec_length_mismatch), int(min(size(x), size(y)), c_size_t), r, unequal_rows)
    else
      c = c_integrate_samples(x, y, size(x, kind=c_size_t), row)
      call answer_rows(work, c, row, r, too_few_rows)
    end if
  end subroutine over_rows

  recursive subroutine up_to_each_row(work, x, y, r)
    type(job), intent(inout) :: work
    real(real64), intent(in) :: x(:), y(:)
    type(quadrec_samples_result), intent(out) :: r(:)
    type(quadrec_samples_result) :: refused
    type(c_result), allocatable :: c(:)
    integer(c_size_t) :: row
    integer :: status

    allocate (c(size(x)), stat=status)
    if (size(x) /= size(y)) then
      call over_rows(work, x, y, refused)
      r = refused
    else if (status /= 0) then
      call answer_rows(work, refusal(quadrec_out_of_memory), -1_c_size_t, r, no_reason)
    else
      status = c_cumulative_samples(x, y, size(x, kind=c_size_t), row, c)
      call answer_rows(work, c, row, r, too_few_rows)
    end if
  end subroutine up_to_each_row

  elemental subroutine answer_rows(work, c, row, r, reason)
    type(job), intent(in) :: work
    type(c_result), intent(in) :: c
    integer(c_size_t), intent(in) :: row
    type(quadrec_samples_result), intent(out) :: r
    integer(c_int), intent(in) :: reason
    call answer(work, c, r%quadrec_result, reason)
    if (.not. r%converged()) r%index = row + 1
  end subroutine answer_rows

  include 'generated/released/samples.inc'
end module quadrec_samples
