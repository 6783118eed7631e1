# shellcheck shell=bash
# Builds the programs that test long-lived regions.

INPUTS=$SUITE/inputs/lasting
CHECK=-fplugin-arg-rbmm-check
# Otherwise libregion adds blocks to a small heap, which would blur its size.
export GOGC=100

# build_c NAME FLAG...: as ./program, under global=gc.
build_c() {
  need_gc
  rbmm-gcc -O2 -fchecking -pthread -fplugin-arg-rbmm-global=gc \
    "$INPUTS/$1.c" "${@:2}" -lgc -o program
}

# build_plain NAME: the same with stock GCC, as a program of the collector's.
build_plain() {
  need_gc
  local -a libraries
  read -ra libraries < <(PKG_CONFIG_PATH=$BUILD/stage/lib/pkgconfig \
    pkg-config --define-variable=libdir="$BUILD/stage/lib" --libs libregion)
  gcc -O2 -pthread -I"$BUILD/stage/include" "$INPUTS/$1.c" "${libraries[@]}" \
    -Wl,-rpath,"$BUILD/stage/lib" -o program
}

build_go() {
  need_go
  rbmm-gccgo -O2 -fchecking "$INPUTS/$1.go" "${@:2}" -o program
}

# stress_c COLLECTIONS, stress_go COLLECTIONS
stress_c() {
  build_plain stress
  limited ./program "$1"
  GC_ENABLE_INCREMENTAL=1 limited ./program "$1"
  build_c stress
  limited ./program "$1"
  GC_MARKERS=2 limited ./program "$1"
  build_c stress -fplugin-arg-rbmm-generational
  limited ./program "$1"
  build_c stress "$CHECK"
  limited ./program "$1"
  GC_ENABLE_INCREMENTAL=1 limited ./program "$1"
}

stress_go() {
  build_go stress
  GODEBUG=clobberfree=1 GOMAXPROCS=4 limited ./program "$1"
  build_go stress "$CHECK"
  GODEBUG=clobberfree=1 GOGC=5 limited ./program "$1"
}
