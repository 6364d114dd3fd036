# In order of dependence. Separate objects, so that a static link takes only the parts that it uses.
# tools/fortran_module writes the files in generated/.
set(sources c_interface.f90 refusals.f90 results.f90 numbers.f90 weights.f90 generated/roots.f90 callbacks.f90
  generated/bridges.f90 jobs.f90
  one_dimension.f90 other_types.f90 logarithmic.f90 generated/interval_generics.f90
  transforms.f90 weighted.f90 weighted_complex.f90 generated/weight_generics.f90
  vectors.f90 generated/vector_generics.f90
  nested.f90 boxes.f90 generated/region_generics.f90
  antiderivatives.f90 paths.f90 samples.f90 generated/reuse_generics.f90
  rules.f90 generated/rule_generics.f90 integrators.f90 generated/integrator_generics.f90
  sweeps.f90 generated/sweep_generics.f90
  quadrec.f90)
quadrec_add_library(quadrec_fortran fortran ${sources})
target_link_libraries(quadrec_fortran PUBLIC quadrec)
# The generics only pass their arguments on, and optimising so many takes long and gains nothing.
set(generics ${sources})
list(FILTER generics INCLUDE REGEX _generics)
set_source_files_properties(${generics} PROPERTIES COMPILE_OPTIONS $<$<Fortran_COMPILER_ID:GNU>:-O0>)

set(modules ${CMAKE_CURRENT_BINARY_DIR}/modules)
set_target_properties(quadrec_fortran PROPERTIES Fortran_MODULE_DIRECTORY ${modules})
target_include_directories(quadrec_fortran PUBLIC
  $<BUILD_INTERFACE:${modules}> $<INSTALL_INTERFACE:${module_destination}>)

# A .mod file serves one compiler only. Users of another compile this single source, installed beside it.
# No program is linked to an earlier release of their build, so it leaves out the procedures that serve those.
function(read_whole name variable)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${name})
  file(READ ${name} text)
  string(REGEX REPLACE "\n +include 'generated/released/[^']*'\n" "" text "${text}")
  while(text MATCHES " +include '([^']*)'\n")
    set(line "${CMAKE_MATCH_0}")
    read_whole(${CMAKE_MATCH_1} included)
    string(REPLACE "${line}" "${included}" text "${text}")
  endwhile()
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()
foreach(source IN LISTS sources)
  read_whole(${source} text)
  string(APPEND whole "${text}\n")
endforeach()
file(CONFIGURE OUTPUT ${modules}/quadrec.f90 CONTENT "@whole@" @ONLY)
install(DIRECTORY ${modules}/ DESTINATION ${module_destination} FILES_MATCHING PATTERN *.mod PATTERN *.f90)
