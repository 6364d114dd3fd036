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

if(QUADREC_FORTRAN)
  add_example(paper OLD_STYLE SOURCES paper_main.f paper_integrand.f LIBRARIES quadrec::quadrec
    EXPECT "449\\.49761793307.*RawInt = +0" DEMO "Fortran 77, the paper's main program")
endif()
add_example(recursive SOURCES recursive.cpp LIBRARIES quadrec::cpp
  EXPECT "449\\.49761793307.*converged" DEMO "C++, the paper's algorithm")

if(PROJECT_IS_TOP_LEVEL)
  add_custom_target(demo ${demo} VERBATIM)
endif()
