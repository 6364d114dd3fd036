# Each example is also a test: its output must match EXPECT. The target `demo` runs those with a title.
function(add_example name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "EXPECT;DEMO" "")
  quadrec_add_program(example_${name} ${arg_UNPARSED_ARGUMENTS})
  if(QUADREC_BUILD_TESTS)
    add_test(NAME example.${name} COMMAND example_${name})
    set_tests_properties(example.${name} PROPERTIES PASS_REGULAR_EXPRESSION "${arg_EXPECT}")
  endif()
  if(arg_DEMO)
    set(demo ${demo} COMMAND ${CMAKE_COMMAND} -E echo "== ${arg_DEMO}" COMMAND example_${name} PARENT_SCOPE)
  endif()
endfunction()

set(root_pi "1\\.77245385")
if(QUADREC_FORTRAN)
  add_example(paper OLD_STYLE SOURCES paper_main.f paper_integrand.f LIBRARIES quadrec::quadrec
    EXPECT "449\\.49761793307.*RawInt = +0" DEMO "Fortran 77: the paper's main program, on two sharp peaks")
  add_example(quadpack OLD_STYLE SOURCES quadpack.f LIBRARIES quadrec::quadpack
    EXPECT "${root_pi}.*IER = 0" DEMO "Fortran 77: a QUADPACK program, relinked")
  add_example(quadint OLD_STYLE SOURCES quadint.f LIBRARIES quadrec::quadrec EXPECT "${root_pi}.*IER = 0")
  add_example(module SOURCES integrate.f90 LIBRARIES quadrec::fortran EXPECT "${root_pi}.*converged")
  add_example(resistivity_fit SOURCES resistivity_model.f90 resistivity_fit.f90 LIBRARIES quadrec::fortran EXPECT "The fits agree")
endif()
add_example(recursive SOURCES recursive.cpp LIBRARIES quadrec::cpp
  EXPECT "449\\.49761793307.*converged" DEMO "C++: the same algorithm on the same peaks")
add_example(cpp SOURCES integrate.cpp LIBRARIES quadrec::compiled
  EXPECT "${root_pi}.*converged" DEMO "C++: integrate, on exp(-x)/sqrt(x) from 0 to infinity")
add_example(c SOURCES integrate.c LIBRARIES quadrec::quadrec m EXPECT "${root_pi}.*converged")
add_example(quantiles SOURCES quantiles.cpp LIBRARIES quadrec::compiled EXPECT "converged.*integral is 2\\.77245385")
add_example(kramers_kronig SOURCES kramers_kronig.cpp LIBRARIES quadrec::compiled ${openmp} EXPECT "converged.*within 0\\.00")

if(QUADREC_MPI_EXAMPLE)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  add_example(mpi_sweep SOURCES mpi_sweep.cpp LIBRARIES quadrec::cpp MPI::MPI_CXX ${openmp}
    EXPECT "gamma\\(0\\.5\\) = ${root_pi}")
endif()

if(PROJECT_IS_TOP_LEVEL)
  add_custom_target(demo ${demo} VERBATIM)
  # So that the tree can be installed after the demo alone.
  get_property(libraries GLOBAL PROPERTY QUADREC_LIBRARIES)
  add_dependencies(demo ${libraries})
endif()
