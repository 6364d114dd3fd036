! The include file in free source form. The Fortran 77 tests use it in fixed form.
program include_test
  implicit none
  include 'quadrec/quadrec.inc'
  double precision, external :: quadrule, root
  external :: gauleg, quadrec

  n = 8
  eps = 1d-12
  recmax = 50
  call gauleg(-1d0, 1d0, x, w, n)
  result = quadrule(root, 0d0, 9d0)
  call quadrec(root, 0d0, 9d0, result)
  if (.not. (abs(result - 18) < 1d-10 .and. rawint == 0)) error stop 1
end program include_test

double precision function root(x)
  implicit none
  double precision, intent(in) :: x
  root = sqrt(x)
end function root
