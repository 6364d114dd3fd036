# The scripts here need a finished build, and .ci/run calls them. This check needs none.
add_test(NAME install.version COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
  -P ${CMAKE_CURRENT_SOURCE_DIR}/version.cmake)
