# What find_package(quadrec) reads. A component is the name of a target, without "quadrec::".
include("${CMAKE_CURRENT_LIST_DIR}/quadrec-targets.cmake")

foreach(_quadrec_component IN LISTS quadrec_FIND_COMPONENTS)
  if(TARGET quadrec::${_quadrec_component})
    set(quadrec_${_quadrec_component}_FOUND TRUE)
  else()
    set(quadrec_${_quadrec_component}_FOUND FALSE)
    if(quadrec_FIND_REQUIRED_${_quadrec_component})
      set(quadrec_FOUND FALSE)
      set(quadrec_NOT_FOUND_MESSAGE "This installation has no component \"${_quadrec_component}\": it is unknown, \
or was not built. A component is a target's name, such as cpp, quadrec, fortran or quadpack.")
    endif()
  endif()
endforeach()
unset(_quadrec_component)
