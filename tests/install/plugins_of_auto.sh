# The plugins that the first ./run solve builds are enough for auto, and for explaining its answers.
source "$(dirname "$0")/common.sh"

mkdir -p libexec lib/mingle/plugins
cp "$build_dir/libexec/mingle-solve" libexec
ln -s "$build_dir/share" share
for plugin in "${@:3}"; do ln -s "$build_dir/lib/mingle/plugins/$plugin.so" lib/mingle/plugins; done

quietly libexec/mingle-solve solve pressure-vessel --max-evaluations 2000 --alternatives 2
quietly libexec/mingle-solve solve pressure-vessel --max-evaluations 2000 --recipe auto-0.5
! libexec/mingle-solve solve pressure-vessel --recipe pso 2>/dev/null || fail "it found other plugins"
