! Lets one procedure take a number of any type and kind.
module quadrec_numbers
  use, intrinsic :: iso_fortran_env, only: int32, int64, real32, real64, real128
  use quadrec_results, only: not_a_number
  implicit none
  private
  public :: as_real, as_quad, as_count

contains

  ! NaN for what is no number, which the C interface then refuses.
  pure real(real64) function as_real(number)
    class(*), intent(in) :: number
    select type (number)
    type is (real(real64))
      as_real = number
    type is (real(real32))
      as_real = real(number, real64)
    type is (real(real128))
      as_real = real(number, real64)
    type is (integer(int32))
      as_real = real(number, real64)
    type is (integer(int64))
      as_real = real(number, real64)
    class default
      as_real = not_a_number
    end select
  end function as_real

  pure real(real128) function as_quad(number)
    class(*), intent(in) :: number
    select type (number)
    type is (real(real128))
      as_quad = number
    class default
      as_quad = real(as_real(number), real128)
    end select
  end function as_quad

  ! Negative for what is no integer, which the C interface then refuses.
  pure integer(int64) function as_count(number)
    class(*), intent(in) :: number
    select type (number)
    type is (integer(int32))
      as_count = number
    type is (integer(int64))
      as_count = number
    class default
      as_count = -1
    end select
  end function as_count
end module quadrec_numbers
