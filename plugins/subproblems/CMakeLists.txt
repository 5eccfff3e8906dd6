mingle_add_bundled_plugin(subproblems Eigen3::Eigen)
file(GLOB solvers CONFIGURE_DEPENDS */*.cpp)
target_sources(subproblems PRIVATE ${solvers})
target_include_directories(subproblems PRIVATE .)

