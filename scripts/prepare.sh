# shellcheck shell=bash
# For the other scripts: installs what is missing, and builds in ./build.

ROOT=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
BUILD=$ROOT/build

die() {
  echo "${0##*/}: $*" >&2
  exit 2
}

# quietly LOG COMMAND...: shows the output only if the command fails.
quietly() {
  "${@:2}" >"$1" 2>&1 </dev/null && return
  tail -n 40 "$1" >&2
  die "'${*:2}' failed; its output is in $1"
}

# install_packages PACKAGE...: elsewhere than on Debian, configure will say what
# is missing.
install_packages() {
  local package
  local -a missing=() as_root=()
  command -v dpkg-query >/dev/null || return 0
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || die "as root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  mkdir -p "$BUILD"
  quietly "$BUILD/apt.log" "${as_root[@]}" apt-get update
  quietly "$BUILD/apt.log" "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y --no-install-recommends "${missing[@]}"
  rm -f "$BUILD/Makefile" # configure may find more now
}

# prepare PACKAGE...: leaves an up-to-date installation in build/stage.
prepare() {
  install_packages autoconf automake libtool make gcc g++ gccgo libc6-dev \
    gcc-12-plugin-dev libgmp-dev libiberty-dev libelf-dev libgc-dev zlib1g-dev "$@"
  [[ ! -f $ROOT/config.status ]] ||
    die "the tree is configured in place; use make there, or make distclean first"
  mkdir -p "$BUILD"
  (
    cd "$BUILD" || exit
    exec 9>lock
    flock 9
    [[ -f stage.stamp ]] || echo "Building rbmm in $BUILD" >&2
    [[ -x ../configure && -f ../Makefile.in ]] || quietly autoreconf.log autoreconf -i ..
    [[ -f Makefile ]] || quietly configure.log ../configure --enable-werror
    quietly make.log make -j"$(nproc)" stage.stamp
  )
}
