# Installs, moves the prefix to a path with a space, and writes a plugin of each kind against it.
source "$(dirname "$0")/common.sh"

quietly cmake --install "$build_dir" --prefix "$scratch/first"
prefix="$scratch/moved prefix"
mv first "$prefix"
PATH=$prefix/bin:$PATH

expect_self_contained "$prefix"
[[ $(ls "$prefix/include") == mingle ]] || fail "internal headers are installed"
bash -n "$prefix/share/bash-completion/completions/mingle"
grep -q '^\.TH MINGLE' "$prefix/share/man/man1/mingle.1"
if command -v groff >/dev/null; then
  ! groff -man -ww -z "$prefix/share/man/man1/mingle.1" 2>&1 | grep . || fail "the man page"
fi

for kind in "${every_kind[@]}"; do scaffold_and_run "my-$kind" "$kind"; done
grep -qF "mingle_DIR:PATH=$prefix/" my-problem/build/CMakeCache.txt || fail "another SDK was used"
use_the_library "$prefix"
