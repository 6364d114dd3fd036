get_property(libraries GLOBAL PROPERTY QUADREC_LIBRARIES)
install(TARGETS quadrec_cpp ${libraries} EXPORT quadrec-targets)
install(DIRECTORY cpp/include/ TYPE INCLUDE)
