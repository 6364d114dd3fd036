! Results, statuses and the version.
module quadrec_results
  use, intrinsic :: iso_c_binding, only: c_char, c_int, c_ptr, c_size_t
  use, intrinsic :: iso_fortran_env, only: int32, int64, real64, real128
  use quadrec_c_interface, only: c_copy_text, c_result, c_status_message, c_strlen, c_version
  use quadrec_refusals, only: no_reason, not_a_number, reason_in, wording
  implicit none
  private
  public :: quadrec_result, quadrec_recursive_result, quadrec_status_message, quadrec_version
  public :: quadrec_complex_result, quadrec_quad_result, quadrec_vector_result, quadrec_complex_vector_result
  public :: quadrec_components_result, quadrec_samples_result
  public :: from_c, to_c, refusal
  public :: message_length  ! programs linked to an earlier release call it

  !> Status: the error is within the tolerance, or the integral is zero to working precision.
  integer, parameter, public :: quadrec_converged = 0
  !> Status: `max_evaluations` is too small for the tolerance, or for the resolution.
  integer, parameter, public :: quadrec_budget_spent = 1
  !> Status: noise or rounding sets a floor above the tolerance. `error` says what was reached.
  integer, parameter, public :: quadrec_round_off = 2
  !> Status: f does not fall off fast enough at `where`.
  integer, parameter, public :: quadrec_divergent = 3
  !> Status: f is NaN or infinite near `where`, or the sum overflows.
  integer, parameter, public :: quadrec_non_finite = 4
  !> Status: every sample was zero. The value is 0, unless the mass was missed or f underflows.
  integer, parameter, public :: quadrec_only_zeros = 5
  !> Status: an argument was refused, and `message()` says which.
  integer, parameter, public :: quadrec_invalid_argument = 6
  !> Status: [[integrate_recursive]] reached `max_depth`.
  integer, parameter, public :: quadrec_depth_limit = 7
  !> Status: the stop flag or a progress callback ended the run.
  integer, parameter, public :: quadrec_stopped = 8
  !> Status: memory ran out.
  integer, parameter, public :: quadrec_out_of_memory = 9
  !> Status: the pole lies on a limit, so no principal value exists.
  integer, parameter, public :: quadrec_pole_on_limit = 10
  !> Status: f jumps at the pole, so no principal value exists.
  integer, parameter, public :: quadrec_jump_at_pole = 11
  !> Status: two arrays differ in length, and `message()` says which.
  integer, parameter, public :: quadrec_length_mismatch = 12
  !> Status: two rows of data have one abscissa.
  integer, parameter, public :: quadrec_repeated_abscissa = 13
  !> Status: the rows of data are neither ascending nor descending.
  integer, parameter, public :: quadrec_unordered_abscissae = 14
  !> Status: the rows of data hold NaN or infinity.
  integer, parameter, public :: quadrec_non_finite_data = 15
  !> Status: a callback threw a C++ exception.
  integer, parameter, public :: quadrec_exception = 16
  !> Status: a box has more dimensions than the library takes.
  integer, parameter, public :: quadrec_too_many_dimensions = 17
  !> Status: no rule of a few nodes serves the whole family. Narrow the box, or loosen the tolerance.
  integer, parameter, public :: quadrec_no_small_rule = 18
  !> Status: the weight is negative somewhere, so it has no Gauss rule.
  integer, parameter, public :: quadrec_negative_weight = 19
  !> Status: a moment that the Gauss rule needs diverges or underflows. Ask for fewer points.
  integer, parameter, public :: quadrec_too_few_moments = 20

  !> An infinite limit. It is made from its bits, since `ieee_value` is not allowed in a constant.
  real(real64), parameter, public :: quadrec_infinity = transfer(int(z'7FF0000000000000', int64), 1.0_real64)

  ! gfortran lays out the bindings of one type in an order that changes with unrelated edits, but puts a parent's
  ! first. Linked programs rely on the order, so each type here adds at most one that can be overridden.
  type, abstract :: any_result
  contains
    procedure(verdict), deferred :: converged  !! `converged()`: whether the status is `quadrec_converged`
  end type any_result

  abstract interface
    elemental logical function verdict(self)
      import :: any_result
      class(any_result), intent(in) :: self
    end function verdict
  end interface

  !> What an integral of a real f gives. Check `converged()` before you use the value.
  type, extends(any_result) :: quadrec_result
    real(real64) :: value = 0  !! the integral; after a failure, the best value found, or NaN
    real(real64) :: error = 0  !! an estimate of the absolute error
    real(real64) :: where = not_a_number  !! the x of the trouble, or NaN if there is none
    integer(int64) :: evaluations = 0  !! the calls of f
    integer :: status = quadrec_converged  !! `quadrec_converged`, or what went wrong
  contains
    procedure :: converged  !! `converged()`: whether the status is `quadrec_converged`; elemental
    procedure :: message  !! `message()`: a sentence about the status, which names a refused argument; pure
  end type quadrec_result

  !> What [[integrate_recursive]] gives.
  type, extends(quadrec_result) :: quadrec_recursive_result
    integer :: depth = 0  !! the deepest bisection
    integer(int64) :: raw_intervals = 0  !! the intervals that were accepted without meeting the tolerance
  end type quadrec_recursive_result

  !> What [[integrate_samples]] and [[cumulative_samples]] give.
  type, extends(quadrec_result) :: quadrec_samples_result
    integer(int64) :: index = 0  !! the row at fault, from 1; 0 if there is none
  end type quadrec_samples_result

  !> What the results of other types share.
  type, extends(any_result) :: outcome
    integer(int64) :: evaluations = 0  !! the calls of f
    integer :: status = quadrec_converged  !! `quadrec_converged`, or what went wrong
  contains
    procedure :: converged => outcome_converged  !! `converged()`: whether the status is `quadrec_converged`; elemental
    procedure :: message => outcome_message  !! `message()`: a sentence about the status; pure
  end type outcome

  !> A complex integral. It also has `evaluations`, `status`, `converged()` and `message()`.
  type, extends(outcome) :: quadrec_complex_result
    complex(real64) :: value = 0  !! the integral
    real(real64) :: error = 0  !! an estimate of the modulus of the error
    real(real64) :: where = not_a_number  !! the x of the trouble, or NaN if there is none
  end type quadrec_complex_result

  !> An integral in quadruple precision. It also has `evaluations`, `status`, `converged()` and `message()`.
  type, extends(outcome) :: quadrec_quad_result
    real(real128) :: value = 0  !! the integral
    real(real128) :: error = 0  !! an estimate of the absolute error
    real(real128) :: where = 0  !! the x of the trouble, or NaN if there is none
  end type quadrec_quad_result

  !> A vector's result as earlier releases laid it out. Module quadrec gives this name to the extension below.
  type, extends(outcome) :: quadrec_vector_result
    real(real64), allocatable :: value(:)  !! the integral of each component
    real(real64) :: error = 0  !! an estimate of the Euclidean norm of the error
    real(real64) :: where = not_a_number  !! the x of the trouble, or NaN if there is none
  end type quadrec_vector_result

  !> The integrals of a vector's components. `quadrec_vector_result` is another name for this type.
  !> It has `value(:)`, `errors(:)`, `error`, `where`, `evaluations`, `status`, `converged()` and `message()`.
  type, extends(quadrec_vector_result) :: quadrec_components_result
    real(real64), allocatable :: errors(:)  !! an estimate of the error of each value
  contains
    procedure, private, non_overridable :: assign_parent
    generic :: assignment(=) => assign_parent  !! keeps `v = w%quadrec_vector_result` valid; it drops `errors`
  end type quadrec_components_result

  !> A vector's integrals against a Fourier weight. It also has `evaluations`, `status`, `converged()` and `message()`.
  type, extends(outcome) :: quadrec_complex_vector_result
    complex(real64), allocatable :: value(:)  !! the integral of each component
    real(real64) :: error = 0  !! an estimate of the Euclidean norm of the error
    real(real64) :: where = not_a_number  !! the x of the trouble, or NaN if there is none
  end type quadrec_complex_vector_result

  !> A sentence about a status. It is pure.
  !>
  !> - `status`: an integer such as `quadrec_divergent`
  !>
  !> Result: a string of just the length needed.
  interface quadrec_status_message
    module procedure quadrec_status_message, long_status_message
  end interface quadrec_status_message

