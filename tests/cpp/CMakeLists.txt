add_gtest(cpp SOURCES
  allocation_counter.cpp engine_parts_test.cpp hostile_test.cpp integrate_test.cpp quanc8_test.cpp
  recursive_test.cpp rules_test.cpp tails_test.cpp types_test.cpp)
# Kept apart, so that the operator new which counts allocations is not inlined into the tests.
set_source_files_properties(allocation_counter.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Users compile the headers with their own flags, which usually allow fused multiply-add.
add_gtest(scores SOURCES cases_test.cpp LIBRARIES test_cases)
target_compile_options(test_scores PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-ffp-contract=fast>)
add_gtest(applications LIBRARIES ${openmp} SOURCES
  kramers_kronig_test.cpp multidimensional_test.cpp principal_value_test.cpp sweep_test.cpp)
add_gtest(threads SOURCES threads_test.cpp)

# Each public header must compile alone.
file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cpp/include/quadrec/*.hpp)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  add_test(NAME cpp.headers_stand_alone COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -w
    -I${PROJECT_SOURCE_DIR}/cpp/include -x c++ ${headers})
endif()
