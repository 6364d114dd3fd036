! The paper's main program on its two sharp peaks, as a function to be timed.
double precision function paper_run(order)
  implicit none
  integer, intent(in) :: order
  include 'quadrec/quadrec.inc'
  double precision, external :: quadrule, sharp_peaks
  external :: gauleg, quadrec

  if (n /= order) then
    n = order
    call gauleg(-1d0, 1d0, x, w, n)
  end if
  eps = 1d-10
  recmax = 100
  result = quadrule(sharp_peaks, 0d0, 1d0)
  call quadrec(sharp_peaks, 0d0, 1d0, result)
  paper_run = result
end function paper_run

double precision function sharp_peaks(x)
  implicit none
  double precision, intent(in) :: x
  sharp_peaks = 1/((x - 0.3d0)**2 + 1d-8) + 1/((x - 0.9d0)**2 + 1d-8) - 6
end function sharp_peaks
