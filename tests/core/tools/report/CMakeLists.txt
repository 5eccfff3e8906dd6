mingle_add_tests(report mingle_report nlohmann_json::nlohmann_json)
add_dependencies(report_tests mingle)
mingle_add_python_test(report.iohinspector iohinspector_test.py)
# With PyPI's matplotlib, and with Debian's.
mingle_add_python_test(report.figures figures_test.py)
add_test(NAME report.figures-on-debian
  COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/figures_test.py)
set_tests_properties(report.figures-on-debian PROPERTIES TIMEOUT 600
  ENVIRONMENT_MODIFICATION PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin)
mingle_add_pytest(report.paper paper_test.py)
