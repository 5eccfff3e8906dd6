# find_package(mingle) gives mingle_add_plugin(), mingle_add_plugin_test() and these targets:
#   mingle::sdk        the headers for plugins
#   mingle::vectorise  the compiler flags that let plain loops vectorise
#   mingle::mingle     the library behind <mingle/solve.hpp>
#   mingle::program    the mingle program
include("${CMAKE_CURRENT_LIST_DIR}/mingleTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/MingleAddPlugin.cmake")
