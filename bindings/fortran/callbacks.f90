! Functions of one variable, and their way through C. The user's procedure or object travels in the
! void pointer: a saved pointer would break nesting and threads, and an internal procedure would need
! an executable stack.
module quadrec_callbacks
  use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_int, c_ptr, c_size_t
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  private
  public :: quadrec_integrand, quadrec_function, quadrec_progress
  public :: plain_function, link, call_integrand, call_progress

  ! Extend this with your parameters.
  type, abstract :: quadrec_integrand
  contains
    procedure(evaluation), deferred :: evaluate
  end type quadrec_integrand

  abstract interface
    real(real64) function evaluation(self, x)
      import :: quadrec_integrand, real64
      class(quadrec_integrand), intent(in) :: self
      real(real64), intent(in) :: x
    end function evaluation

    real(real64) function quadrec_function(x)
      import :: real64
      real(real64), intent(in) :: x
    end function quadrec_function

    ! Called after each result of a sweep, from one thread at a time. False cancels the rest.
    logical function quadrec_progress(done, total)
      integer, intent(in) :: done, total
    end function quadrec_progress
  end interface

  type, extends(quadrec_integrand) :: plain_function
    procedure(quadrec_function), pointer, nopass :: f => null()
  contains
    procedure :: evaluate => evaluate_plain
  end type plain_function

  ! What the void pointer points to.
  type :: link
    class(quadrec_integrand), pointer :: integrand => null()
    class(*), pointer :: other => null()  ! a callback of any other sort
    procedure(quadrec_progress), pointer, nopass :: progress => null()
  end type link

contains

  recursive real(real64) function evaluate_plain(self, x) result(y)
    class(plain_function), intent(in) :: self
    real(real64), intent(in) :: x
    y = self%f(x)
  end function evaluate_plain

  recursive real(c_double) function call_integrand(x, data) result(y) bind(c, name='')
    real(c_double), value :: x
    type(c_ptr), value :: data
    type(link), pointer :: to
    call c_f_pointer(data, to)
    y = to%integrand%evaluate(x)
  end function call_integrand

  recursive integer(c_int) function call_progress(done, total, data) result(go_on) bind(c, name='')
    integer(c_size_t), value :: done, total
    type(c_ptr), value :: data
    type(link), pointer :: to
    call c_f_pointer(data, to)
    go_on = merge(1_c_int, 0_c_int, to%progress(int(done), int(total)))
  end function call_progress
end module quadrec_callbacks
