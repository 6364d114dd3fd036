# Writes fortran_names.h, whose FORTRAN_GLOBAL spells a symbol as the Fortran compiler does.
set(header ${PROJECT_BINARY_DIR}/generated/fortran_names.h)
if(QUADREC_FORTRAN)
  include(FortranCInterface)
endif()
if(FortranCInterface_GLOBAL_FOUND)
  FortranCInterface_HEADER(${header} MACRO_NAMESPACE FORTRAN_)
else()
  # With no compiler to ask, use the spelling of gfortran, flang and Intel Fortran on Unix.
  file(CONFIGURE OUTPUT ${header} CONTENT "#define FORTRAN_GLOBAL(name, NAME) name##_\n")
endif()
