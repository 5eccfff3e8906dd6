mingle_add_tests(study mingle_study)
add_dependencies(study_tests mingle)

add_executable(study-writer-bench writer_bench.cpp)
target_link_libraries(study-writer-bench PRIVATE mingle_study)
