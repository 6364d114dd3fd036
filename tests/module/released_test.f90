! What a program that is linked to an earlier release relies on.
module released_integrands
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
contains
  real(real64) function square(x)
    real(real64), intent(in) :: x
    square = x*x
  end function square

  subroutine powers(x, y)
    real(real64), intent(in) :: x
    real(real64), intent(out) :: y(:)
    y = [x, x*x]
  end subroutine powers
end module released_integrands

program released_test
  use checks
  use quadrec_callbacks, only: quadrec_more_options
  use quadrec_one_dimension, only: integrate_of_function
  use quadrec_results
  use quadrec_vectors, only: plain_of_function
  use released_integrands
  implicit none
  type(quadrec_result) :: r
  type(quadrec_complex_result) :: z
  type(quadrec_vector_result) :: v
  type(quadrec_more_options) :: more

  call check_near('an old specific', integrate_of_function(square, 0, 3, break_points=[1d0], explore=.false.), 9d0)
  v = plain_of_function(powers, 2, 0, 6)
  call check('an old vector result', v%converged() .and. all(abs(v%value - [18, 72]) < 1d-10))
  r = integrate_of_function(square, 0, 1, rel_tol=-1)
  call check('the room that it makes for a message', r%status == quadrec_invalid_argument .and. &
             len(r%message()) == message_length(r%status))
  call check('the sizes of types', all([storage_size(r), storage_size(z)] == 8*[40, 48]) .and. storage_size(more) <= 128)
end program released_test
