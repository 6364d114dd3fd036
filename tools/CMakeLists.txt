add_subdirectory(figures)

if(TARGET test_cases)
  quadrec_add_program(trace SOURCES trace.cpp LIBRARIES quadrec::compiled test_cases)
  target_compile_options(trace PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
  add_test(NAME tools.trace COMMAND trace families 0 1e-6)
  set_tests_properties(tools.trace PROPERTIES PASS_REGULAR_EXPRESSION "lay_out.*converged")
endif()
