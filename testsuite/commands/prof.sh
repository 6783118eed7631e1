# shellcheck shell=bash
# rbmm-prof, on profiles that are written here with | for the tab.

profile() { { echo 'rbmm-profile|1' && cat; } | tr '|' '\t' >profile; }

# Places 2 and 7 are one place, as are 1 and 8.
example() {
  profile <<'EOF'
program|server|gc
place|1|region|serve.c|30|serve|||
place|2|allocation|list.c|12|push|malloc|no caller gives a region|
place|3|global|main.c|41|main|push|stored in a global variable|make 'cache' local|main.c|41|returned to 'main'|main.c|42|stored in 'cache' here
place|4|allocation|log.c|7|record|strdup|passed to unknown code|compile 'emit' with rbmm|log.c|8|passed to 'emit', which has no summary
place|5|allocation|parse.c|20|parse|calloc||
place|6|region|main.c|35|main||||||
place|7|allocation|list.c|12|push|malloc|no caller gives a region|
place|8|region|serve.c|30|serve|||
sample|1000000|1024|0
region|1|1024|3072
site|2|1|1024
total|2|3|0|1|64
collection|1500000|20000|1
sample|2000000|4096|2048|a later field
region|1|3072|1024
region|8|1024|1024
region|6|512|512
site|2|1|2048
site|7|8|1024
site|5|1|1024
site|5|6|512
dissolved|1|2
a later keyword|1|2
collection|2500000|50000|0
collection|2600000|10000|1
sample|3000000|2048|0
dissolved|8|1
total|4|0|0|2000|10240
total|2|3|0|100|20480
total|7|3|0|50|10240
total|5|1|0|1|1000
total|0|0|0|3|24
total|2|1|1|900|92160
total|7|8|1|100|10240
total|5|1|1|9|9216
total|5|6|1|10|512
reclaimed|1024
reclaimed|102400
end|4000000
EOF
}

# refuses STATUS MESSAGE ARGUMENT...
refuses() {
  outcome actual limited rbmm-prof "${@:3}"
  [[ $(<actual) == "exit status $1" ]] || fail "$(cat actual actual.err)"
  contains actual.err "^rbmm-prof: .*$2"
}

# xpath FILE EXPRESSION: elements are named without their name space.
xpath() { sed 's/ xmlns="[^"]*"//' "$1" | xmllint --xpath "$2" -; }

is() { [[ $1 == "$2" ]] || fail "'$1' is not '$2'"; }

pprof() { go tool pprof "$@"; }

# in_browser PAGE: runs the script on standard input in a copy of the page, and
# leaves what it gives to `say` in ./said.
in_browser() {
  local -a flags=(--headless --disable-gpu --disable-quic --no-first-run
    --disable-background-networking --disable-component-update --disable-sync
    '--host-resolver-rules=MAP * ~NOTFOUND' --user-data-dir="$PWD/browser")
  command -v chromium >/dev/null || skip "chromium is not installed"
  ((EUID != 0)) || flags+=(--no-sandbox)
  {
    cat "$1"
    echo '<script>const lines = [], say = line => lines.push("said " + line);'
    cat
    printf '%s\n' 'document.body.textContent = ["", ...lines, ""].join("\n");</script>'
  } >driven.html
  limited chromium "${flags[@]}" --dump-dom driven.html >dom
  sed -n 's/&lt;/</g; s/&gt;/>/g; s/&amp;/\&/g; s/^said //p' dom >said
}

