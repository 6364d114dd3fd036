! The forms that users' callbacks take: a procedure, or an object that carries data.
module quadrec_callbacks
  use, intrinsic :: iso_fortran_env, only: int64, real32, real64, real128
  use quadrec_integrand_roots
  use quadrec_results, only: quadrec_result
  implicit none
  private
  public :: quadrec_task_function, quadrec_progress, quadrec_monitor

  include 'generated/integrands.inc'

  !> The kind of a callback's default integers. Name it if you compile with `-fdefault-integer-8`.
  integer, parameter, public :: quadrec_integer = kind(0)
  !> The kind of a progress callback's result. Name it if you compile with `-fdefault-integer-8`.
  integer, parameter, public :: quadrec_logical = kind(.true.)

  !> An integrand of [[integrate_2d]] or [[integrate_3d]] that brings its own inner limits. Like its parent, it
  !> binds `evaluate(self, x)` with an `intent(inout)` self, and may override `progress`.
  type, abstract, extends(quadrec_stateful_integrand_nd), public :: quadrec_region_integrand
  contains
    !> `limits(self, x, low, high)`: given the outer variables in `x(:)`, sets the limits of the next one.
    !> `x` has one element for the limits of y, and two for those of z.
    procedure(inner_limits), deferred :: limits
  end type quadrec_region_integrand

  !> The tasks of a [[sweep]], with their data.
  type, abstract, public :: quadrec_task
  contains
    procedure(task_run), deferred :: run  !! `run(self, i)`: gives the result of task i, from 1; threads may call it
  end type quadrec_task

  abstract interface
    subroutine inner_limits(self, x, low, high)
      import
      class(quadrec_region_integrand), intent(inout) :: self
      real(real64), intent(in) :: x(:)
      real(real64), intent(out) :: low, high
    end subroutine inner_limits

    type(quadrec_result) function task_run(self, i)
      import
      class(quadrec_task), intent(in) :: self
      integer, intent(in) :: i
    end function task_run

    !> One task of a [[sweep]]: gives the result of task `i`, from 1. Threads may call it.
    type(quadrec_result) function quadrec_task_function(i)
      import
      integer, intent(in) :: i
    end function quadrec_task_function

    !> Is told that `done` of the `total` results of a sweep are ready, from one thread at a time.
    !> A false result cancels the rest.
    logical function quadrec_progress(done, total)
      integer, intent(in) :: done, total
    end function quadrec_progress

    !> Is told the `calls` of f so far, the `value` and its `error`, now and then. For a complex f or a
    !> vector, the value is a magnitude. A false result ends the run with `quadrec_stopped`.
    logical function quadrec_monitor(calls, value, error)
      import
      integer(int64), intent(in) :: calls
      real(real64), intent(in) :: value, error
    end function quadrec_monitor
  end interface

  !> A `norm`: the tolerance applies to the Euclidean norm of a vector.
  integer, parameter, public :: quadrec_norm_euclidean = 0
  !> A `norm`: the tolerance applies to each component of a vector.
  integer, parameter, public :: quadrec_norm_each = 1

  !> The rarer options, for the argument `more`.
  type, public :: quadrec_more_options
    integer :: norm = quadrec_norm_euclidean  !! what a vector's tolerance applies to
    procedure(quadrec_monitor), pointer, nopass :: progress => null()  !! watches the run, and can stop it
  end type quadrec_more_options

contains

  include 'generated/default_progress.inc'
end module quadrec_callbacks
