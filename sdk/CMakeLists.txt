add_library(mingle_sdk INTERFACE)
add_library(mingle::sdk ALIAS mingle_sdk)
target_include_directories(mingle_sdk INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_compile_features(mingle_sdk INTERFACE cxx_std_20)

# Lets plain loops vectorise. Unlike -ffast-math, these flags change no result and keep NaN.
add_library(mingle_vectorise INTERFACE)
add_library(mingle::vectorise ALIAS mingle_vectorise)
target_compile_options(mingle_vectorise INTERFACE
  $<$<NOT:$<CONFIG:Debug>>:-O3> -fno-math-errno -fno-trapping-math)

set_target_properties(mingle_sdk PROPERTIES EXPORT_NAME sdk)
set_target_properties(mingle_vectorise PROPERTIES EXPORT_NAME vectorise)

include(cmake/MingleAddPlugin.cmake)