test_text() {
  example
  rbmm-prof profile >actual
  cat >expected <<'EOF'
server (global region: gc)

Duration      4.00 ms, 3 samples
In regions    110 KiB (72.8%) in 1,019 allocations
Global        41.0 KiB (27.2%) in 2,154 allocations
Reclaimed     100 KiB by removing regions
Peak          13.0 KiB at 2.00 ms; regions at most 7.00 KiB, global at most 4.00 KiB
Collections   3 (2 minor, 1 major); paused 80.0 µs in all, 50.0 µs at most
Dissolutions  3

Global sites
     BYTES   SHARE         COUNT  SITE
  30.0 KiB   73.2%           150  malloc in push (list.c:12)
            called from main (main.c:41)
            why: stored in a global variable
              main.c:41: returned to 'main'
              main.c:42: stored in 'cache' here
            fix: make 'cache' local
  10.0 KiB   24.4%         2,000  strdup in record (log.c:7)
            why: passed to unknown code
              log.c:8: passed to 'emit', which has no summary
            fix: compile 'emit' with rbmm
    1000 B    2.4%             1  calloc in parse (parse.c:20)
            meant for the region of serve (serve.c:30)
            why: the region had no room for it, or had dissolved
            fix: if most of these die long before the region does, make them apart from what lasts
      24 B    0.1%             3  unprofiled code
            why: not known, as it was compiled without 'profile'

Sites in regions
     BYTES         COUNT  PEAK USED  PEAK WASTED  SITE -> REGION
   100 KiB         1,000   3.00 KiB     3.00 KiB  malloc in push (list.c:12) -> serve (serve.c:30)
  9.00 KiB             9   1.00 KiB        512 B  calloc in parse (parse.c:20) -> serve (serve.c:30)
     512 B            10      512 B        512 B  calloc in parse (parse.c:20) -> main (main.c:35)

Regions
 PEAK USED   PEAK WASTED  DISSOLUTIONS  CREATED IN
  4.00 KiB      3.00 KiB             3  serve (serve.c:30)
     512 B         512 B             0  main (main.c:35)
EOF
  same expected actual
}

test_text_has_the_top_rows_unless_asked_for_all() {
  local i
  for i in {1..12}; do
    echo "place|$i|allocation|a.c|$i|f$i|malloc|reason $i|advice $i|a.c|1|step $i"
    echo "total|$i|0|0|1|$((i * 10))"
  done | profile
  rbmm-prof profile >top
  is "$(grep -o 'reason [0-9]*' top | tr -dc '0-9 ')" ' 12 11 10 9 8 7 6 5 4 3'
  is "$(grep -o 'step [0-9]*' top | tr -dc '0-9 ')" ' 12 11 10'
  contains top 'and 2 more; --all'
  rbmm-prof --all profile >all
  is "$(grep -c 'fix: advice' all)" 12
  lacks all 'more;'
}

# Places 2 to 5 are copies of one allocation, as inlining makes them.
test_copies_share_a_row() {
  profile <<'EOF'
place|1|region|a.c|9|main|||
place|2|allocation|a.c|1|make|malloc|kept||a.c|2|the lesser way
place|3|allocation|a.c|1|make|malloc|kept||a.c|3|the greater way
place|4|allocation|a.c|1|make|malloc|printed|
place|5|allocation|a.c|1|make|malloc|unseen|
sample|1|0|0
region|1|30|0
site|2|1|10
site|3|1|20
total|2|0|0|1|100
total|3|0|0|2|200
total|4|0|0|4|250
total|4|1|0|3|30
total|5|1|0|4|40
total|2|1|1|1|10
total|3|1|1|1|20
collection|2|1|0
end|2
EOF
  rbmm-prof profile >text
  is "$(awk '/malloc in/ { print $1, $3, $4 }' text | xargs)" '300 48.4% 3 250 40.3% 4 70 11.3% 7 30 2 30'
  is "$(sed -n 's/^ *why: //p' text | cut -d ' ' -f 1,2 | xargs)" 'kept printed the region'
  contains text 'the greater way'
  lacks text 'the lesser way'
  contains text '^Collections +1; paused'
}

test_picture_prefers_pages_in_use() {
  printf '%s\n' 'place|1|region|a.c|1|busy|||' 'sample|1000000|0|500' 'sample|1000001|0|0' \
    'region|1|500|0' 'sample|1000002|0|500' 'end|2000000' | profile
  rbmm-prof profile -o out.svg
  is "$(xpath out.svg '//path[@class="layer"]/title/text()')" 'busy (a.c:1)'
}

