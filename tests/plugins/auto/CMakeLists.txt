mingle_add_tests(auto mingle_solver PkgConfig::clp)
add_dependencies(auto_tests plugins)

# The LP solver is private to its plugin, so it is compiled in to be checked against CLP.
set(subproblems ${PROJECT_SOURCE_DIR}/plugins/subproblems)
target_include_directories(auto_tests PRIVATE ${subproblems})
target_sources(auto_tests PRIVATE ${subproblems}/linear/dual_simplex.cpp ${subproblems}/linear/node_lp.cpp
               ${subproblems}/linear/propagator.cpp)
