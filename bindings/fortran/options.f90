! Turns optional arguments into the C interface's options.
module quadrec_settings
  use, intrinsic :: iso_c_binding, only: c_double, c_int, c_int64_t, c_loc, c_ptr, c_size_t
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  private
  public :: c_options, settings, prepare

  type, bind(c) :: c_options
    real(c_double) :: abs_tol, rel_tol
    integer(c_int64_t) :: max_evaluations
    type(c_ptr) :: break_points
    integer(c_size_t) :: break_point_count
    type(c_ptr) :: stop_flag
    integer(c_int64_t) :: reserved(4)
  end type c_options

  type :: settings
    type(c_options) :: c
    real(c_double), allocatable :: break_points(:)  ! a contiguous copy, which c points to
  end type settings

  interface
    type(c_options) function default_options() bind(c, name='quadrec_default_options')
      import :: c_options
    end function default_options

    type(c_options) function default_nested_options() bind(c, name='quadrec_default_nested_options')
      import :: c_options
    end function default_nested_options
  end interface

contains

  recursive subroutine prepare(options, abs_tol, rel_tol, max_evaluations, break_points, stop_flag, nested)
    type(settings), intent(out), target :: options
    real(real64), intent(in), optional :: abs_tol, rel_tol, break_points(:)
    integer, intent(in), optional :: max_evaluations
    integer(c_int), intent(in), optional, target :: stop_flag
    logical, intent(in), optional :: nested
    integer :: failed

    options%c = default_options()
    if (present(nested)) then
      if (nested) options%c = default_nested_options()
    end if
    if (present(abs_tol)) options%c%abs_tol = abs_tol
    if (present(rel_tol)) options%c%rel_tol = rel_tol
    if (present(max_evaluations)) options%c%max_evaluations = max_evaluations
    if (present(stop_flag)) options%c%stop_flag = c_loc(stop_flag)
    if (.not. present(break_points)) return
    ! Should this fail, C sees a count with no array and returns a status.
    allocate (options%break_points, source=break_points, stat=failed)
    options%c%break_point_count = size(break_points, kind=c_size_t)
    if (failed == 0 .and. size(break_points) > 0) options%c%break_points = c_loc(options%break_points)
  end subroutine prepare
end module quadrec_settings
