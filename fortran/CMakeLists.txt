# A DLL cannot see the program's COMMON.
if(WIN32)
  set(linkage STATIC)
endif()
quadrec_add_library(quadrec_reference reference ${linkage}
  bisect.f90 gauleg.f90 mediator.f90 quadabs.f90 quadrec.f90 quadrule.f90)
target_include_directories(quadrec_reference INTERFACE
  $<BUILD_INTERFACE:${f77_include}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
# Fortran 2018 calls COMMON obsolescent, and the paper's interface is made of it.
target_compile_options(quadrec_reference PRIVATE $<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-std=f2008>)
