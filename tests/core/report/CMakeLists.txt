mingle_add_tests(report mingle_report nlohmann_json::nlohmann_json)
add_dependencies(report_tests mingle)
