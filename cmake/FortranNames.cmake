# Writes fortran_names.h, whose FORTRAN_GLOBAL spells a symbol as the Fortran compiler does.
if(QUADREC_FORTRAN)
  include(FortranCInterface)
endif()
if(FortranCInterface_GLOBAL_FOUND)
  FortranCInterface_HEADER(${PROJECT_BINARY_DIR}/generated/fortran_names.h MACRO_NAMESPACE FORTRAN_)
endif()
