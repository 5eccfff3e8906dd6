add_executable(test_simulator simulator.cpp)
mingle_add_tests(blackbox mingle_problems)
add_dependencies(blackbox_tests test_simulator)
target_compile_definitions(blackbox_tests PRIVATE MINGLE_SIMULATOR="$<TARGET_FILE:test_simulator>")
