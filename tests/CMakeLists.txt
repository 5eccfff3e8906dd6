find_package(GTest REQUIRED)
include(GoogleTest)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

# mingle_add_tests(NAME LIBRARY...) makes the program NAME_tests of the *_test.cpp files here.
function(mingle_add_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
  target_include_directories(${name}_tests PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_options(${name}_tests PRIVATE -O0) # the code under test is optimised
  target_compile_definitions(${name}_tests PRIVATE
    MINGLE_SOURCE_DIR="${PROJECT_SOURCE_DIR}" MINGLE_BINARY_DIR="${PROJECT_BINARY_DIR}")
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)
endfunction()

# mingle_add_python_test(NAME SCRIPT [ARG...]) runs a script that needs tests/requirements.txt, with
# mingle on the path. Without MINGLE_TEST_PYTHON it reports a skip.
function(mingle_add_python_test name script)
  if(MINGLE_TEST_PYTHON)
    add_test(NAME ${name} COMMAND ${MINGLE_TEST_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600
      ENVIRONMENT_MODIFICATION PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin)
  else()
    add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "skipped: MINGLE_TEST_PYTHON is not set")
    set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION skipped)
  endif()
endfunction()

# mingle_add_pytest(NAME FILE) runs a file with pytest, and with the package's mingle and python on
# the path. It adds nothing to a build without the package.
function(mingle_add_pytest name file)
  if(NOT MINGLE_BUILD_PYTHON)
    return()
  endif()
  set(programs ${PROJECT_BINARY_DIR}/python/bin)
  cmake_path(ABSOLUTE_PATH file)
  add_test(NAME ${name} COMMAND ${programs}/python -B -m pytest -q -p no:cacheprovider ${file})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600
    ENVIRONMENT MINGLE_PLAIN_PROGRAM=$<TARGET_FILE:mingle>
    ENVIRONMENT_MODIFICATION PATH=path_list_prepend:${programs})
endfunction()

mingle_add_subdirectories(* */* core/tools/* core/tools/cli/* EXCLUDE "^bench/")
