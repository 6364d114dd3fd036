add_gtest(cpp SOURCES
  allocation_counter.cpp quanc8_test.cpp recursive_test.cpp rules_test.cpp)

# Each header must compile alone.
file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cpp/include/*.hpp)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  add_test(NAME cpp.headers_stand_alone COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -w
    -I${PROJECT_SOURCE_DIR}/cpp/include -x c++ ${headers})
endif()
