add_program_test(c.interface SOURCES interface_test.c LIBRARIES quadrec::quadrec test_parity m ${openmp_c})
target_compile_definitions(test_c_interface PRIVATE EXPECTED_VERSION="${PROJECT_VERSION}")
add_program_test(c.reuse SOURCES reuse_test.c LIBRARIES quadrec::quadrec m)
add_program_test(c.rules SOURCES rules_test.c LIBRARIES quadrec::quadrec m)
add_program_test(c.integrator SOURCES integrator_test.c LIBRARIES quadrec::quadrec m)
add_program_test(c.old_binary SOURCES old_binary_test.c LIBRARIES quadrec::quadrec)
add_gtest(boundary SOURCES boundary_test.cpp LIBRARIES quadrec::quadrec)

# A sanitizer needs far more address space than this test allows.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT CMAKE_C_FLAGS MATCHES sanitize)
  add_program_test(c.out_of_memory SOURCES out_of_memory_test.c LIBRARIES quadrec::quadrec m)
endif()