test_picture() {
  example
  rbmm-prof profile -o out.svg
  xpath out.svg '//path[@class="layer" or @class="mark"]/title/text()' >actual
  cat >expected <<'EOF'
idle pages
wasted in regions
main (main.c:35)
serve (serve.c:30)
global region
1 major collection at 2.50 ms, pausing 50.0 µs
1 minor collection at 1.50 ms, pausing 20.0 µs
1 minor collection at 2.60 ms, pausing 10.0 µs
2 dissolutions at 2.00 ms
1 dissolution at 3.00 ms
EOF
  same expected actual
  contains out.svg '>14 KiB<'
  contains out.svg '>4 ms<'
  # 1, 4 and 2 KiB at 1, 2 and 3 ms, where 390 pixels are 14 KiB and 718 are 4 ms.
  is "$(xpath out.svg 'string(//path[title="global region"]/@d)')" \
    'M271.5 446L271.5 418.1L451.0 334.6L630.5 390.3V446Z'
}

test_picture_of_a_long_run_is_small_and_keeps_the_peak() {
  awk 'BEGIN {
    for (r = 1; r <= 12; r++) print "place|" r "|region|a.c|" r "|f" r "|||"
    for (t = 1; t <= 20000; t++) {
      print "sample|" t "000000|" (t == 12345 ? 90 * 2^20 : 1000) "|0"
      for (r = 1; r <= 12; r++) print "region|" r "|" r * 1000 "|0"
      print "collection|" t "000500|100|" t % 2
    }
    print "end|20001000000"
  }' | profile
  rbmm-prof profile -o out.svg
  (($(wc -c <out.svg) < 150000))
  is "$(xpath out.svg '//path[@class="layer"]/title/text()' | cut -d' ' -f1 | xargs)" \
    'other f5 f6 f7 f8 f9 f10 f11 f12 global'
  contains out.svg '>100 MiB<'
  contains out.svg '>10,000 major'
  is "$(xpath out.svg 'string(//path[title="global region"]/@d)' | grep -o ' 95\.0L')" ' 95.0L'
}

test_picture_of_one_sample_or_none() {
  printf '%s\n' 'sample|500|1000|0' 'end|1000' | profile
  rbmm-prof profile -o out.svg
  is "$(xpath out.svg 'string(//path[@class="layer"]/@d)')" 'M427.0 446L427.0 56.0L475.0 56.0V446Z'
  echo 'end|0' | profile
  rbmm-prof profile -o out.svg
  is "$(xpath out.svg 'count(//text[.="There are no samples."])')" 1
}

test_page_sorts() {
  example
  rbmm-prof profile -o out.html
  lacks out.html '(src|href)=|url\(|@import'
  in_browser out.html <<'EOF'
function show(id, column) {
  const table = document.getElementById(id);
  say(Array.from(table.tBodies[0].rows, row => row.cells[column].textContent).join("; "));
}
function click(id, column, shown = column) {
  document.getElementById(id).rows[0].cells[column].firstChild.click();
  show(id, shown);
}
const first = document.querySelector("tbody tr");
say(first.cells[3].textContent);
say(first.cells[4].innerText.replaceAll("\n", "; "));
say(document.querySelectorAll("svg .layer").length + " layers");
show("global", 0);
click("global", 0);
click("global", 2);
click("global", 2);
click("global", 3, 2);
click("regional", 1);
click("regional", 3);
click("regions", 3);
say(Array.from(document.querySelectorAll("[aria-sort]"), th => th.textContent + " " + th.ariaSort));
EOF
  cat >expected <<'EOF'
malloc in push (list.c:12) called from main (main.c:41)
stored in a global variable; main.c:41: returned to 'main'; main.c:42: stored in 'cache' here; Fix: make 'cache' local
5 layers
30.0 KiB; 10.0 KiB; 1000 B; 24 B
24 B; 1000 B; 10.0 KiB; 30.0 KiB
2,000; 150; 3; 1
1; 3; 150; 2,000
1; 150; 2,000; 3
1,000; 10; 9
3.00 KiB; 512 B; 512 B
main (main.c:35); serve (serve.c:30)
Site ascending,Peak wasted descending,Created in ascending
EOF
  same expected said
}

