# shellcheck shell=bash
# The manual: the commands that its pages show, and its lists of options.

# shellcheck source=testsuite/support/page.sh
. "$SUITE/support/page.sh"
# shellcheck source=testsuite/support/try.sh
. "$SUITE/support/try.sh"

top=$SUITE/..

# Puts a copy of the installation on the path, in place of the build's.
install_copy() {
  cp -a "$BUILD/stage/" installed
  PATH=$PWD/installed/bin:${PATH#"$BUILD/stage/bin:"}
  export PKG_CONFIG_PATH=$PWD/installed/lib/pkgconfig
  export GOCACHE=$PWD/go-cache GOPATH=$PWD/go-path GOPROXY=off CCACHE_DIR=$PWD/ccache
  unset GOGC GOFLAGS MAKEFLAGS MAKELEVEL MFLAGS CC CFLAGS CPPFLAGS LDFLAGS
}

# Whether this build has all that the commands of page $1 need.
can_run() {
  [[ $HAVE_GO == yes ]] || ! grep -Eq '^\$ .*(gccgo|\.go\b)' "$1" || return
  [[ $HAVE_GC == yes ]] || ! grep -Eq '^\$ .*global=gc' "$1"
}

# run_pages PAGE...: each in a directory of its own, beside the tree's
# benchmarks and scripts/try.
run_pages() {
  local page ran=0 here=$PWD
  install_copy
  for page; do
    can_run "$page" || continue
    mkdir "$here/${page##*/}"
    cd "$here/${page##*/}" || exit
    ln -s "$top/benchmarks" .
    copy_try
    run_page "$page"
    ran=$((ran + 1))
  done
  ((ran)) || skip "built without gccgo or the Boehm collector"
}

test_readme() { run_pages "$top/README.md"; }

test_worked_example() { run_pages "$top/docs/region-friendly.md"; }

test_other_pages() {
  local -a pages
  mapfile -t pages < <(grep -lx '```console' --exclude=region-friendly.md "$top"/docs/*.md)
  ((${#pages[@]})) || fail "no page has commands"
  run_pages "${pages[@]}"
}

# page LINE...: a page of one console block, in which figures vary after `took`.
page() { printf '%s\n' '<!-- varies: ^took -->' '```console' "$@" '```' >page.md; }

# is_wrong MESSAGE LINE...
is_wrong() {
  page "${@:2}"
  outcome actual run_page page.md
  contains actual.err "^page.md:3: $1"
  contains actual '^exit status 1$'
}

test_a_wrong_page_fails() {
  local differs='the output is not that shown'
  page '$ seq 5' 1 ... 5 '$ echo "a (b) c"' 'a (...) c' '$ echo took 9 ms' 'took  1.5 s' \
    '$ false' '$ echo $?' 1
  run_page page.md
  is_wrong "$differs" '$ echo a'
  is_wrong "$differs" '$ true' a
  is_wrong "$differs" '$ echo abc' a.c
  is_wrong "$differs" '$ seq 3' 1 2
  is_wrong "$differs" '$ seq 3' 1...3
  is_wrong "$differs" '$ seq 3' ... 2
  is_wrong "$differs" '$ echo made 2' 'made 1'
  is_wrong "$differs" '$ echo took 2 turns' 'took 1 round'
  is_wrong 'exit status 1' '$ false'
  is_wrong 'exit status 1' '$ false' '$ true'
}

# manual_page COMMAND: the installed page, as text in ./COMMAND.
manual_page() {
  command -v groff >/dev/null || skip "groff is not installed"
  groff -man -ww -Tascii -P-cbou -rHY=0 -rLL=200n \
    "$(find "$BUILD/stage/root" -path "*/man1/$1.1")" >"$1" 2>warnings
  same /dev/null warnings
}

# Each option or variable must head an entry of its own.
test_lists_every_option_and_variable() {
  local name command commands=(rbmm-gcc)
  [[ $HAVE_GO != yes ]] || commands+=(rbmm-gccgo)
  rbmm-gcc -fplugin-arg-rbmm-help -fsyntax-only -x c /dev/null 2>help
  sed -nE 's/^  ([a-z-]+(=[a-z]+)?).*/\1/p' help >names
  grep -rhoE 'getenv\("RBMM_[A-Z_]+' "$top"/{libregion,plugin,tools} | cut -d '"' -f 2 >>names
  contains names '^global=gc$'
  contains names '^RBMM_PROFILE$'
  for command in rbmm-prof "${commands[@]}"; do manual_page "$command"; done
  while read -r name; do
    contains "$top/docs/usage.md" "^\| \`${name}[\`=]"
    for command in "${commands[@]}"; do
      contains "$command" "^ {7}(-fplugin-arg-rbmm-)?$name([=[]|$)"
    done
  done <names
}
