C     Assertions and integrands shared by the Fortran 77 tests.
      subroutine check(what, holds)
      character*(*) what
      logical holds
      if (.not. holds) then
        write(*,*) 'failed: ', what
        stop 1
      end if
      end

      subroutine near(what, got, want, tol)
      character*(*) what
      real*8 got, want, tol
      if (.not. (abs(got-want) .le. tol*abs(want))) then
        write(*,*) 'failed: ', what, got, want
        stop 1
      end if
      end

      real*8 function peaks(x)
      real*8 x
      peaks = 1/((x-0.3d0)**2+1.0d-4) + 1/((x-0.9d0)**2+4.0d-4) - 6
      end

C     The integral of peaks over [0,1].
      real*8 function pexact()
      pexact = 100*(atan(70d0)+atan(30d0))
     &       + 50*(atan(5d0)+atan(45d0)) - 6
      end
