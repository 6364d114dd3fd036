# A user's project. It finds an installed quadrec or, given QUADREC_URL, fetches one.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES C CXX)

if(QUADREC_URL)
  include(FetchContent)
  FetchContent_Declare(quadrec GIT_REPOSITORY ${QUADREC_URL} GIT_TAG main)
  FetchContent_MakeAvailable(quadrec)
else()
  find_package(quadrec 0.1 REQUIRED)
endif()

add_executable(from_cpp ../integrate.cpp)
target_link_libraries(from_cpp PRIVATE quadrec::cpp)
add_executable(from_c ../integrate.c)
target_link_libraries(from_c PRIVATE quadrec::quadrec m)
