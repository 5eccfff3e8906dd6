# mingle's libraries for aarch64, made from the headers and sources of the host's packages.
set(made ${PROJECT_BINARY_DIR}/libraries)

macro(find_package name)
  if(NOT "${name}" MATCHES "^(fmt|TBB|Boost|SQLite3|GTest)$")
    _find_package(${ARGV})
  endif()
endmacro()

# Defines the target that a search would have.
function(stand_in target)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "LINK;INCLUDE;DEFINE")
  add_library(${target} INTERFACE IMPORTED GLOBAL)
  target_link_libraries(${target} INTERFACE ${ARG_LINK})
  target_include_directories(${target} INTERFACE ${ARG_INCLUDE})
  target_compile_definitions(${target} INTERFACE ${ARG_DEFINE})
endfunction()

# Only targets that are not built would link these.
foreach(target IN ITEMS Boost::program_options SQLite::SQLite3)
  stand_in(${target})
endforeach()
set(AMPL_LIBRARY amplsolver)
set(AMPL_SOLVER_LIBRARY amplsolver)
set(AMPL_SOLVER_INCLUDE_DIR /usr/include)

stand_in(Boost::headers)
stand_in(fmt::fmt DEFINE FMT_HEADER_ONLY)

foreach(header IN ITEMS tbb/global_control tbb/info oneapi/tbb/partitioner oneapi/tbb/task_arena)
  file(CONFIGURE OUTPUT ${made}/${header}.h CONTENT "#include \"${CMAKE_CURRENT_LIST_DIR}/tbb.h\"\n")
endforeach()
stand_in(TBB::tbb INCLUDE ${made} ${PROJECT_SOURCE_DIR}/tests/sanitize)

file(CONFIGURE OUTPUT ${made}/toml.cpp CONTENT "#define TOML_IMPLEMENTATION\n#include <toml++/toml.h>\n")
set(googletest /usr/src/googletest)
add_library(arm_toml STATIC ${made}/toml.cpp)
add_library(arm_gtest STATIC ${googletest}/googletest/src/gtest-all.cc
            ${googletest}/googlemock/src/gmock-all.cc ${googletest}/googletest/src/gtest_main.cc)
target_compile_definitions(arm_toml PRIVATE TOML_HEADER_ONLY=0)
target_include_directories(arm_gtest PRIVATE ${googletest}/googletest ${googletest}/googlemock)
foreach(target IN ITEMS arm_toml arm_gtest)
  target_compile_features(${target} PRIVATE cxx_std_20)
  target_compile_options(${target} PRIVATE -O0 -fPIC)
endforeach()
stand_in(PkgConfig::tomlplusplus LINK arm_toml DEFINE TOML_HEADER_ONLY=0)
stand_in(GTest::gmock LINK arm_gtest)
stand_in(GTest::gtest_main LINK arm_gtest)

# .ci/arm has unpacked it.
set(icu ${PROJECT_BINARY_DIR}/icu/usr)
stand_in(PkgConfig::icu INCLUDE ${icu}/include
         LINK ${icu}/lib/aarch64-linux-gnu/libicuuc.a ${icu}/lib/aarch64-linux-gnu/libicudata.a)

# CLP has no such form. Each of its functions becomes another name of the one in no_clp.c.
file(GLOB host_clp /usr/lib/*/libClp.so /usr/lib/*/libCoinUtils.so)
execute_process(COMMAND nm --dynamic --defined-only ${host_clp} OUTPUT_VARIABLE symbols
                COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL " (T _Z|[VDBR] _Z)[A-Za-z0-9_]*(Clp|Coin)[A-Za-z0-9_]*" symbols "${symbols}")
list(REMOVE_DUPLICATES symbols)
list(TRANSFORM symbols REPLACE " T (.*)" "FUNCTION(\\1)")
list(TRANSFORM symbols REPLACE " [VDBR] (.*)" "DATA(\\1)")
list(JOIN symbols "\n" symbols)
file(CONFIGURE OUTPUT ${made}/clp_symbols.h CONTENT "${symbols}\n")
add_library(arm_no_clp SHARED ${CMAKE_CURRENT_LIST_DIR}/no_clp.c)
target_include_directories(arm_no_clp PRIVATE ${made})
stand_in(PkgConfig::clp LINK arm_no_clp INCLUDE /usr/include/coin)
