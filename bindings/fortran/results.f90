! Results, statuses and the version.
module quadrec_results
  use, intrinsic :: iso_c_binding, only: c_char, c_f_pointer, c_int, c_null_char, c_ptr
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use quadrec_c_interface, only: c_result, c_status_message, c_version
  implicit none
  private
  public :: quadrec_result, quadrec_recursive_result, quadrec_status_message, quadrec_version
  public :: from_c, to_c, refusal, not_a_number

  integer, parameter, public :: &
    quadrec_converged = 0, quadrec_budget_spent = 1, quadrec_round_off = 2, quadrec_divergent = 3, &
    quadrec_non_finite = 4, quadrec_only_zeros = 5, quadrec_invalid_argument = 6, quadrec_depth_limit = 7, &
    quadrec_stopped = 8, quadrec_out_of_memory = 9, quadrec_pole_on_limit = 10, quadrec_jump_at_pole = 11, &
    quadrec_length_mismatch = 12, quadrec_repeated_abscissa = 13, quadrec_unordered_abscissae = 14, &
    quadrec_non_finite_data = 15, quadrec_exception = 16

  ! From their bits, since ieee_value is not allowed in a constant.
  real(real64), parameter, public :: quadrec_infinity = transfer(int(z'7FF0000000000000', int64), 1.0_real64)
  real(real64), parameter :: not_a_number = transfer(int(z'7FF8000000000000', int64), 1.0_real64)

  type :: quadrec_result
    real(real64) :: value = 0
    real(real64) :: error = 0
    real(real64) :: where = not_a_number  ! the x of the trouble, if there is any
    integer(int64) :: evaluations = 0
    integer :: status = quadrec_converged
  contains
    procedure :: converged
    procedure :: message
  end type quadrec_result

  type, extends(quadrec_result) :: quadrec_recursive_result
    integer :: depth = 0
    integer(int64) :: raw_intervals = 0
  end type quadrec_recursive_result

contains

  elemental logical function converged(self)
    class(quadrec_result), intent(in) :: self
    converged = self%status == quadrec_converged
  end function converged

  function message(self)
    class(quadrec_result), intent(in) :: self
    character(:), allocatable :: message
    call copy_string(c_status_message(int(self%status, c_int)), message)
  end function message

  function quadrec_status_message(status) result(text)
    integer, intent(in) :: status
    character(:), allocatable :: text
    call copy_string(c_status_message(int(status, c_int)), text)
  end function quadrec_status_message

  function quadrec_version() result(text)
    character(:), allocatable :: text
    call copy_string(c_version(), text)
  end function quadrec_version

  subroutine copy_string(address, text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable, intent(out) :: text
    integer, parameter :: longer_than_any = 1000
    character(kind=c_char), pointer :: characters(:)
    integer :: length

    call c_f_pointer(address, characters, [longer_than_any])
    length = 0
    do while (characters(length + 1) /= c_null_char)
      length = length + 1
    end do
    allocate (character(length) :: text)
    text = transfer(characters(:length), text)
  end subroutine copy_string

  elemental type(quadrec_result) function from_c(r)
    type(c_result), intent(in) :: r
    from_c = quadrec_result(r%value, r%error, r%where, r%evaluations, r%status)
  end function from_c

  pure type(c_result) function to_c(r)
    type(quadrec_result), intent(in) :: r
    to_c = c_result(r%value, r%error, r%where, r%evaluations, int(r%status, c_int))
  end function to_c

  pure type(quadrec_result) function refusal(status)
    integer, intent(in) :: status
    refusal = quadrec_result(not_a_number, quadrec_infinity, status=status)
  end function refusal
end module quadrec_results
