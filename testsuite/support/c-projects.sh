# shellcheck shell=bash
# Real C projects, from Debian's source packages.

# What the projects are compiled with, by their own build systems.
project_flags='-O2 -fchecking -fplugin-arg-rbmm-check -fplugin-arg-rbmm-stats'

# download PACKAGE: into the current directory, from the system's main archive.
# The system's own lists and configuration stay as they are.
download() {
  local codename
  local -a apt=(apt-get -qq -o Dir::Etc::SourceList="$PWD/sources.list"
    -o Dir::Etc::SourceParts=- -o Dir::State::Lists="$PWD/lists"
    -o Dir::Cache="$PWD/cache" -o APT::Sandbox::User="$(id -un)")
  codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
  # shellcheck disable=SC2016 # apt expands them
  apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) main' \
    "Release: $codename" | sort -u >sources.list
  mkdir -p lists/partial cache
  "${apt[@]}" update && "${apt[@]}" source --download-only "$1"
}

# debian_source PACKAGE [OPTION]: unpacks it as ./source, with dpkg-source's
# OPTION. The build directory keeps what is downloaded.
debian_source() {
  local kept=$BUILD/sources
  command -v dpkg-source >/dev/null || skip "dpkg-source is not installed"
  mkdir -p "$kept"
  (
    cd "$kept" || exit
    flock 9
    [[ -f $1.done ]] || { download "$1" && touch "$1.done"; }
  ) 9>"$kept/lock" || skip "apt cannot fetch the source of $1"
  dpkg-source -q --no-copy "${@:2}" -x "$kept/$1"_*.dsc source
}

# Most projects allocate in a few wrappers, whose sites say only that no caller
# gives a region. The callers' summaries say why.
summary_reasons() {
  sed -nE "s/'[^']*'/NAME/g; s/^  edge .* -> global \((reachable from something )?(.*)\)$/\2/p" dump |
    sort | uniq -c | sort -rn |
    sed -nE '1,3s/^ *([0-9]+) /note: \1 edges to the global node in summaries: /p'
}

# report_coverage NAME: from stats.json, and the dump of the link.
report_coverage() {
  local regional total
  regional=$(statistic stats.json region_allocations)
  total=$((regional + $(statistic stats.json global_allocations)))
  ((total > 0)) || fail "no allocation was counted"
  printf 'note: %s: %s%% of %s allocations in regions\n' "$1" \
    "$(awk "BEGIN { printf \"%.1f\", 100 * $regional / $total }")" "$total"
  awk -f "$SUITE/support/reasons.awk" dump | sort -rn | sed -n '1,3s/^/note: /p'
  ((regional == total)) || summary_reasons
}

# A program of ours that parses, walks and deletes documents.
cjson_documents() {
  local program=$SUITE/inputs/cjson-documents.c
  local -a flags
  read -ra flags <<<"$project_flags"
  [[ -d source ]] || debian_source cjson
  gcc -Isource "$program" source/cJSON.c "$SUITE/inputs/count-calls.c" -Wl,--wrap=malloc -o stock
  rbmm-gcc "${flags[@]}" -Isource -c "$program" source/cJSON.c
  ar rc libcjson.a cJSON.o
  rbmm-gcc -fchecking -fdump-ipa-rbmm=dump cjson-documents.o -L. -lcjson
  outcome expected ./stock
  contains expected '^exit status 0$'
  RBMM_STATS=stats.json outcome actual limited ./a.out
  same expected actual
  # The statistics miss calls to malloc through a pointer that is not resolved.
  expect_statistic stats.json region_allocations '>' $(($(<expected.err) * 9 / 10))
  report_coverage 'cJSON documents'
}
