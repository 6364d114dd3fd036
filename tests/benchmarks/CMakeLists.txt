find_package(GSL REQUIRED)
find_package(Boost REQUIRED)
set(peers quadrec::cpp GSL::gsl Boost::headers)

quadrec_add_program(scoreboard SOURCES scoreboard.cpp LIBRARIES ${peers} test_cases)

find_package(benchmark REQUIRED)
# Timed as a user would compile them: with these flags alone, and fused multiply-add allowed.
function(add_timed name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FLAGS")
  quadrec_add_program(${name} ${arg_UNPARSED_ARGUMENTS})
  target_link_libraries(${name} PRIVATE benchmark::benchmark)
  target_compile_options(${name} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=fast ${arg_FLAGS}>)
endfunction()

add_timed(speed SOURCES speed.cpp LIBRARIES ${peers} FLAGS -O2)
add_timed(speed_native SOURCES speed.cpp LIBRARIES ${peers} FLAGS -O3 -march=native)
