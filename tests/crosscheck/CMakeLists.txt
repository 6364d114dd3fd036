quadrec_add_program(crosscheck_replay SOURCES replay.cpp LIBRARIES quadrec::cpp)

set(gauss_sources driver.f)
set(own_sources driver.f own_rule.f)
foreach(rule IN ITEMS gauss own)
  foreach(library IN ITEMS quadrec reference)
    quadrec_add_program(crosscheck_${rule}_${library} OLD_STYLE
      SOURCES ${${rule}_sources} LIBRARIES quadrec::${library})
  endforeach()
  add_test(NAME crosscheck.${rule}_rule COMMAND ${CMAKE_COMMAND} -DRULE=${rule} "-DEMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}"
    -DLIBRARY=$<TARGET_FILE:crosscheck_${rule}_quadrec> -DREFERENCE=$<TARGET_FILE:crosscheck_${rule}_reference>
    -DREPLAY=$<TARGET_FILE:crosscheck_replay> -P ${CMAKE_CURRENT_SOURCE_DIR}/compare.cmake)
endforeach()
