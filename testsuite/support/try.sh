# shellcheck shell=bash

# Makes a ./scripts/try that uses this build, rather than one that it would make.
copy_try() {
  mkdir -p scripts
  cp "$SUITE/../scripts/try" scripts/
  {
    sed '/^prepare() {$/,$d' "$SUITE/../scripts/prepare.sh"
    printf 'prepare() { BUILD=%q; }\n' "$BUILD"
  } >scripts/prepare.sh
}