test_pprof() {
  example
  rbmm-prof profile -o out.pb.gz
  rbmm-prof profile -o out.pprof
  cmp out.pb.gz out.pprof
  gzip -t out.pb.gz
  pprof -top -lines -unit=B -tagfocus=memory=global out.pb.gz >top 2>errors
  same /dev/null errors
  contains top '^Type: alloc_space'
  contains top '^Duration: 4ms'
  contains top '^ *30720B .* 30720B .* push list.c:12$'
  contains top '^ *0 .* 30720B .* main main.c:41$'
  pprof -top -lines -sample_index=alloc_objects -tagfocus=memory=region out.pb.gz >top
  contains top '^ *1000 .* push list.c:12$'
  contains top '^ *0 .* 1009 .* serve serve.c:30$'
  pprof -top -unit=B -sample_index=peak_space out.pb.gz >top
  contains top '^ *3072B .* push$'
  pprof -tags -unit=B out.pb.gz >tags
  contains tags '10240\.0B .*: passed to unknown code$'
}

test_pprof_of_many_sites() {
  awk 'BEGIN {
    for (i = 1; i <= 5000; i++)
      print "place|" i "|allocation|a.c|" i "|f" i "|malloc||\ntotal|" i "|0|0|1|" i
    print "end|1"
  }' | profile
  rbmm-prof profile -o out.pprof
  pprof -top -unit=B -nodefraction=0 out.pprof >top
  contains top ' of 12502500B total'
  contains top '^ *5000B .* f5000$'
}

