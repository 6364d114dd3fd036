quadrec_add_program(paper_tables SOURCES print_tables.cpp LIBRARIES quadrec::cpp)
add_gtest(paper SOURCES paper_test.cpp)
