add_library(fuzz_targets OBJECT black_box_target.cpp exercise.cpp export_target.cpp scratch.cpp
            sheet_targets.cpp targets.cpp tool_targets.cpp tuning_targets.cpp)
target_link_libraries(fuzz_targets PUBLIC mingle_cli)
target_include_directories(fuzz_targets PRIVATE ..)

# .ci/fuzz sets this up. Every other build compiles the entry point too, so that it cannot rot.
if(MINGLE_SANITIZE MATCHES fuzzer)
  add_executable(mingle-fuzz entry.cpp)
  target_link_options(mingle-fuzz PRIVATE -fsanitize=fuzzer)
  target_link_libraries(mingle-fuzz PRIVATE fuzz_targets mingle_cli)
else()
  add_library(fuzz_entry OBJECT entry.cpp)
  target_compile_options(fuzz_targets PRIVATE -O0)
  mingle_add_tests(fuzz fuzz_targets mingle_cli)
endif()
