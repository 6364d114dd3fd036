! Rules that are made for a program's own integrands: tailored rules and Gauss rules.
module quadrec_rules
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: real64
  use quadrec_c_interface
  use quadrec_jobs
  use quadrec_numbers
  use quadrec_refusals
  use quadrec_results
  implicit none

  ! The part of quadrec_rule that takes no f. It holds a copy of C's handle, so assignment copies it and it frees itself.
  type, abstract :: stored_rule
    private
    integer(c_int64_t), allocatable :: handle(:)
    real(real64), allocatable :: own_nodes(:), own_weights(:), own_worst_member(:)
    type(quadrec_result) :: making = quadrec_result(not_a_number, quadrec_infinity, no_rule_carrier, 0, quadrec_invalid_argument)
  contains
    !> `converged()`: whether the rule was made, and meets the tolerance.
    procedure, non_overridable :: converged => rule_converged
    !> `message()`: a sentence about the status of the making.
    procedure, non_overridable :: message => rule_message
    !> `result()`: the [[quadrec_result]] of the making, with its status and its calls. The value and the error are
    !> those of a tailored rule's worst member, or of the integral of a Gauss rule's weight.
    procedure, non_overridable :: result => rule_result
    !> `size()`: the number of nodes, which is 0 if the making left no rule.
    procedure, non_overridable :: size => rule_size
    !> `nodes()`: an array of the nodes, ascending.
    procedure, non_overridable :: nodes => rule_nodes
    !> `weights()`: an array of their weights, which are real also for a complex family.
    procedure, non_overridable :: weights => rule_weights
    !> `worst_member()`: the p that made the making fail, or else that the rule serves worst; NaN if there is none.
    procedure, non_overridable :: worst_member => rule_worst_member
  end type stored_rule

  ! Their part of quadrec.h.
  interface
    type(c_ptr) function c_tailored_rule(f, data, a, b, count, lower, upper, options) &
      bind(c, name='quadrec_tailored_rule')
      import
      include 'c_integrand.inc'
      real(c_double), value :: a, b
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: lower(*), upper(*)
    end function c_tailored_rule

    type(c_ptr) function c_tailored_rule_complex(f, data, a, b, count, lower, upper, options) &
      bind(c, name='quadrec_tailored_rule_complex')
      import
      include 'c_integrand.inc'
      real(c_double), value :: a, b
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: lower(*), upper(*)
    end function c_tailored_rule_complex

    type(c_ptr) function c_gauss_rule(f, data, a, b, n, options) bind(c, name='quadrec_gauss_rule')
      import
      include 'c_integrand.inc'
      real(c_double), value :: a, b
      integer(c_int), value :: n
    end function c_gauss_rule

    subroutine c_rule_free(handle) bind(c, name='quadrec_rule_free')
      import
      type(c_ptr), value :: handle
    end subroutine c_rule_free

    type(c_result) function c_rule_result(handle) bind(c, name='quadrec_rule_result')
      import
      type(c_ptr), value :: handle
    end function c_rule_result

    integer(c_size_t) function c_rule_bytes(handle) bind(c, name='quadrec_rule_bytes')
      import
      type(c_ptr), value :: handle
    end function c_rule_bytes

    integer(c_size_t) function c_rule_size(handle) bind(c, name='quadrec_rule_size')
      import
      type(c_ptr), value :: handle
    end function c_rule_size

    integer(c_size_t) function c_rule_parameters(handle) bind(c, name='quadrec_rule_parameters')
      import
      type(c_ptr), value :: handle
    end function c_rule_parameters

    type(c_ptr) function c_rule_nodes(handle) bind(c, name='quadrec_rule_nodes')
      import
      type(c_ptr), value :: handle
    end function c_rule_nodes

    type(c_ptr) function c_rule_weights(handle) bind(c, name='quadrec_rule_weights')
      import
      type(c_ptr), value :: handle
    end function c_rule_weights

    type(c_ptr) function c_rule_worst_member(handle) bind(c, name='quadrec_rule_worst_member')
      import
      type(c_ptr), value :: handle
    end function c_rule_worst_member

    type(c_result) function c_rule_integrate(handle, f, data, p, count, stop_flag) bind(c, name='quadrec_rule_integrate')
      import
      integer(c_int64_t), intent(in) :: handle(*)
      type(c_funptr), value :: f
      type(c_ptr), value :: data, stop_flag
      real(c_double), intent(in) :: p(*)
      integer(c_size_t), value :: count
    end function c_rule_integrate

    type(c_complex_result) function c_rule_integrate_complex(handle, f, data, p, count, stop_flag) &
      bind(c, name='quadrec_rule_integrate_complex')
      import
      integer(c_int64_t), intent(in) :: handle(*)
      type(c_funptr), value :: f
      type(c_ptr), value :: data, stop_flag
      real(c_double), intent(in) :: p(*)
      integer(c_size_t), value :: count
    end function c_rule_integrate_complex
  end interface

