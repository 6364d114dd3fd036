! Integrals that start from the mesh of the one before.
module quadrec_integrators
  use, intrinsic :: iso_c_binding
  use quadrec_c_interface
  use quadrec_jobs
  use quadrec_results
  implicit none

  ! The part of quadrec_integrator that takes no f. C's handle is a flat block, which is fresh when it is all zeros.
  ! Keeping it in an array lets assignment copy it, and frees it with its owner.
  type, abstract :: last_mesh
    private
    integer(c_int64_t), allocatable :: handle(:)
  contains
    procedure, non_overridable :: forget  !! `call integral%forget()`: makes the next integral start from nothing
  end type last_mesh

  ! Their part of quadrec.h.
  interface
    integer(c_size_t) function c_integrator_bytes() bind(c, name='quadrec_integrator_bytes')
      import
    end function c_integrator_bytes

    pure subroutine c_integrator_forget(handle) bind(c, name='quadrec_integrator_forget')
      import
      integer(c_int64_t), intent(inout) :: handle(*)
    end subroutine c_integrator_forget

    type(c_result) function c_integrator_integrate(handle, f, data, a, b, options) &
      bind(c, name='quadrec_integrator_integrate')
      import
      type(c_ptr), value :: handle
      include 'c_integrand.inc'
      real(c_double), value :: a, b
    end function c_integrator_integrate

    type(c_result) function c_integrator_integrate_batch(handle, f, data, a, b, options) &
      bind(c, name='quadrec_integrator_integrate_batch')
      import
      type(c_ptr), value :: handle
      include 'c_integrand.inc'
      real(c_double), value :: a, b
    end function c_integrator_integrate_batch

    type(c_complex_result) function c_integrator_integrate_complex(handle, f, data, a, b, options) &
      bind(c, name='quadrec_integrator_integrate_complex')
      import
      type(c_ptr), value :: handle
      include 'c_integrand.inc'
      real(c_double), value :: a, b
    end function c_integrator_integrate_complex
  end interface

contains

  recursive subroutine from_last_mesh(work, self, a, b, r)
    type(job), intent(inout), target :: work
    class(last_mesh), intent(inout), target :: self
    class(*), intent(in) :: a, b
    type(quadrec_result), intent(out) :: r
    type(c_ptr) :: handle
    call take_limits(work, a, b)
    call open_handle(self, handle)
    call answer(work, c_integrator_integrate(handle, work%bridge, c_loc(work), work%a, work%b, work%options), r)
  end subroutine from_last_mesh

  recursive subroutine batches_from_last_mesh(work, self, a, b, r)
    type(job), intent(inout), target :: work
    class(last_mesh), intent(inout), target :: self
    class(*), intent(in) :: a, b
    type(quadrec_result), intent(out) :: r
    type(c_ptr) :: handle
    call take_limits(work, a, b)
    call open_handle(self, handle)
    call answer(work, c_integrator_integrate_batch(handle, work%bridge, c_loc(work), work%a, work%b, work%options), r)
  end subroutine batches_from_last_mesh

  recursive subroutine complex_from_last_mesh(work, self, a, b, r)
    type(job), intent(inout), target :: work
    class(last_mesh), intent(inout), target :: self
    class(*), intent(in) :: a, b
    type(quadrec_complex_result), intent(out) :: r
    type(c_ptr) :: handle
    call take_limits(work, a, b)
    call open_handle(self, handle)
    call answer(work, c_integrator_integrate_complex(handle, work%bridge, c_loc(work), work%a, work%b, work%options), r)
  end subroutine complex_from_last_mesh

  ! Null if memory runs out, and C then starts from nothing.
  recursive subroutine open_handle(self, handle)
    class(last_mesh), intent(inout), target :: self
    type(c_ptr), intent(out) :: handle
    integer :: failed

    failed = 0
    if (.not. allocated(self%handle)) allocate (self%handle((c_integrator_bytes() + 7)/8), source=0_c_int64_t, stat=failed)
    handle = c_null_ptr
    if (failed == 0) handle = c_loc(self%handle)
  end subroutine open_handle

  elemental subroutine forget(self)
    class(last_mesh), intent(inout) :: self
    if (allocated(self%handle)) call c_integrator_forget(self%handle)
  end subroutine forget
end module quadrec_integrators
