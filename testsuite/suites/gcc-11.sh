# shellcheck shell=bash
# Builds rbmm for GCC 11, and runs the C tests there.
# parts: 1

run_part() {
  local compiler
  compiler=$(command -v gcc-11) || skip "gcc-11 is not installed"
  [[ -f $("$compiler" -print-file-name=plugin)/include/gcc-plugin.h ]] ||
    skip "gcc-11-plugin-dev is not installed"
  "$SUITE/../configure" --enable-werror TARGET_GCC="$compiler" >configure.log
  make -j"$(nproc)" stage.stamp generate >make.log
  "$SUITE/run" '^(c|control|gc|import|outside-code)/|^plugin/c_at|^random/c$'
  echo "note: $(<results/total)"
}
