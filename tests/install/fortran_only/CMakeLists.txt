# A user's project that knows no C or C++ compiler.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES Fortran)
find_package(quadrec REQUIRED)

add_executable(from_module ../integrate.f90)
target_link_libraries(from_module PRIVATE quadrec::fortran)
add_executable(from_f77 ../quadint.f)
target_link_libraries(from_f77 PRIVATE quadrec::quadrec)
add_executable(with_sweeps ../quiet_test.f90)
target_link_libraries(with_sweeps PRIVATE quadrec::fortran)
