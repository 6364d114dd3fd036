# Which requests an installed quadrec grants. Nothing is compiled.
cmake_minimum_required(VERSION 3.25)
project(requests LANGUAGES NONE)

function(expect wanted)
  unset(quadrec_DIR CACHE)
  find_package(quadrec ${ARGN} QUIET)
  if((wanted AND NOT quadrec_FOUND) OR (quadrec_FOUND AND NOT wanted))
    message(SEND_ERROR "find_package(quadrec ${ARGN}) set quadrec_FOUND to ${quadrec_FOUND}")
  endif()
endfunction()

expect(YES 0.1)
expect(YES 0.4)
expect(NO 0.999)
expect(NO 1)
expect(YES COMPONENTS cpp compiled quadrec quadpack)
expect(NO COMPONENTS no_such_part cpp)
expect(YES COMPONENTS cpp OPTIONAL_COMPONENTS no_such_part)

# These are built only under an option, so each is granted exactly if its library was installed.
find_package(quadrec REQUIRED OPTIONAL_COMPONENTS fortran i8)
foreach(component IN ITEMS fortran i8)
  file(GLOB library ${quadrec_DIR}/../../libquadrec_${component}.*)
  if((library AND NOT quadrec_${component}_FOUND) OR (quadrec_${component}_FOUND AND NOT library))
    message(SEND_ERROR "quadrec_${component}_FOUND is ${quadrec_${component}_FOUND}")
  endif()
  expect(${quadrec_${component}_FOUND} COMPONENTS ${component})
endforeach()
