# shellcheck shell=bash
# shellcheck disable=SC2154 # shares its variables with ../run
# How a program is built for each peer, for `regions`, and for `counted`, which
# is regions with statistics. Each build is an executable of that name.

stock_gcc=${TARGET_GCC:-gcc}
stock_gccgo=${TARGET_GCCGO:-gccgo}

has_library() { [[ $("$stock_gcc" -print-file-name="lib$1.so") == /* ]]; }

# gccgo has a go command too, which may go by this name.
has_gos_own_compiler() { [[ $(in_gopath go list -f '{{context.Compiler}}' fmt 2>/dev/null) == gc ]]; }

# missing_package PEER: prints the Debian package that it lacks, if any.
missing_package() {
  case $1 in
  go) has_gos_own_compiler || echo golang-go ;;
  mimalloc | jemalloc) has_library "$1" || echo "lib$1-dev" ;;
  boehm) has_library gc || echo libgc-dev ;;
  apr) command -v apr-1-config >/dev/null || echo libapr1-dev ;;
  esac
}

# Sets builds: stock, regions, then the other peers that are wanted and present.
choose_builds() {
  local peer missing
  missing=$(missing_package "${peers[0]}")
  [[ -z $missing ]] || skip "install the package $missing"
  builds=("${peers[0]}" regions)
  [[ $measure == time_build ]] || return 0
  for peer in "${peers[@]:1}"; do
    [[ $peer =~ ${PEERS:-.} ]] || continue
    missing=$(missing_package "$peer")
    if [[ $missing ]]; then
      note "Skipped the peer $peer: install the package $missing."
      continue
    fi
    builds+=("$peer")
    [[ $peer != go ]] || note "The peer go: $(go version)."
  done
}

# in_gopath COMMAND...
in_gopath() {
  GO111MODULE=off GOPATH=$work/gopath:/usr/share/gocode GOCACHE=$work/gocache "$@"
}

# compile_go BUILD COMPILER [FLAG]
compile_go() {
  if [[ $package ]]; then
    GCCGO=$2 in_gopath go-12 build "-gccgoflags=all=-O2 ${3-}" -o "$1" "$package"
  else
    "$2" -O2 "${@:3}" "${sources[@]}" -o "$1"
  fi
}

# compile_c BUILD COMPILER [FLAG...]
compile_c() { "$2" -O2 -pthread "${flags[@]}" "${sources[@]}" "${@:3}" -o "$1"; }

# rbmm-gcc optimises a program of several files as a whole, so its peers do too.
compile_c_peer() {
  local -a whole=()
  ((${#sources[@]} == 1)) || whole=(-flto -flto-partition=one)
  compile_c "$1" "$stock_gcc" "${whole[@]}" "${@:2}"
}

compile_pools() {
  local -a apr
  read -ra apr < <(apr-1-config --includes --cppflags --link-ld)
  "$stock_gcc" -O2 "$here/c/binary-tree-pools.c" "${apr[@]}" -o apr
}

# make_build BUILD
make_build() {
  local -a no_frees=(-DNO_FREE -include "$here/no-free.h") ours=()
  [[ $name != global=gc/* ]] || ours=("${no_frees[@]}" -fplugin-arg-rbmm-global=gc)
  [[ $1 != counted ]] || ours+=(-fplugin-arg-rbmm-stats)
  case $language/$1 in
  go/regions | go/counted) compile_go "$1" "$bin/rbmm-gccgo" "${ours[@]}" ;;
  go/gccgo) compile_go gccgo "$stock_gccgo" ;;
  go/gccgo-gogc400) ln gccgo "$1" ;;
  go/go) in_gopath go build -o go "${package:-${sources[0]}}" ;;
  c/regions | c/counted) compile_c "$1" "$bin/rbmm-gcc" "${ours[@]}" ;;
  c/glibc) compile_c_peer glibc ;;
  c/mimalloc | c/jemalloc) compile_c_peer "$1" -Wl,--no-as-needed "-l$1" ;;
  c/boehm) compile_c_peer boehm "${no_frees[@]}" -DPLAIN_BOEHM -lgc ;;
  c/apr) compile_pools ;;
  esac
}