test_names_stay_text() {
  local name=$'</svg><b>&lt;"\'é名%25%09%1b[2J%00\xc2\x9b\xff\xe2\x80\xae\xef\xbf\xbf\xc0\xbc'
  local shown='</svg><b>&lt;"'\''é名%\x09\x1b[2J\x00\xc2\x9b\xff\xe2\x80\xae\xef\xbf\xbf\xc0\xbc'
  printf '%s\n' "program|$name|$name" "place|1|region|$name|1|$name|||" \
    "place|2|allocation|$name|2|$name|$name||" \
    "place|3|global|$name|2|$name|$name|$name|$name|$name|3|$name" \
    'sample|1|1|1' 'region|1|5|5' 'site|2|1|5' 'total|2|3|0|1|1' 'end|2' | profile
  rbmm-prof profile >text
  is "$(grep -oF "$shown" text | wc -l)" 18
  lacks text $'[\x01-\x1f\x9b\xff]'
  rbmm-prof profile -o out.svg
  is "$(xpath out.svg 'string(//path[@class="layer"][3]/title)')" "$shown ($shown:1)"
  rbmm-prof profile -o out.pprof
  pprof -raw out.pprof | grep -F "$shown $shown:2"
  rbmm-prof profile -o out.html
  in_browser out.html <<'EOF'
const name = document.title.split(" ")[0];
say(name);
for (const part of document.querySelectorAll("h1, table"))
  say(part.textContent.split(name).length - 1);
say(document.querySelectorAll("b").length);
EOF
  printf '%s\n' "$shown" 2 9 5 2 1 >expected
  same expected said
}

test_huge_numbers_do_not_wrap() {
  local most=18446744073709551615
  printf '%s\n' "place|1048575|region|a.c|$most|f|||" "sample|$most|$most|$most" \
    "region|1048575|$most|$most" "region|0|$most|2" "site|0|1048575|$most" \
    "total|0|0|0|$most|$most" "total|0|1048575|0|2|2" "dissolved|0|$most" 'dissolved|0|2' \
    "collection|$most|$most|0" 'collection|0|2|0' "end|$most" | profile
  ulimit -v 4000000
  rbmm-prof profile >text
  contains text '^Global +16\.0 EiB \(100\.0%\) in 18,446,744,073,709,551,615 allocations'
  contains text '^Peak +16\.0 EiB'
  contains text '^Dissolutions +18,446,744,073,709,551,615$'
  contains text 'paused 18446744074 s in all'
  contains text '0 +16\.0 EiB +16\.0 EiB +unprofiled code -> f'
  rbmm-prof profile -o out.svg
  xmllint --noout out.svg
  lacks out.svg 'nan|inf|[ML]-'
  rbmm-prof profile -o out.pprof
  gzip -dc out.pprof | grep -qaP '\x10\xff{8}\x7f'
}

test_truncated() {
  local out
  example
  # The last line is cut within a number, which must not be read as a smaller one.
  sed '/^total.2.3.0.100/q' profile | head -c -3 >short
  rbmm-prof short >text
  contains text '^The profile is truncated'
  contains text '^Duration +at least 3\.00 ms, 3 samples'
  contains text '^ +64 B .* malloc in push'
  for out in out.svg out.html out.pprof; do
    rbmm-prof short -o "$out" 2>errors
    contains errors "warning: short is truncated; $out shows what it has"
  done
  contains out.svg 'The profile is truncated'
  contains out.html 'class="warning">The profile is truncated'
  pprof -comments out.pprof | grep 'The profile is truncated'
}

# damaged MESSAGE LINE...: the last line is at fault.
damaged() {
  printf '%s\n' "${@:2}" | profile
  refuses 1 "profile: damaged at line $#: $1" profile
}

test_bad_profiles_name_the_cause() {
  refuses 1 'absent: cannot be read: No such file' absent
  refuses 1 'cannot be read: Is a directory' .
  : >empty
  refuses 1 'empty: the file is empty' empty
  refuses 1 'not an rbmm profile' "$BUILD/stage/bin/rbmm-prof"
  refuses 1 'not an rbmm profile' /dev/zero
  echo >blank
  refuses 1 'not an rbmm profile' blank
  printf 'rbmm-pro' >short
  refuses 1 'truncated within its first line' short
  printf 'rbmm-profile\t2\nsample\tof another kind\n' >newer
  refuses 1 'version 2, is newer than version 1' newer
  damaged 'a field is missing' 'sample|1|2'
  damaged 'a field is missing' 'place|1|region|a.c|1|f||||a.c|2'
  damaged 'a number is missing' 'end|'
  damaged 'a number has something other than digits' 'end|-1'
  damaged 'a number is too large' 'end|18446744073709551616'
  damaged 'a flag is neither' 'collection|1|1|2'
  damaged 'an ID is too large' 'dissolved|1048576|1'
  damaged 'an ID is used before' 'sample|1|1|1' 'region|1|1|1'
  damaged 'a place has the ID 0' 'place|0|region|a.c|1|f|||'
  damaged 'a place is of no known kind' 'place|1|city|a.c|1|f|||'
  damaged 'two places have one ID' 'place|1|region|a.c|1|f|||' 'place|1|region|a.c|2|f|||'
  damaged "part of a sample comes before" 'region|0|1|1'
  damaged 'it is not text' $'\x01\x02'
  damaged 'it is too long' "$(printf '%2000000s' '')"
}

test_a_failed_write_keeps_the_old_file() {
  example
  mkdir to
  echo old >to/out.html
  (
    ulimit -f 1
    refuses 1 'to/out.html: cannot be written: File too large' profile -o to/out.html
  )
  refuses 1 'not an rbmm profile' /dev/zero -o to/out.html
  is "$(ls -A to) $(<to/out.html)" 'out.html old'
  refuses 1 'absent/out.svg: cannot be written: No such file' profile -o absent/out.svg
  cp profile same.pprof
  refuses 1 'this is the profile itself' same.pprof -o ./same.pprof
  same profile same.pprof
  if rbmm-prof profile >/dev/full 2>errors; then fail "a full disk went unnoticed"; fi
  contains errors 'cannot write to standard output'
}

test_output_keeps_links_and_modes() {
  example
  (umask 027 && rbmm-prof profile -o new.svg)
  is "$(stat -c %a new.svg)" 640
  install -m 604 /dev/null target
  ln -s target link.svg
  rbmm-prof profile -o link.svg
  same new.svg target
  is "$(stat -c %a target)" 604
  mkfifo pipe.svg
  limited cat pipe.svg >piped &
  local reader=$! # a process substitution changes it
  limited rbmm-prof <(cat profile) -o pipe.svg
  wait "$reader"
  same new.svg piped
}

test_usage() {
  local option manual
  rbmm-prof --version | grep -E '^rbmm-prof [0-9]+\.'
  rbmm-prof --help >usage
  manual=$(find "$BUILD/stage/root" -path '*/man1/rbmm-prof.1')
  for option in all output help version; do
    contains usage " --$option"
    grep -F "\\-\\-$option" "$manual"
  done
  refuses 2 'no profile was named'
  refuses 2 'only one profile' a b
  refuses 2 'only one output' a -o a.svg -o a.html
  refuses 2 'unrecognized option' --wrong a
  refuses 2 'out.png: the name must end in .svg, .html, .pb.gz or .pprof' a -o out.png
}
