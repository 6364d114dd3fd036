# The folders are the layers of cpp/include/quadrec/detail.
file(GLOB core_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
set(law_tests ${core_tests})
list(FILTER law_tests INCLUDE REGEX "^laws/")
list(REMOVE_ITEM core_tests ${law_tests})
set(application_tests ${core_tests})
list(FILTER application_tests INCLUDE REGEX "^(weights|poles|maps|antiderivative|vectors|cubature|data|families)/|sweep|options_table")
list(REMOVE_ITEM core_tests ${application_tests} engine/batch_test.cpp engine/cases_test.cpp engine/trace_test.cpp engine/threads_test.cpp
  tables/spline_test.cpp engine/workloads_test.cpp classic/relinked_test.cpp)

add_gtest(cpp SOURCES allocation_counter.cpp ${core_tests})
# Kept apart, so that the operator new which counts allocations is not inlined into the tests.
set_source_files_properties(allocation_counter.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_gtest(scores SOURCES engine/batch_test.cpp engine/cases_test.cpp engine/trace_test.cpp LIBRARIES test_cases)
add_gtest(applications LIBRARIES ${openmp} SOURCES ${application_tests})
add_gtest(laws SOURCES laws/laws.cpp ${law_tests} LIBRARIES test_cases)
add_gtest(workloads SOURCES tables/spline_test.cpp engine/workloads_test.cpp classic/relinked_test.cpp
  LIBRARIES test_cases quadrec::quadpack)
# The thread sanitizer runs this program alone, which is then quicker to build without the libraries.
if(CMAKE_CXX_FLAGS MATCHES sanitize=thread)
  set(threads_alone HEADER_ONLY)
endif()
add_gtest(threads ${threads_alone} SOURCES engine/threads_test.cpp)

add_test(NAME cpp.layers COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR}/cpp/include/quadrec/detail
  -P ${CMAKE_CURRENT_SOURCE_DIR}/layers.cmake)
