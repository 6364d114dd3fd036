find_package(GSL REQUIRED)
find_package(Boost REQUIRED)
set(peers quadrec::cpp GSL::gsl Boost::headers)

quadrec_add_program(scoreboard SOURCES scoreboard.cpp LIBRARIES ${peers} quadrec::quadpack test_cases)
quadrec_add_program(gate SOURCES gate.cpp LIBRARIES quadrec::compiled test_cases)

find_package(benchmark REQUIRED)
# Timed as a user would compile them: with these flags alone, and fused multiply-add allowed.
function(add_timed name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FLAGS")
  quadrec_add_program(${name} ${arg_UNPARSED_ARGUMENTS})
  target_link_libraries(${name} PRIVATE benchmark::benchmark)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tools/figures ${PROJECT_SOURCE_DIR}/examples)
  target_compile_options(${name} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=fast ${arg_FLAGS}>)
endfunction()

add_timed(speed SOURCES speed.cpp LIBRARIES ${peers} FLAGS -O2)
add_timed(speed_native SOURCES speed.cpp LIBRARIES ${peers} FLAGS -O3 -march=native)

find_library(CUBATURE_LIBRARY cubature REQUIRED)
quadrec_add_program(applications SOURCES applications.cpp LIBRARIES ${peers} quadrec::compiled ${CUBATURE_LIBRARY})
quadrec_add_program(genz SOURCES genz.cpp LIBRARIES quadrec::compiled test_cases ${CUBATURE_LIBRARY})
add_timed(reuse SOURCES reuse.cpp LIBRARIES quadrec::compiled ${CUBATURE_LIBRARY} FLAGS -O2)
add_timed(repeats SOURCES repeats.cpp LIBRARIES ${peers} quadrec::compiled FLAGS -O2)
add_timed(weighted SOURCES weighted.cpp LIBRARIES ${peers} quadrec::compiled FLAGS -O2)

add_timed(workloads SOURCES workloads.cpp LIBRARIES quadrec::quadpack quadrec::compiled GSL::gsl test_cases FLAGS -O2)
add_timed(everyday SOURCES everyday.cpp LIBRARIES ${peers} quadrec::compiled test_cases FLAGS -O2)

quadrec_add_program(fit SOURCES ${PROJECT_SOURCE_DIR}/examples/resistivity_model.f90 fit.f90 LIBRARIES quadrec::fortran GSL::gsl)

add_timed(throughput SOURCES throughput.cpp LIBRARIES quadrec::cpp OpenMP::OpenMP_CXX FLAGS -O3 -march=native)

# The reference goes into the same program as the library, under names without the trailing underscore.
get_target_property(reference_sources quadrec_reference SOURCES)
list(TRANSFORM reference_sources PREPEND ${PROJECT_SOURCE_DIR}/fortran/)
add_library(renamed_reference STATIC paper_run.f90 ${reference_sources})
target_include_directories(renamed_reference PRIVATE ${f77_include})
target_compile_options(renamed_reference PRIVATE -O2 -fno-underscoring)
add_timed(recursive_speed SOURCES recursive_speed.cpp paper_run.f90
  LIBRARIES quadrec::cpp quadrec::quadrec renamed_reference FLAGS -O3 -march=native)
target_compile_options(recursive_speed PRIVATE $<$<COMPILE_LANGUAGE:Fortran>:-std=f2008>)

add_custom_target(benchmarks)
add_dependencies(benchmarks applications everyday fit gate genz recursive_speed repeats reuse scoreboard speed speed_native
  throughput weighted workloads)
