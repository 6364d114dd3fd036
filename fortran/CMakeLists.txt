quadrec_add_library(quadrec_reference reference
  bisect.f90 gauleg.f90 mediator.f90 quadabs.f90 quadrec.f90 quadrule.f90)
