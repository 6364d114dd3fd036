find_package(GSL REQUIRED)
find_package(Boost REQUIRED)
set(peers quadrec::cpp GSL::gsl Boost::headers)

quadrec_add_program(scoreboard SOURCES scoreboard.cpp LIBRARIES ${peers} test_cases)
