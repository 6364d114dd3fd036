file(GLOB routines CONFIGURE_DEPENDS routines/*.cpp)
file(GLOB companions CONFIGURE_DEPENDS companions/*.cpp)
quadrec_add_objects(quadrec_quadpack_core solve_double.cpp solve_float.cpp messages.cpp)

function(add_quadpack target alias)
  quadrec_add_objects(${target}_single ${routines})
  quadrec_add_binding(${target} ${alias} ${routines} ${companions} $<TARGET_OBJECTS:${target}_single>
    $<TARGET_OBJECTS:quadrec_quadpack_core> $<TARGET_OBJECTS:quadrec_engine_double> $<TARGET_OBJECTS:quadrec_engine_float>)
  target_compile_definitions(${target} PRIVATE QUADREC_QUADPACK ${ARGN})
  target_compile_definitions(${target}_single PRIVATE QUADREC_QUADPACK QUADREC_F77_SINGLE ${ARGN})
endfunction()

add_quadpack(quadrec_quadpack quadpack)
if(QUADREC_INTEGER8)
  add_quadpack(quadrec_quadpack_i8 quadpack_i8 QUADREC_F77_INTEGER8)
endif()
