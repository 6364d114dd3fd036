function(quadrec_use_core target)
  target_compile_features(${target} PRIVATE cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_BINARY_DIR}/generated
    ${PROJECT_SOURCE_DIR}/bindings ${PROJECT_SOURCE_DIR}/bindings/c/include ${PROJECT_SOURCE_DIR}/cpp/include)
endfunction()

# Object files that several libraries share.
function(quadrec_add_objects target)
  add_library(${target} OBJECT ${ARGN})
  quadrec_set_library_options(${target})
  quadrec_use_core(${target})
endfunction()

function(quadrec_add_binding target alias)
  quadrec_add_library(${target} ${alias} ${ARGN})
  quadrec_use_core(${target})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/bindings/c/include>
    $<BUILD_INTERFACE:${f77_include}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${target} PRIVATE ${system_libraries})
endfunction()

foreach(type IN ITEMS double float complex nested cubature vector weights bessel quad families)
  quadrec_add_objects(quadrec_engine_${type} engines/${type}.cpp)
  list(APPEND engines $<TARGET_OBJECTS:quadrec_engine_${type}>)
endforeach()

# Most programs spend their time in this one, which gains a twentieth over -O2.
target_compile_options(quadrec_engine_double PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang,AppleClang>>:-O3>)

set(common_bound f77/gauleg.cpp f77/ip.cpp f77/mediator.cpp f77/quadabs.cpp f77/quadrec.cpp f77/quadrule.cpp f77/xw.cpp)

file(GLOB c_interface CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} c/*.cpp)
quadrec_add_binding(quadrec quadrec ${engines} f77/quadint.cpp f77/quanc8.cpp ${c_interface})
quadrec_add_objects(quadrec_common_bound ${common_bound})
quadrec_keep_static(quadrec quadrec_common_bound ${engines})
if(openmp)
  # The runtime is named outright, because a C or Fortran project cannot look up OpenMP::OpenMP_CXX.
  separate_arguments(openmp_flags NATIVE_COMMAND "${OpenMP_CXX_FLAGS}")
  set_source_files_properties(c/sweeps.cpp PROPERTIES
    COMPILE_OPTIONS "${openmp_flags}" INCLUDE_DIRECTORIES "${OpenMP_CXX_INCLUDE_DIRS}")
  target_link_libraries(quadrec PRIVATE ${openmp_runtime})
endif()

# The C++ headers, with the engines for the usual types taken from libquadrec.
add_library(quadrec_compiled INTERFACE)
add_library(quadrec::compiled ALIAS quadrec_compiled)
set_target_properties(quadrec_compiled PROPERTIES EXPORT_NAME compiled)
target_compile_definitions(quadrec_compiled INTERFACE QUADREC_COMPILED)
target_link_libraries(quadrec_compiled INTERFACE quadrec_cpp quadrec)

quadrec_add_binding(quadrec_single single f77/gauleg.cpp f77/quanc8.cpp)
target_compile_definitions(quadrec_single PRIVATE QUADREC_F77_SINGLE)

if(QUADREC_INTEGER8)
  quadrec_add_binding(quadrec_i8 i8 $<TARGET_OBJECTS:quadrec_engine_double> f77/quadint.cpp f77/quanc8.cpp)
  quadrec_add_objects(quadrec_common_bound_i8 ${common_bound})
  quadrec_keep_static(quadrec_i8 quadrec_common_bound_i8)
  target_compile_definitions(quadrec_i8 PRIVATE QUADREC_F77_INTEGER8)
  target_compile_definitions(quadrec_common_bound_i8 PRIVATE QUADREC_F77_INTEGER8)
endif()

add_subdirectory(quadpack)
# Only there can one library stand in front of another.
if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
  add_subdirectory(gsl)
endif()
if(QUADREC_FORTRAN)
  add_subdirectory(fortran)
endif()
