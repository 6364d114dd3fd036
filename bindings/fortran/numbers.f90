! Lets one procedure take a number or a logical of any kind.
!
! Only scalars come this way. gfortran 12 passes the wrong elements of a section such as `lines%centre` to an
! unlimited polymorphic array, so arrays have a specific procedure for each kind.
module quadrec_numbers
  use, intrinsic :: iso_c_binding, only: c_bool, c_int
  use, intrinsic :: iso_fortran_env, only: int8, int16, int32, int64, real32, real64, real128
  use quadrec_refusals, only: not_a_number
  implicit none
  private
  public :: as_real, as_quad, as_count, as_int, as_flag, is_nan, is_finite, is_at_least, not_whole, not_a_flag

  integer(c_int), parameter :: not_whole = -huge(0_c_int), not_a_flag = -1
  ! On some machines these are real128 and int64 again, so they need a `select type` of their own.
  integer, parameter :: extended = selected_real_kind(18), widest_integer = max(int64, selected_int_kind(38))
  integer(int64), parameter :: infinity_bits = int(z'7FF0000000000000', int64)

contains

  ! These three raise no exception, so that a program with traps on still gets its status.
  elemental logical function is_nan(x)
    real(real64), intent(in) :: x
    is_nan = ibclr(transfer(x, 0_int64), 63) > infinity_bits
  end function is_nan

  elemental logical function is_finite(x)
    real(real64), intent(in) :: x
    is_finite = ibclr(transfer(x, 0_int64), 63) < infinity_bits
  end function is_finite

  elemental logical function is_at_least(x, least)
    real(real64), intent(in) :: x, least
    is_at_least = .not. is_nan(x)
    if (is_at_least) is_at_least = x >= least
  end function is_at_least

  ! NaN for what is no number, which the C interface then refuses.
  pure real(real64) function as_real(number)
    class(*), intent(in) :: number
    select type (number)
    type is (real(real64))
      as_real = number
    type is (integer(int32))
      as_real = real(number, real64)
    type is (real(real32))
      as_real = real(number, real64)
    type is (integer(int64))
      as_real = real(number, real64)
    type is (real(real128))
      as_real = real(number, real64)
    type is (integer(int16))
      as_real = real(number, real64)
    type is (integer(int8))
      as_real = real(number, real64)
    class default
      select type (number)
      type is (real(extended))
        as_real = real(number, real64)
      type is (integer(widest_integer))
        as_real = real(number, real64)
      class default
        as_real = not_a_number
      end select
    end select
  end function as_real

  pure real(real128) function as_quad(number)
    class(*), intent(in) :: number
    select type (number)
    type is (real(real128))
      as_quad = number
    type is (integer(int64))
      as_quad = real(number, real128)
    class default
      select type (number)
      type is (real(extended))
        as_quad = real(number, real128)
      class default
        as_quad = real(as_real(number), real128)
      end select
    end select
  end function as_quad

  ! An integer, or a real that is whole. One too large to hold gives the largest, and anything else `not_whole`.
  pure integer(int64) function as_count(number)
    class(*), intent(in) :: number
    real(real64) :: x
    x = as_real(number)
    as_count = not_whole
    if (.not. is_at_least(x, real(not_whole, real64))) return
    if (x >= real(huge(as_count), real64)) then
      as_count = huge(as_count)
    else if (x == aint(x)) then
      as_count = int(x, int64)
    end if
  end function as_count

  pure integer(c_int) function as_int(number)
    class(*), intent(in) :: number
    as_int = int(min(as_count(number), int(huge(as_int), int64)), c_int)
  end function as_int

  ! 1, 0 or `not_a_flag`. Every compiler numbers the kinds of logical as it does those of integer.
  pure integer(c_int) function as_flag(flag)
    class(*), intent(in) :: flag
    select type (flag)
    type is (logical(int32))
      as_flag = merge(1_c_int, 0_c_int, flag)
    type is (logical(int64))
      as_flag = merge(1_c_int, 0_c_int, flag)
    type is (logical(int16))
      as_flag = merge(1_c_int, 0_c_int, flag)
    type is (logical(c_bool))
      as_flag = merge(1_c_int, 0_c_int, flag)
    class default
      as_flag = not_a_flag
    end select
  end function as_flag
end module quadrec_numbers
