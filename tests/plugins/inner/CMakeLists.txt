mingle_add_tests(inner mingle_solver)
add_dependencies(inner_tests plugins)
