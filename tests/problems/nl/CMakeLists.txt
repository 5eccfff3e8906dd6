find_path(AMPL_SOLVER_INCLUDE_DIR asl.h PATH_SUFFIXES ampl-netlib-solvers asl REQUIRED)
find_library(AMPL_SOLVER_LIBRARY amplsolver REQUIRED)

# The reference for the tests and benchmarks. Its macros must not reach any other file.
add_library(mingle_ampl_library STATIC ampl_library.cpp)
target_include_directories(mingle_ampl_library SYSTEM PRIVATE ${AMPL_SOLVER_INCLUDE_DIR})
target_include_directories(mingle_ampl_library PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(mingle_ampl_library PRIVATE ${AMPL_SOLVER_LIBRARY} ${CMAKE_DL_LIBS})

mingle_add_tests(nl mingle_problems mingle_ampl_library)
