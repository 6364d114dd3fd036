function(quadrec_add_binding target alias)
  quadrec_add_library(${target} ${alias} ${ARGN})
  target_compile_features(${target} PRIVATE cxx_std_20)
  target_include_directories(${target} PRIVATE . ../cpp/include ${PROJECT_BINARY_DIR}/generated)
  if(UNIX)
    target_link_libraries(${target} PRIVATE m)
  endif()
endfunction()

set(f77_sources
  f77/gauleg.cpp f77/ip.cpp f77/mediator.cpp f77/quadabs.cpp f77/quadrec.cpp f77/quadrule.cpp
  f77/quanc8.cpp f77/xw.cpp)

quadrec_add_binding(quadrec quadrec ${f77_sources})

quadrec_add_binding(quadrec_single single f77/gauleg.cpp f77/quanc8.cpp)
target_compile_definitions(quadrec_single PRIVATE QUADREC_F77_SINGLE)
