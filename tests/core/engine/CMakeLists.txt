mingle_add_tests(engine mingle_solver)
add_dependencies(engine_tests plugins)