contains

  elemental logical function converged(self)
    class(quadrec_result), intent(in) :: self
    converged = self%status == quadrec_converged
  end function converged

  elemental logical function outcome_converged(self)
    class(outcome), intent(in) :: self
    outcome_converged = self%status == quadrec_converged
  end function outcome_converged

  pure recursive subroutine assign_parent(self, parent)
    class(quadrec_components_result), intent(inout) :: self
    type(quadrec_vector_result), intent(in) :: parent
    self%quadrec_vector_result = parent
    if (allocated(self%errors)) deallocate (self%errors)
  end subroutine assign_parent

  ! The lengths of strings are explicit, because gfortran keeps that of a deferred-length result in a static
  ! variable, which threads would share.
  pure recursive integer function message_length(status)
    integer(c_int), intent(in) :: status
    message_length = int(c_strlen(c_status_message(status)))
  end function message_length

  pure recursive integer function version_length()
    version_length = int(c_strlen(c_version()))
  end function version_length

  pure recursive integer function explanation_length(status, where)
    integer, intent(in) :: status
    real(real64), intent(in) :: where
    explanation_length = message_length(int(status, c_int))
    if (has_reason(status, where)) explanation_length = len_trim(wording(reason_in(where)))
  end function explanation_length

  pure recursive logical function has_reason(status, where)
    integer, intent(in) :: status
    real(real64), intent(in) :: where
    has_reason = any(status == [quadrec_invalid_argument, quadrec_length_mismatch]) .and. reason_in(where) /= no_reason
  end function has_reason

  pure recursive real(real64) function where_of(self)
    class(outcome), intent(in) :: self
    where_of = not_a_number
    select type (self)
    class is (quadrec_complex_result)
      where_of = self%where
    class is (quadrec_quad_result)
      if (self%status == quadrec_invalid_argument) where_of = real(self%where, real64)
    class is (quadrec_vector_result)
      where_of = self%where
    class is (quadrec_complex_vector_result)
      where_of = self%where
    end select
  end function where_of

  pure recursive function message(self) result(text)
    class(quadrec_result), intent(in) :: self
    character(explanation_length(self%status, self%where)) :: text
    call explain(self%status, self%where, text)
  end function message

  pure recursive function outcome_message(self) result(text)
    class(outcome), intent(in) :: self
    character(explanation_length(self%status, where_of(self))) :: text
    call explain(self%status, where_of(self), text)
  end function outcome_message

  pure recursive subroutine explain(status, where, text)
    integer, intent(in) :: status
    real(real64), intent(in) :: where
    character(*), intent(out) :: text
    if (has_reason(status, where)) then
      text = wording(reason_in(where))
    else
      call copy_string(c_status_message(int(status, c_int)), text)
    end if
  end subroutine explain

  pure recursive function quadrec_status_message(status) result(text)
    integer(int32), intent(in) :: status
    character(message_length(status)) :: text
    call copy_string(c_status_message(status), text)
  end function quadrec_status_message

  pure recursive function long_status_message(status) result(text)
    integer(int64), intent(in) :: status
    character(message_length(int(status, c_int))) :: text
    call copy_string(c_status_message(int(status, c_int)), text)
  end function long_status_message

  !> The version of the library that is linked. It is pure, and takes no arguments.
  !>
  !> Result: a string such as "1.2.3".
  pure recursive function quadrec_version() result(text)
    character(version_length()) :: text
    call copy_string(c_version(), text)
  end function quadrec_version

  pure recursive subroutine copy_string(address, text)
    type(c_ptr), intent(in) :: address
    character(*, c_char), intent(out) :: text
    call c_copy_text(text, address, len(text, c_size_t))
  end subroutine copy_string

  elemental type(quadrec_result) function from_c(r)
    type(c_result), intent(in) :: r
    from_c = quadrec_result(r%value, r%error, r%where, r%evaluations, r%status)
  end function from_c

  pure type(c_result) function to_c(r)
    type(quadrec_result), intent(in) :: r
    to_c = c_result(r%value, r%error, r%where, r%evaluations, int(r%status, c_int))
  end function to_c

  ! What C would answer with this status.
  pure type(c_result) function refusal(status)
    integer, intent(in) :: status
    refusal = c_result(not_a_number, quadrec_infinity, not_a_number, 0, int(status, c_int))
  end function refusal
end module quadrec_results
