# Compiler settings and helpers for this repository's own targets.

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG") # hot code asks for more: see mingle::vectorise

add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_compile_options(-Wno-restrict) # GCC 12 misreads std::string's operator+
else()
  # mingle::each is a hint, and & on two comparisons keeps a branch out of a vector loop.
  add_compile_options(-Wno-pass-failed -Wno-bitwise-instead-of-logical)
endif()
if(MINGLE_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()
if(MINGLE_PORTABLE_ONLY)
  add_compile_definitions(MINGLE_PORTABLE_ONLY)
endif()
if(MINGLE_SANITIZE)
  add_compile_options(-fsanitize=${MINGLE_SANITIZE} -fno-sanitize-recover=all -O1 -g1)
  add_link_options(-fsanitize=${MINGLE_SANITIZE})
endif()

# The build tree is laid out like an installed prefix, so the program finds its parts in one way.
set(MINGLE_PLUGIN_DIR lib/mingle/plugins)
set(MINGLE_DATA_DIR share/mingle)
# All that `solve` loads unless it is given a recipe or settings.
set(MINGLE_PLUGINS_OF_AUTO constraints derivative-free encodings evolution genetic local-search pareto
    population schedulers strategies subproblems surrogates unordered)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/${MINGLE_DATA_DIR})

# After ./run solve alone, the program is a script that has ./run build the rest.
install(CODE "
  set(program \"${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/mingle\")
  file(READ \"\${program}\" start LIMIT 2 HEX)
  if(start STREQUAL 2321) # '#!'
    execute_process(COMMAND \"\${program}\" --version OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
  endif()")

# Ships a folder of data as share/mingle/NAME.
function(mingle_add_data name folder)
  file(CREATE_LINK ${folder} ${PROJECT_BINARY_DIR}/${MINGLE_DATA_DIR}/${name} SYMBOLIC)
  install(DIRECTORY ${folder}/ DESTINATION ${MINGLE_DATA_DIR}/${name} PATTERN __pycache__ EXCLUDE)
endfunction()

# Adds those of the named folders, or else of all folders here, that have a CMakeLists.txt.
function(mingle_add_subdirectories)
  cmake_parse_arguments(PARSE_ARGV 0 ARG "" "EXCLUDE" "")
  set(patterns ${ARG_UNPARSED_ARGUMENTS})
  if(NOT patterns)
    set(patterns *)
  endif()
  foreach(pattern IN LISTS patterns)
    file(GLOB lists CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${pattern}/CMakeLists.txt)
    if(ARG_EXCLUDE)
      list(FILTER lists EXCLUDE REGEX ${ARG_EXCLUDE})
    endif()
    foreach(list IN LISTS lists)
      cmake_path(GET list PARENT_PATH folder)
      add_subdirectory(${folder})
    endforeach()
  endforeach()
endfunction()

# Lets the targets that link mingle_NAME include the headers of this folder as "NAME/file.hpp".
function(mingle_offer_headers name scope)
  set(headers ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${headers})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${headers}/${name} SYMBOLIC)
  target_include_directories(mingle_${name} ${scope} ${headers})
endfunction()

# For targets with nothing hot in them, which so compile a third sooner.
function(mingle_compile_quickly)
  foreach(target IN LISTS ARGN)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  endforeach()
endfunction()

# mingle_add_library(NAME [EXCLUDE regex]) makes the static library mingle_NAME of the sources in
# and below this folder. Its headers are included as "NAME/file.hpp", and only by targets that link
# it: that is what keeps the arrows between folders pointing one way.
function(mingle_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "EXCLUDE" "")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  if(ARG_EXCLUDE)
    list(FILTER sources EXCLUDE REGEX ${ARG_EXCLUDE})
  endif()
  add_library(mingle_${name} STATIC ${sources})
  # In a unity build it is one unit, since each further one would compile the same templates again.
  set_target_properties(mingle_${name} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
  mingle_offer_headers(${name} PUBLIC)
  target_link_libraries(mingle_${name} PUBLIC mingle::sdk)
endfunction()
