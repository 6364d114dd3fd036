# The installed tree: libraries, headers, and CMake and pkg-config files that hold no absolute path of it.
include(CMakePackageConfigHelpers)

set(package_destination ${CMAKE_INSTALL_LIBDIR}/cmake/quadrec)
get_property(libraries GLOBAL PROPERTY QUADREC_LIBRARIES)
install(TARGETS quadrec_cpp quadrec_compiled ${libraries} EXPORT quadrec-targets)
install(DIRECTORY cpp/include/ bindings/c/include/ bindings/f77/include/ TYPE INCLUDE)
install(EXPORT quadrec-targets NAMESPACE quadrec:: DESTINATION ${package_destination})

write_basic_package_version_file(quadrec-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/quadrec-config.cmake ${PROJECT_BINARY_DIR}/quadrec-config-version.cmake
  DESTINATION ${package_destination})

# Where `folder` is, as seen from the pkg-config files.
function(from_pkgconfig variable folder)
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  file(RELATIVE_PATH relative ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${folder})
  set(${variable} "\${pcfiledir}/${relative}" PARENT_SCOPE)
endfunction()
from_pkgconfig(pc_includedir ${CMAKE_INSTALL_INCLUDEDIR})
from_pkgconfig(pc_moduledir ${module_destination})

string(JOIN " " pc_system ${system_libraries})
# Few users pass --static, so static code lists its dependencies where they are always seen. A shared library
# has a static part too.
if(BUILD_SHARED_LIBS)
  set(pc_public ${pc_system})
  string(JOIN " " pc_private ${openmp_runtime})
else()
  string(JOIN " " pc_public ${openmp_runtime} ${system_libraries})
endif()

set(packages quadrec quadrec-quadpack)
if(QUADREC_FORTRAN)
  list(APPEND packages quadrec-fortran quadrec-quadpack-module)
endif()
if(TARGET quadrec_gsl)
  list(APPEND packages quadrec-gsl)
endif()
foreach(package IN LISTS packages)
  configure_file(cmake/${package}.pc.in ${package}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${package}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/" "^${PROJECT_SOURCE_DIR}/build/")
  include(CPack)
endif()
