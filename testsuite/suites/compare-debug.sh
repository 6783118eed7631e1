# shellcheck shell=bash
# Debug information changes the code of none of the C test programs.
# parts: 2

run_part() {
  local file count=0
  local -a flags own
  [[ $1 == 0 || $HAVE_GC == yes ]] || skip "built without the Boehm collector"
  [[ $1 == 0 ]] || own=(-fplugin-arg-rbmm-global=gc)
  while read -r file; do
    read -ra flags <<<"$(sed -n 's|.*rbmm-flags: \(.*\) \*/|\1|p' "$file")"
    echo "$file"
    rbmm-gcc -w -O2 -g -fcompare-debug -fchecking -fplugin-arg-rbmm-{check,whole-program} \
      "${own[@]}" "${flags[@]}" -c "$file"
    count=$((count + 1))
  done < <(find "$SUITE/c" -name '*.c' | sort)
  echo "note: $count programs"
  ((count > 0))
}
