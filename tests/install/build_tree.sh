# A user who has only built mingle writes a plugin, with a name that CMake keeps for itself.
source "$(dirname "$0")/common.sh"
PATH=$build_dir/bin:$PATH

scaffold_and_run "it's mine/test" mutation
grep -qe '-O3' "it's mine/test/build/CMakeFiles/test-plugin.dir/flags.make" \
  "it's mine/test/build/build.ninja" -s || fail "the plugin is not optimised"
