# The extension module of the Python package. pip configures this folder; an ordinary build never enters it.
cmake_minimum_required(VERSION 3.25)
project(quadrec_python LANGUAGES C CXX)

set(QUADREC_PREFIX "" CACHE PATH "An installation of this same source, whose engines are then not compiled again")

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
nanobind_add_module(_core NB_SUPPRESS_WARNINGS
  src/weights.cpp src/regions.cpp src/tables.cpp src/interval.cpp src/rules.cpp src/integrand.cpp src/module.cpp)
target_compile_features(_core PRIVATE cxx_std_20)
target_compile_definitions(_core PRIVATE QUADREC_PYTHON QUADREC_COMPILED)

if(QUADREC_PREFIX)
  find_package(quadrec REQUIRED PATHS ${QUADREC_PREFIX} NO_DEFAULT_PATH)
  target_link_libraries(_core PRIVATE quadrec::compiled)
  include(../../cmake/Libraries.cmake)
else()
  set(QUADREC_FORTRAN OFF)
  set(QUADREC_OPENMP OFF)
  add_subdirectory(../.. quadrec EXCLUDE_FROM_ALL)
  set(engines double complex nested cubature vector weights bessel families)
  list(TRANSFORM engines PREPEND quadrec_engine_)
  target_link_libraries(_core PRIVATE quadrec::cpp ${engines})
endif()
quadrec_set_library_options(_core)
# nanobind compiles for size, and GCC then takes an object that is about to be filled for one that is read.
target_compile_options(_core PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

install(TARGETS _core LIBRARY DESTINATION quadrec)
