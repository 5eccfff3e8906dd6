mingle_add_tests(recipe mingle_solver)
add_dependencies(recipe_tests plugins)
