mingle_add_library(problems EXCLUDE "/nl/writer/")
find_package(Threads REQUIRED)
target_link_libraries(mingle_problems PUBLIC mingle_input Threads::Threads)
# A fused multiply-add would leave 3*x - 3*y slightly negative at x = y, and its root NaN.
target_compile_options(mingle_problems PRIVATE -ffp-contract=off)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND NOT MINGLE_PORTABLE_ONLY)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(sleef REQUIRED IMPORTED_TARGET GLOBAL sleef)
  target_link_libraries(mingle_problems PRIVATE PkgConfig::sleef)
  # Without this early scheduling, GCC keeps too much of the sine in memory.
  set(scheduled "$<$<CXX_COMPILER_ID:GNU>:-fschedule-insns;-fsched-pressure>")
  set_source_files_properties(evaluator/kernel_avx2.cpp PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "-mavx2;-mfma;${scheduled}")
  set_source_files_properties(evaluator/kernel_avx512.cpp PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "-mavx2;-mfma;-mavx512f;-mavx512dq;-mavx512vl")
endif()

add_subdirectory(nl/writer)
