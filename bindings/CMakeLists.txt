function(quadrec_add_binding target alias)
  quadrec_add_library(${target} ${alias} ${ARGN})
  target_compile_features(${target} PRIVATE cxx_std_20)
  target_include_directories(${target}
    PRIVATE . ../cpp/include ${PROJECT_BINARY_DIR}/generated
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/c/include>
           $<BUILD_INTERFACE:${f77_include}>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  if(UNIX)
    target_link_libraries(${target} PRIVATE -lm)  # as a flag, in case a parent project has a target "m"
  endif()
endfunction()

set(f77_sources
  f77/gauleg.cpp f77/ip.cpp f77/mediator.cpp f77/quadabs.cpp f77/quadint.cpp f77/quadrec.cpp
  f77/quadrule.cpp f77/quanc8.cpp f77/xw.cpp)

quadrec_add_binding(quadrec quadrec ${f77_sources}
  c/basics.cpp c/integrate.cpp c/nested.cpp c/recursive.cpp c/sweeps.cpp c/transforms.cpp c/weighted.cpp)
if(openmp)
  # The runtime is named outright, because a C or Fortran project cannot look up OpenMP::OpenMP_CXX.
  separate_arguments(openmp_flags NATIVE_COMMAND "${OpenMP_CXX_FLAGS}")
  set_source_files_properties(c/sweeps.cpp PROPERTIES
    COMPILE_OPTIONS "${openmp_flags}" INCLUDE_DIRECTORIES "${OpenMP_CXX_INCLUDE_DIRS}")
  target_link_libraries(quadrec PRIVATE ${openmp_runtime})
endif()

quadrec_add_binding(quadrec_single single f77/gauleg.cpp f77/quanc8.cpp)
target_compile_definitions(quadrec_single PRIVATE QUADREC_F77_SINGLE)

if(QUADREC_INTEGER8)
  quadrec_add_binding(quadrec_i8 i8 ${f77_sources})
  target_compile_definitions(quadrec_i8 PRIVATE QUADREC_F77_INTEGER8)
endif()

if(QUADREC_FORTRAN)
  add_subdirectory(fortran)
endif()
