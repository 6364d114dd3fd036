! Integrals of a real function in several dimensions.
module quadrec_nested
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

contains

  recursive subroutine over_area(work, a, b, c, d, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b
    class(*), intent(in), optional :: c, d
    type(quadrec_result), intent(out) :: r
    type(c_limit) :: y(2)

    call take_limits(work, a, b)
    call take_y_limits(work, c, d, y)
    call answer(work, c_integrate_2d(work%bridge, c_loc(work), work%a, work%b, y(1), y(2), work%options), r)
  end subroutine over_area

  recursive subroutine over_volume(work, a, b, c, d, g, h, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b
    class(*), intent(in), optional :: c, d, g, h
    type(quadrec_result), intent(out) :: r
    type(c_limit) :: y(2), z(2)

    call take_limits(work, a, b)
    call take_y_limits(work, c, d, y)
    call take_inner(work, g, associated(work%g_of) .or. associated(work%g_of_with_p), c_funloc(call_g), bad_g, z(1))
    call take_inner(work, h, associated(work%h_of) .or. associated(work%h_of_with_p), c_funloc(call_h), bad_h, z(2))
    call answer(work, c_integrate_3d(work%bridge, c_loc(work), work%a, work%b, y(1), y(2), z(1), z(2), work%options), r)
  end subroutine over_volume

  recursive subroutine take_y_limits(work, c, d, y)
    type(job), intent(inout) :: work
    class(*), intent(in), optional :: c, d
    type(c_limit), intent(out) :: y(2)
    call take_inner(work, c, associated(work%c_of) .or. associated(work%c_of_with_p), c_funloc(call_c), bad_c, y(1))
    call take_inner(work, d, associated(work%d_of) .or. associated(work%d_of_with_p), c_funloc(call_d), bad_d, y(2))
  end subroutine take_y_limits

  ! An inner limit is a number or a function. If neither is given, the object must bring it.
  recursive subroutine take_inner(work, number, has_function, bridge, reason, limit)
    type(job), intent(inout) :: work
    class(*), intent(in), optional :: number
    logical, intent(in) :: has_function
    type(c_funptr), value :: bridge
    integer(c_int), intent(in) :: reason
    type(c_limit), intent(out) :: limit

    limit = c_limit(0, bridge)
    if (present(number)) then
      limit = c_limit(as_real(number), c_null_funptr)
      if (has_function .or. is_nan(limit%value)) call spoil(work, reason)
    else if (.not. (has_function .or. brings_limits(work))) then
      limit%function = c_null_funptr
      call spoil(work, reason)
    end if
  end subroutine take_inner

  pure recursive logical function brings_limits(work)
    type(job), intent(in) :: work
    brings_limits = .false.
    if (work%stateful_kind == 0) return
    select type (object => work%nd_stateful)
    class is (quadrec_region_integrand)
      brings_limits = .true.
    end select
  end function brings_limits

  recursive real(real64) function limit_of_object(work, outer, is_upper) result(limit)
    type(job), intent(inout) :: work
    real(real64), intent(in) :: outer(:)
    logical, intent(in) :: is_upper
    real(real64) :: low, high

    limit = not_a_number
    select type (object => work%nd_stateful)
    class is (quadrec_region_integrand)
      call object%limits(outer, low, high)
      limit = merge(high, low, is_upper)
    end select
  end function limit_of_object

  recursive real(c_double) function call_c(x, data) result(limit) bind(c, name='')
    real(c_double), value :: x
    type(c_ptr), value :: data
    type(job), pointer :: work
    work => job_at(data)
    if (associated(work%c_of)) then
      limit = work%c_of(x)
    else if (associated(work%c_of_with_p)) then
      limit = work%c_of_with_p(x, work%p_real64)
    else
      limit = limit_of_object(work, [x], is_upper=.false.)
    end if
  end function call_c

  recursive real(c_double) function call_d(x, data) result(limit) bind(c, name='')
    real(c_double), value :: x
    type(c_ptr), value :: data
    type(job), pointer :: work
    work => job_at(data)
    if (associated(work%d_of)) then
      limit = work%d_of(x)
    else if (associated(work%d_of_with_p)) then
      limit = work%d_of_with_p(x, work%p_real64)
    else
      limit = limit_of_object(work, [x], is_upper=.true.)
    end if
  end function call_d

  recursive real(c_double) function call_g(x, y, data) result(limit) bind(c, name='')
    real(c_double), value :: x, y
    type(c_ptr), value :: data
    type(job), pointer :: work
    work => job_at(data)
    if (associated(work%g_of)) then
      limit = work%g_of(x, y)
    else if (associated(work%g_of_with_p)) then
      limit = work%g_of_with_p(x, y, work%p_real64)
    else
      limit = limit_of_object(work, [x, y], is_upper=.false.)
    end if
  end function call_g

  recursive real(c_double) function call_h(x, y, data) result(limit) bind(c, name='')
    real(c_double), value :: x, y
    type(c_ptr), value :: data
    type(job), pointer :: work
    work => job_at(data)
    if (associated(work%h_of)) then
      limit = work%h_of(x, y)
    else if (associated(work%h_of_with_p)) then
      limit = work%h_of_with_p(x, y, work%p_real64)
    else
      limit = limit_of_object(work, [x, y], is_upper=.true.)
    end if
  end function call_h

  recursive subroutine over_box(work, low, high, r)
    type(job), intent(inout), target :: work
    real(real64), intent(in) :: low(:), high(:)
    type(quadrec_result), intent(out) :: r
    call over_real_box(c_integrate_box, work, low, high, r)
  end subroutine over_box

  ! For any C function with the arguments of quadrec_integrate_box.
  recursive subroutine over_real_box(compute, work, low, high, r)
    procedure(c_integrate_box) :: compute
    type(job), intent(inout), target :: work
    real(real64), intent(in) :: low(:), high(:)
    type(quadrec_result), intent(out) :: r

    call inspect_box(work, low, high)
    if (size(low) /= size(high)) then
      call refuse(work, quadrec_length_mismatch, r)
    else
      call answer(work, compute(work%bridge, c_loc(work), size(low, kind=c_size_t), low, high, work%options), r)
    end if
  end subroutine over_real_box

  recursive subroutine inspect_box(work, low, high)
    type(job), intent(inout) :: work
    real(real64), intent(in) :: low(:), high(:)
    if (size(low) /= size(high)) work%reason = unequal_limits  ! it has a status of its own, so it goes first
    call suspect(work, size(low) == 0 .or. any(is_nan(low)), bad_low)
    call suspect(work, any(is_nan(high)), bad_high)
  end subroutine inspect_box

  include 'generated/released/nested.inc'
end module quadrec_nested