contains

  recursive subroutine tailor(work, compute, a, b, lower, upper, r)
    type(job), intent(inout), target :: work
    procedure(c_tailored_rule) :: compute
    class(*), intent(in) :: a, b
    real(real64), intent(in) :: lower(:), upper(:)
    class(stored_rule), intent(inout) :: r

    if (size(lower) /= size(upper)) then
      work%reason = unequal_bounds
      call refuse(work, quadrec_length_mismatch, r%making)
    else
      call take_limits(work, a, b)
      call keep(work, compute(work%bridge, c_loc(work), work%a, work%b, size(lower, kind=c_size_t), lower, upper, &
                              work%options), bad_bounds, r)
    end if
  end subroutine tailor

  recursive subroutine make_gauss_rule(work, a, b, n, r)
    type(job), intent(inout), target :: work
    class(*), intent(in) :: a, b, n
    class(stored_rule), intent(inout) :: r
    call take_limits(work, a, b)
    call suspect(work, work%a == work%b, equal_limits)
    call keep(work, c_gauss_rule(work%bridge, c_loc(work), work%a, work%b, as_int(n), work%options), bad_node_count, r)
  end subroutine make_gauss_rule

  ! Copies C's handle into r, and frees it. The arrays are copied too, since pure code cannot follow C's pointers.
  recursive subroutine keep(work, handle, otherwise, r)
    type(job), intent(in), target :: work
    type(c_ptr), value :: handle
    integer(c_int), intent(in) :: otherwise
    class(stored_rule), intent(inout) :: r
    integer(c_int64_t), pointer :: words(:)
    integer :: failed(4)

    call answer(work, c_rule_result(handle), r%making, otherwise)
    if (.not. c_associated(handle)) return
    call c_f_pointer(handle, words, [c_rule_bytes(handle)/8])
    allocate (r%handle, source=words, stat=failed(1))
    call copy_array(c_rule_nodes(handle), c_rule_size(handle), r%own_nodes, failed(2))
    call copy_array(c_rule_weights(handle), c_rule_size(handle), r%own_weights, failed(3))
    call copy_array(c_rule_worst_member(handle), c_rule_parameters(handle), r%own_worst_member, failed(4))
    if (any(failed /= 0)) r%making%status = quadrec_out_of_memory
    call c_rule_free(handle)
  end subroutine keep

  recursive subroutine copy_array(address, count, copy, failed)
    type(c_ptr), value :: address
    integer(c_size_t), value :: count
    real(real64), allocatable, intent(out) :: copy(:)
    integer, intent(out) :: failed
    real(c_double), pointer :: array(:)

    failed = 0
    if (count == 0) return
    call c_f_pointer(address, array, [count])
    allocate (copy, source=array, stat=failed)
  end subroutine copy_array

  recursive subroutine member_of(work, self, p, stop_flag, r)
    type(job), intent(inout), target :: work
    class(stored_rule), intent(in) :: self
    real(real64), intent(in) :: p(:)
    integer(c_int), optional, target :: stop_flag
    type(quadrec_result), intent(out) :: r

    call inspect_member(work, self, p)
    if (allocated(self%handle)) then
      call answer(work, c_rule_integrate(self%handle, work%bridge, c_loc(work), p, size(p, kind=c_size_t), &
                                         address_of(stop_flag)), r)
    else
      call refuse(work, self%making%status, r)
    end if
  end subroutine member_of

  recursive subroutine complex_member_of(work, self, p, stop_flag, r)
    type(job), intent(inout), target :: work
    class(stored_rule), intent(in) :: self
    real(real64), intent(in) :: p(:)
    integer(c_int), optional, target :: stop_flag
    type(quadrec_complex_result), intent(out) :: r

    call inspect_member(work, self, p)
    if (allocated(self%handle)) then
      call answer(work, c_rule_integrate_complex(self%handle, work%bridge, c_loc(work), p, size(p, kind=c_size_t), &
                                                 address_of(stop_flag)), r)
    else
      call refuse(work, self%making%status, r)
    end if
  end subroutine complex_member_of

  ! A rule that was refused passes its own reason on.
  recursive subroutine inspect_member(work, rule, p)
    type(job), intent(inout) :: work
    class(stored_rule), intent(in) :: rule
    real(real64), intent(in) :: p(:)
    work%reason = reason_in(rule%making%where)
    if (allocated(rule%own_worst_member)) then
      call suspect(work, size(p) /= size(rule%own_worst_member), unequal_p)
    else
      call suspect(work, .true., no_rule)
    end if
  end subroutine inspect_member

  recursive type(c_ptr) function address_of(stop_flag)
    integer(c_int), optional, target :: stop_flag
    address_of = c_null_ptr
    if (present(stop_flag)) address_of = c_loc(stop_flag)
  end function address_of

  elemental logical function rule_converged(self)
    class(stored_rule), intent(in) :: self
    rule_converged = self%making%converged()
  end function rule_converged

  pure recursive integer function rule_message_length(self)
    class(stored_rule), intent(in) :: self
    rule_message_length = len(self%making%message())
  end function rule_message_length

  pure recursive function rule_message(self) result(text)
    class(stored_rule), intent(in) :: self
    character(rule_message_length(self)) :: text
    text = self%making%message()
  end function rule_message

  elemental type(quadrec_result) function rule_result(self)
    class(stored_rule), intent(in) :: self
    rule_result = self%making
  end function rule_result

  elemental integer function rule_size(self)
    class(stored_rule), intent(in) :: self
    rule_size = length_of(self%own_nodes)
  end function rule_size

  pure recursive integer function length_of(array)
    real(real64), allocatable, intent(in) :: array(:)
    length_of = 0
    if (allocated(array)) length_of = size(array)
  end function length_of

  pure recursive function rule_nodes(self) result(array)
    class(stored_rule), intent(in) :: self
    real(real64) :: array(length_of(self%own_nodes))
    if (size(array) > 0) array = self%own_nodes
  end function rule_nodes

  pure recursive function rule_weights(self) result(array)
    class(stored_rule), intent(in) :: self
    real(real64) :: array(length_of(self%own_weights))
    if (size(array) > 0) array = self%own_weights
  end function rule_weights

  pure recursive function rule_worst_member(self) result(array)
    class(stored_rule), intent(in) :: self
    real(real64) :: array(length_of(self%own_worst_member))
    if (size(array) > 0) array = self%own_worst_member
  end function rule_worst_member
end module quadrec_rules
