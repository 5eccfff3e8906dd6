# ./run solve builds the solver alone, and whatever else is asked for builds the rest. The project
# here stands in for mingle's, and dpkg-query and apt-get for the system's.
source "$(dirname "$0")/common.sh"

mkdir checkout fakes
cp "$source_dir/run" checkout
cat >checkout/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.25)
project(mingle C)
include(${SETTINGS})
foreach(name IN ITEMS mingle mingle-solve)
  add_executable(${name} main.c)
  target_compile_definitions(${name} PRIVATE NAME="${name}")
endforeach()
set_target_properties(mingle-solve PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec)
add_custom_target(plugins COMMAND touch ${PROJECT_BINARY_DIR}/all-plugins)
install(TARGETS mingle)
END
cat >checkout/main.c <<'END'
#include <stdio.h>
int main(int count, char** words) { printf("%s %s\n", NAME, words[count - 1]); }
END
printf '#!/bin/sh\n' >fakes/dpkg-query
printf '#!/bin/sh\necho "$@" >>"%s/asked"\n' "$scratch" >fakes/apt-get
printf '#!/bin/sh\nexec "$@"\n' >fakes/sudo
chmod +x fakes/*
PATH=$scratch/fakes:$PATH
export MINGLE_CMAKE_FLAGS=-DSETTINGS=$source_dir/core/tools/cmake/Settings.cmake

expect() { [[ $("${@:2}" 2>log) == "$1" ]] || { cat log >&2; fail "${*:2} did not print $1"; }; }
start_afresh() {
  rm -rf checkout/build asked
  expect "mingle-solve a b" checkout/run solve "a b"
  grep -q libeigen3-dev asked && ! grep -qE 'mpi|matplotlib' asked || fail "solve's packages"
}

start_afresh
expect "mingle-solve m" checkout/build/bin/mingle solve m
[[ ! -e checkout/build/all-plugins ]] || fail "auto waited for all the plugins"
expect "mingle-solve m" checkout/run solve --recipe pso m
[[ -e checkout/build/all-plugins ]] || fail "a recipe's plugins were not built"
expect "mingle s" checkout/build/bin/mingle study s
grep -q 'openmpi-bin python3-matplotlib' asked || fail "a study's packages"
expect "mingle m" checkout/run solve m

for flag in --report --sweep=model.n=1,2; do
  start_afresh
  expect "mingle m" checkout/run solve $flag m
done

start_afresh
quietly cmake --build checkout/build
expect "mingle m" checkout/build/bin/mingle solve m

start_afresh
quietly cmake --install checkout/build --prefix prefix
rm -r checkout
expect "mingle m" prefix/bin/mingle solve m
