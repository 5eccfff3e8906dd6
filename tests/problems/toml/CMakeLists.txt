mingle_add_tests(toml mingle_problems)
if(MINGLE_SANITIZE)
  target_compile_definitions(toml_tests PRIVATE MINGLE_SANITIZED)
endif()
