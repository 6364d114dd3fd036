option(QUADREC_GTEST "Build the C++ and C tests too, which need GoogleTest" ON)
option(QUADREC_TEST_FAST_MATH "Test the headers under -Ofast too" OFF)

if(QUADREC_GTEST)
  include(FetchContent)
  set(INSTALL_GTEST OFF)
  set(BUILD_GMOCK OFF)
  FetchContent_Declare(GTest
    GIT_REPOSITORY https://github.com/google/googletest.git GIT_TAG release-1.12.1 GIT_SHALLOW ON
    SYSTEM FIND_PACKAGE_ARGS)
  FetchContent_MakeAvailable(GTest)
  include(GoogleTest)
  find_package(Threads REQUIRED)
endif()

set(unoptimised $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O0>)

# One GoogleTest program. Its cases appear in CTest as <name>.<suite>.<case>.
function(add_gtest name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "HEADER_ONLY" "" "SOURCES;LIBRARIES")
  set(library test_engines quadrec::compiled)
  if(arg_HEADER_ONLY)
    set(library quadrec::cpp)
  endif()
  quadrec_add_program(test_${name} SOURCES ${arg_SOURCES}
    LIBRARIES ${library} GTest::gtest_main Threads::Threads ${arg_LIBRARIES})
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  # The engine comes optimised from the library, and optimising the rest takes longer than it saves.
  target_compile_options(test_${name} PRIVATE ${unoptimised})
  # Compiled as one file, so that GoogleTest's headers and the engine are worked through once.
  set_target_properties(test_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  gtest_discover_tests(test_${name} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

# One program that exits with a non-zero code if a check fails.
function(add_program_test name)
  string(REPLACE . _ target test_${name})
  quadrec_add_program(${target} ${ARGN})
  add_test(NAME ${name} COMMAND ${target})
endfunction()

if(openmp AND OpenMP_C_FOUND)
  set(openmp_c OpenMP::OpenMP_C)
endif()
if(openmp AND OpenMP_Fortran_FOUND)
  set(openmp_fortran OpenMP::OpenMP_Fortran)
endif()

add_library(test_parity STATIC parity/parity.cpp)
target_include_directories(test_parity PUBLIC .)
target_link_libraries(test_parity PRIVATE quadrec::cpp)
quadrec_set_compile_options(test_parity)
target_compile_options(test_parity PRIVATE ${unoptimised})

add_subdirectory(install)
if(QUADREC_GTEST)
  add_library(test_engines STATIC engines.cpp)
  target_link_libraries(test_engines PRIVATE quadrec::compiled)
  quadrec_set_compile_options(test_engines)
  target_compile_options(test_engines PRIVATE ${unoptimised})

  add_subdirectory(cases)
  add_subdirectory(cpp)
  add_subdirectory(headers)
  add_subdirectory(c)
  add_subdirectory(gsl)
  add_subdirectory(paper)
  add_subdirectory(docs)
endif()
if(QUADREC_FORTRAN)
  add_subdirectory(f77)
  add_subdirectory(module)
  add_subdirectory(quadpack)
  add_subdirectory(crosscheck)
endif()
if(QUADREC_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
