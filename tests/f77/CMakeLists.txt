function(add_legacy_test name source library)
  add_program_test(f77.${name} OLD_STYLE SOURCES ${source} checks.f LIBRARIES quadrec::${library} ${ARGN})
endfunction()

foreach(name IN ITEMS limits missing_rule nested own_routines quanc8)
  add_legacy_test(${name} ${name}.f quadrec)
endforeach()
set(line "[^\n]*GAULEG[^\n]*\n")
set_tests_properties(f77.missing_rule PROPERTIES PASS_REGULAR_EXPRESSION
  "^quadrec: N = 0 ${line}quadrec: N = 101 ${line}quadrec: N = 10 [^\n]*zero${line}done\n$")
add_legacy_test(single single.f single)

# The paper's listing passes this at some optimisation levels only, so build both sides at each.
get_target_property(reference_sources quadrec_reference SOURCES)
list(TRANSFORM reference_sources PREPEND ${PROJECT_SOURCE_DIR}/fortran/)
foreach(level IN ITEMS O0 O1 O2 O3)
  add_legacy_test(aliasing_${level} aliasing.f quadrec)
  add_program_test(reference.aliasing_${level} OLD_STYLE SOURCES aliasing.f checks.f ${reference_sources})
  target_compile_options(test_f77_aliasing_${level} PRIVATE -${level})
  target_compile_options(test_reference_aliasing_${level} PRIVATE -${level})
endforeach()
