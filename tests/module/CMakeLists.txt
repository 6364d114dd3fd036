add_program_test(module.interface SOURCES integrands.f90 module_test.f90
  LIBRARIES quadrec::fortran test_parity ${openmp_fortran})

add_program_test(module.types SOURCES types_test.f90 LIBRARIES quadrec::fortran ${openmp_fortran})
add_program_test(module.reuse SOURCES reuse_test.f90 LIBRARIES quadrec::fortran)

function(add_module_test name source)
  add_program_test(module.${name} SOURCES checks.f90 ${source}_test.f90 LIBRARIES quadrec::fortran ${openmp_fortran})
  target_compile_options(test_module_${name} PRIVATE "$<$<Fortran_COMPILER_ID:GNU>:${ARGN}>")
endfunction()
add_module_test(parameters parameters -O0)
add_module_test(objects objects -O2)
add_module_test(pure pure -O0)
add_module_test(pure_optimised pure -O3)
add_module_test(arguments arguments -O0 -ffpe-trap=invalid$<COMMA>zero$<COMMA>overflow)
add_module_test(integer8 arguments -O0 -fdefault-integer-8)
add_module_test(rules rules -O2)
add_module_test(integrator integrator -O2)
add_module_test(released released -O0)

find_package(Python3 3.10 QUIET COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME module.generated COMMAND ${Python3_EXECUTABLE} -B ${PROJECT_SOURCE_DIR}/tools/fortran_module --check)
endif()

foreach(name IN ITEMS flags traps)
  add_program_test(module.${name} SOURCES quiet_test.f90 LIBRARIES quadrec::fortran)
  set_tests_properties(module.${name} PROPERTIES PASS_REGULAR_EXPRESSION "^quiet\n$")
endforeach()
target_compile_options(test_module_traps PRIVATE
  "$<$<Fortran_COMPILER_ID:GNU>:-ffpe-trap=invalid$<COMMA>zero$<COMMA>overflow>")

add_program_test(module.free_form_include SOURCES include_test.f90 LIBRARIES quadrec::quadrec)
target_compile_options(test_module_free_form_include PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-std=f2008>)
