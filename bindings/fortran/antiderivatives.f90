! The integral up to many limits, or up to any, from one sampling.
module quadrec_antiderivatives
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

  ! One binding to a type fixes their order, as for `any_result`.
  ! The type holds a copy of C's handle, so assignment copies it and it frees itself.
  type, abstract :: table_with_at
    private
    integer(c_int64_t), allocatable :: handle(:)
    type(quadrec_result) :: whole = quadrec_result(not_a_number, quadrec_infinity, status=quadrec_invalid_argument)
  contains
    procedure :: at  !! `at(x)`: the integral from a to x; NaN outside the range, or if a failure left no value
  end type table_with_at

  type, abstract, extends(table_with_at) :: table_with_between
  contains
    procedure :: between  !! `between(from, to)`: the integral between two points of the range
  end type table_with_between

  type, abstract, extends(table_with_between) :: table_with_inverse
  contains
    procedure :: inverse  !! `inverse(y)`: the x at which `at(x)` is y; NaN if there is none, or if f changes sign
  end type table_with_inverse

  !> The integral of f from a to any x, as [[antiderivative]] makes it. `at(x)`, `between(from, to)` and `inverse(y)`
  !> are elemental, never call f, and may be called from threads. Assignment copies it, and it frees itself.
  type, extends(table_with_inverse) :: quadrec_antiderivative
  contains
    procedure :: result => whole_of  !! `result()`: the [[quadrec_result]] of the whole range; pure
  end type quadrec_antiderivative

  ! Their part of quadrec.h.
  interface
    type(c_ptr) function c_antiderivative(f, data, a, b, options) &
      bind(c, name='quadrec_antiderivative')
      import
      include 'c_integrand.inc'
      real(c_double), value :: a, b
    end function c_antiderivative

    subroutine c_antiderivative_free(handle) bind(c, name='quadrec_antiderivative_free')
      import
      type(c_ptr), value :: handle
    end subroutine c_antiderivative_free

    integer(c_size_t) function c_antiderivative_bytes(handle) &
      bind(c, name='quadrec_antiderivative_bytes')
      import
      type(c_ptr), value :: handle
    end function c_antiderivative_bytes

    type(c_result) function c_antiderivative_result(handle) &
      bind(c, name='quadrec_antiderivative_result')
      import
      type(c_ptr), value :: handle
    end function c_antiderivative_result

    pure real(c_double) function c_antiderivative_at(handle, x) &
      bind(c, name='quadrec_antiderivative_at')
      import
      integer(c_int64_t), intent(in) :: handle(*)
      real(c_double), value :: x
    end function c_antiderivative_at

    pure real(c_double) function c_antiderivative_between(handle, from, to) &
      bind(c, name='quadrec_antiderivative_between')
      import
      integer(c_int64_t), intent(in) :: handle(*)
      real(c_double), value :: from, to
    end function c_antiderivative_between

    pure real(c_double) function c_antiderivative_inverse(handle, y) &
      bind(c, name='quadrec_antiderivative_inverse')
      import
      integer(c_int64_t), intent(in) :: handle(*)
      real(c_double), value :: y
    end function c_antiderivative_inverse

    integer(c_int) function c_cumulative(f, data, a, points, count, options, results) &
      bind(c, name='quadrec_cumulative')
      import
      include 'c_integrand.inc'
      real(c_double), value :: a
      real(c_double), intent(in) :: points(*)
      integer(c_size_t), value :: count
      type(c_result), intent(inout) :: results(*)
    end function c_cumulative
  end interface

contains

  recursive subroutine up_to_each(work, a, points, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a
    real(real64), intent(in) :: points(:)
    type(quadrec_result), intent(out) :: r(:)
    type(c_result), allocatable :: c(:)
    integer(c_int) :: status

    call suspect(work, is_nan(as_real(a)), bad_a)
    call reserve(work, c, r)
    if (.not. allocated(c)) return
    status = c_cumulative(work%bridge, c_loc(work), as_real(a), points, size(c, kind=c_size_t), work%options, c)
    call answer(work, c, r, bad_points)
  end subroutine up_to_each

  recursive subroutine tabulate(work, a, b, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b
    type(quadrec_antiderivative), intent(out) :: r
    type(c_ptr) :: handle
    integer(c_int64_t), pointer :: words(:)
    integer :: failed

    call take_limits(work, a, b)
    handle = c_antiderivative(work%bridge, c_loc(work), work%a, work%b, work%options)
    call answer(work, c_antiderivative_result(handle), r%whole)
    if (.not. c_associated(handle)) return
    call c_f_pointer(handle, words, [c_antiderivative_bytes(handle)/8])
    allocate (r%handle, source=words, stat=failed)
    if (failed /= 0) r%whole%status = quadrec_out_of_memory
    call c_antiderivative_free(handle)
  end subroutine tabulate

  pure type(quadrec_result) function whole_of(self)
    class(quadrec_antiderivative), intent(in) :: self
    whole_of = self%whole
  end function whole_of

  elemental real(real64) function at(self, x)
    class(table_with_at), intent(in) :: self
    real(real64), intent(in) :: x
    at = not_a_number
    if (allocated(self%handle)) at = c_antiderivative_at(self%handle, x)
  end function at

  elemental real(real64) function between(self, from, to)
    class(table_with_between), intent(in) :: self
    real(real64), intent(in) :: from, to
    between = not_a_number
    if (allocated(self%handle)) between = c_antiderivative_between(self%handle, from, to)
  end function between

  elemental real(real64) function inverse(self, y)
    class(table_with_inverse), intent(in) :: self
    real(real64), intent(in) :: y
    inverse = not_a_number
    if (allocated(self%handle)) inverse = c_antiderivative_inverse(self%handle, y)
  end function inverse

  include 'generated/released/antiderivatives.inc'
end module quadrec_antiderivatives
