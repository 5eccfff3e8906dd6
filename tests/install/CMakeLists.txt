# Each script plays a new user in a scratch folder. A sanitised program cannot be linked by one.
if(MINGLE_SANITIZE)
  return()
endif()
cmake_path(GET CMAKE_COMMAND PARENT_PATH cmake_folder)
foreach(way IN ITEMS moved_prefix debian_package build_tree fetched_sdk first_solve)
  add_test(NAME install.${way}
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${way}.sh ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(install.${way} PROPERTIES
    TIMEOUT 900 SKIP_RETURN_CODE 77 ENVIRONMENT_MODIFICATION PATH=path_list_prepend:${cmake_folder})
endforeach()
add_test(NAME install.plugins_of_auto
         COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/plugins_of_auto.sh ${PROJECT_SOURCE_DIR}
                 ${PROJECT_BINARY_DIR} ${MINGLE_PLUGINS_OF_AUTO})
set_tests_properties(install.moved_prefix PROPERTIES COST 60) # so that it starts first

if(MINGLE_BUILD_PYTHON AND MINGLE_TEST_PYTHON)
  add_test(NAME install.python_package
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/python_package.sh ${PROJECT_SOURCE_DIR}
                   ${PROJECT_BINARY_DIR} ${MINGLE_TEST_PYTHON}
                   -DMINGLE_WARNINGS_AS_ERRORS=${MINGLE_WARNINGS_AS_ERRORS})
  set_tests_properties(install.python_package PROPERTIES TIMEOUT 1800 SKIP_RETURN_CODE 77 COST 600)
endif()
