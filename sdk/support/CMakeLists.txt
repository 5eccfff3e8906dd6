# What models, recipes and studies all need to read their files. It is not installed.
find_package(fmt REQUIRED GLOBAL)
find_package(PkgConfig REQUIRED)
pkg_check_modules(tomlplusplus REQUIRED IMPORTED_TARGET GLOBAL tomlplusplus)

mingle_add_library(support)
target_link_libraries(mingle_support PUBLIC fmt::fmt PkgConfig::tomlplusplus)
