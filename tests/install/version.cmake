# Fails unless the files under ROOT that cannot read the string in version.hpp repeat it: VERSION.
cmake_minimum_required(VERSION 3.25)

function(expect_numbers file pattern)
  file(READ ${ROOT}/${file} text)
  string(REGEX MATCH "${pattern}" found "${text}")
  if(NOT "${CMAKE_MATCH_1}.${CMAKE_MATCH_2}.${CMAKE_MATCH_3}" STREQUAL VERSION)
    message(SEND_ERROR "${file} must give the version ${VERSION}, but has: ${found}")
  endif()
endfunction()

set(macro "[^\n]*\n#define QUADREC_VERSION")
set(macros "${macro}_MAJOR ([0-9]+)${macro}_MINOR ([0-9]+)${macro}_PATCH ([0-9]+)")
expect_numbers(cpp/include/quadrec/version.hpp "${macros}")
expect_numbers(bindings/c/include/quadrec/quadrec.h "${macros}")
expect_numbers(fpm.toml "\nversion = \"([0-9]+)\\.([0-9]+)\\.([0-9]+)\"")
