# Some code must be linked into each program or plugin, even beside a shared library: routines bound to a
# COMMON block, so that they see their caller's own; and C++ engines, whose types are no stable interface.

# `common_bound` is an object library that `target` does not hold yet. Any further objects, it does.
function(quadrec_keep_static target common_bound)
  set(objects $<TARGET_OBJECTS:${common_bound}> ${ARGN})
  # On ELF the shared library keeps a copy too, for binaries that were linked to it alone.
  if(NOT (BUILD_SHARED_LIBS AND WIN32))
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:${common_bound}>)
  endif()
  if(NOT BUILD_SHARED_LIBS)
    return()
  endif()

  set(part ${target}_nonshared)
  get_target_property(alias ${target} EXPORT_NAME)
  add_library(${part} STATIC ${objects})
  set_target_properties(${part} PROPERTIES
    LINKER_LANGUAGE C EXPORT_NAME ${alias}_nonshared ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  set_property(GLOBAL APPEND PROPERTY QUADREC_LIBRARIES ${part})
  target_link_libraries(${part} INTERFACE ${system_libraries})
  set_property(TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES_DIRECT
    $<BUILD_INTERFACE:${part}> $<INSTALL_INTERFACE:quadrec::${alias}_nonshared>)

  # A plain -l flag must do the same.
  if(MINGW)
    add_dependencies(${target} ${part})
    add_custom_command(TARGET ${target} POST_BUILD COMMAND_EXPAND_LISTS
      COMMAND ${CMAKE_AR} qs $<TARGET_LINKER_FILE:${target}> ${objects})
  elseif(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
    # The name that the linker looks for is a script, as that of glibc is.
    set_property(TARGET ${target} PROPERTY VERSION)
    set_property(TARGET ${target} PROPERTY SOVERSION)
    set_property(TARGET ${target} PROPERTY SUFFIX .so.${PROJECT_VERSION_MAJOR})
    set(script ${PROJECT_BINARY_DIR}/lib/lib${target}.so)
    if(IS_SYMLINK ${script})
      file(REMOVE ${script})
    endif()
    file(CONFIGURE OUTPUT ${script} CONTENT "INPUT(lib${part}.a lib${target}.so.${PROJECT_VERSION_MAJOR})\n")
    install(FILES ${script} TYPE LIB)
  endif()
endfunction()
