# The public headers, compiled as users compile them.
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  return()
endif()
set(include ${PROJECT_SOURCE_DIR}/cpp/include)
set(compile ${CMAKE_CXX_COMPILER} -fsyntax-only -I${include} -x c++)

file(GLOB headers CONFIGURE_DEPENDS ${include}/quadrec/*.hpp)
add_test(NAME headers.stand_alone COMMAND ${compile} -std=c++20 -w ${headers})
add_test(NAME headers.among_macros_without_exceptions
  COMMAND ${compile} -std=gnu++20 -fno-exceptions -fno-rtti ${CMAKE_CURRENT_SOURCE_DIR}/neighbours.cpp)
add_test(NAME headers.one_error_before_cxx20 COMMAND ${compile} -std=c++17 -w ${include}/quadrec/quadrec.hpp)
set_tests_properties(headers.one_error_before_cxx20 PROPERTIES
  PASS_REGULAR_EXPRESSION "error: .?quadrec needs C..20: compile with" FAIL_REGULAR_EXPRESSION "error:.*error:")

if(QUADREC_TEST_FAST_MATH)
  add_program_test(headers.fast_math SOURCES fast_math.cpp strict_judge.cpp LIBRARIES quadrec::cpp test_cases)
  set_source_files_properties(fast_math.cpp PROPERTIES COMPILE_OPTIONS "-Ofast;-ffast-math;-ffp-contract=fast")
  target_link_options(test_headers_fast_math PRIVATE -ffast-math)
endif()
