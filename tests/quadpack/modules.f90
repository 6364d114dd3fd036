! QUADPACK's routines through each module, by their keywords.
module module_integrands
  implicit none
contains
  real function root(x)
    real, intent(in) :: x
    root = 1/sqrt(x)
  end function root

  double precision function droot(x)
    double precision, intent(in) :: x
    droot = 1/sqrt(x)
  end function droot
end module module_integrands

program modules_test
  use module_integrands
  implicit none
  real :: r, e, work(400)
  double precision :: dr, de, dwork(400)
  integer :: n, ier, last, iwork(100)

  block
    use quadpack, wp => quadpack_RK
    if (wp /= kind(dr)) error stop 'the kind'
    call qags(root, 0., 1., 0., 1e-4, r, e, n, ier, 100, 400, last, iwork, work)
    if (ier /= 0 .or. abs(r - 2) > 2e-4) error stop 'qags'
    call dqags(f=droot, a=0d0, b=4d0, epsrel=1d-10, epsabs=0d0, result=dr, abserr=de, neval=n, ier=ier, &
               limit=100, lenw=400, last=last, iwork=iwork, work=dwork)
    if (ier /= 0 .or. abs(dr - 4) > 4d-10) error stop 'dqags'
  end block
  block
    use quadpack_single, only: dqag, quadpack_RK
    call dqag(root, 1., 9., 0., 1e-4, key=2, result=r, abserr=e, neval=n, ier=ier, limit=100, lenw=400, &
              last=last, iwork=iwork, work=work)
    if (ier /= 0 .or. abs(r - 4) > 4e-4 .or. quadpack_RK /= kind(r)) error stop 'quadpack_single'
  end block
  block
    use quadpack_double, only: dqng, quadpack_RK
    call dqng(droot, 4d0, 9d0, epsabs=0d0, epsrel=1d-10, result=dr, abserr=de, neval=n, ier=ier)
    if (ier /= 0 .or. abs(dr - 2) > 2d-10 .or. quadpack_RK /= kind(dr)) error stop 'quadpack_double'
  end block
end program modules_test
