# A plugin gets the SDK from a git URL, and may find no package while it does.
source "$(dirname "$0")/common.sh"

mkdir repository plugin
cp -r "$source_dir"/{CMakeLists.txt,sdk} repository
quietly git -C repository init -b main
quietly git -C repository add .
quietly git -C repository -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false \
  commit -m SDK

cp "$source_dir/tests/sdk/plain.c" plugin
cat >plugin/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.25)
project(pin LANGUAGES C)
include(FetchContent)
FetchContent_Declare(mingle GIT_REPOSITORY "file://$scratch/repository" GIT_TAG main)
FetchContent_MakeAvailable(mingle)
mingle_add_plugin(pin plain.c)
END
quietly cmake -S plugin -B plugin/build -DCMAKE_DISABLE_FIND_PACKAGE_{Boost,PkgConfig,fmt,TBB,GTest}=ON
quietly cmake --build plugin/build
quietly "$build_dir/bin/mingle" check-plugin plugin/build/pin.so
