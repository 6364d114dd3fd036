! Integrands that give a vector, with or without a weight.
module quadrec_vectors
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
  implicit none

contains

  recursive subroutine by_components(work, n, a, b, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: n, a, b
    class(quadrec_vector_result), intent(inout), target :: r
    call take_limits(work, a, b)
    if (.not. has_room(work, n, r)) return
    call answer_vector(work, c_integrate_vector(work%bridge, c_loc(work), size(r%value, kind=c_size_t), work%a, work%b, &
                                                work%options, r%value), r)
  end subroutine by_components

  recursive subroutine weigh_components(work, n, weight, a, b, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: n, a, b
    class(vector_weight), intent(in) :: weight
    class(quadrec_vector_result), intent(inout), target :: r
    integer(c_size_t) :: count

    call take_limits(work, a, b)
    if (.not. has_room(work, n, r)) return
    count = size(r%value, kind=c_size_t)
    select type (weight)
    class is (quadrec_cosine)
      call answer_vector(work, against_wave(work, count, c_cosine, weight%omega, r%value), r)
    class is (quadrec_sine)
      call answer_vector(work, against_wave(work, count, c_sine, weight%omega, r%value), r)
    class is (quadrec_end_powers)
      call suspect(work, .not. all(is_finite([work%a, work%b])), infinite_end)
      call answer_vector(work, c_integrate_vector_end_powers(work%bridge, c_loc(work), count, powers_to_c(weight), &
                                                             work%a, work%b, work%options, r%value), r, bad_end_powers)
    end select
  end subroutine weigh_components

  recursive subroutine transform_components(work, n, weight, a, b, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: n, a, b
    type(quadrec_fourier), intent(in) :: weight
    type(quadrec_complex_vector_result), intent(out) :: r
    real(real64), allocatable :: parts(:, :)
    type(quadrec_result) :: rest
    integer(c_size_t) :: count
    integer :: failed

    call take_limits(work, a, b)
    count = int(as_count(n), c_size_t)
    allocate (r%value(count), parts(2, count), stat=failed)
    if (failed /= 0 .or. count < 0) then
      call suspect(work, count < 0, bad_n)
      call refuse(work, merge(quadrec_invalid_argument, quadrec_out_of_memory, count < 0), rest)
    else
      call answer(work, against_wave(work, count, c_fourier, weight%omega, parts), rest)
      r%value(:) = cmplx(parts(1, :), parts(2, :), real64)
    end if
    r%error = rest%error
    r%where = rest%where
    r%evaluations = rest%evaluations
    r%status = rest%status
  end subroutine transform_components

  recursive type(c_result) function against_wave(work, count, wave, omega, values)
    type(job), intent(inout), target :: work
    integer(c_size_t), intent(in) :: count
    integer(c_int), intent(in) :: wave
    real(real64), intent(in) :: omega
    real(real64), intent(out) :: values(*)
    call suspect(work, .not. is_finite(omega), bad_omega_of_weight)
    against_wave = c_integrate_vector_wave(work%bridge, c_loc(work), count, wave, omega, work%a, work%b, work%options, &
                                           values)
  end function against_wave

  ! Allocates n values, and the errors if r has any. If it cannot, r says why.
  recursive logical function has_room(work, n, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: n
    class(quadrec_vector_result), intent(inout), target :: r
    integer(int64) :: count
    integer :: failed

    count = as_count(n)
    call suspect(work, count < 0, bad_n)
    allocate (r%value(count), source=not_a_number, stat=failed)
    select type (r)
    class is (quadrec_components_result)
      if (failed == 0) allocate (r%errors(count), source=quadrec_infinity, stat=failed)
      if (failed == 0 .and. count > 0) work%more%errors = c_loc(r%errors)
    end select
    has_room = failed == 0 .and. count >= 0
    if (has_room) return
    call answer_vector(work, refusal(merge(quadrec_invalid_argument, quadrec_out_of_memory, count < 0)), r)
  end function has_room

  ! All but the values, which C has stored.
  recursive subroutine answer_vector(work, c, r, otherwise)
    type(job), intent(in), target :: work
    type(c_result), intent(in) :: c
    class(quadrec_vector_result), intent(inout), target :: r
    integer(c_int), intent(in), optional :: otherwise
    type(quadrec_result) :: rest

    call answer(work, c, rest, otherwise)
    r%error = rest%error
    r%where = rest%where
    r%evaluations = rest%evaluations
    r%status = rest%status
  end subroutine answer_vector

  include 'generated/released/vectors.inc'
end module quadrec_vectors
