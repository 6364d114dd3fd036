add_library(quadrec_cpp INTERFACE)
add_library(quadrec::cpp ALIAS quadrec_cpp)
set_target_properties(quadrec_cpp PROPERTIES EXPORT_NAME cpp)
target_compile_features(quadrec_cpp INTERFACE cxx_std_20)
target_include_directories(quadrec_cpp INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
