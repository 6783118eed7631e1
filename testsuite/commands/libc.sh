# shellcheck shell=bash
# The tables of the C library, against this machine's libraries and headers.
# shellcheck source=testsuite/support/program.sh
. "$SUITE/support/program.sh"

ISO_HEADERS=(assert ctype errno fenv inttypes locale math setjmp signal stdio
  stdlib string threads time wchar wctype)
OTHER_HEADERS=(alloca arpa/inet dirent err error fcntl fnmatch getopt grp iconv
  langinfo libintl netdb poll pthread pwd regex sched semaphore stdio_ext
  sys/{file,random,resource,sendfile,socket,stat,statfs,statvfs,sysinfo,time,times}
  sys/{uio,utsname,wait}
  syslog termios ucontext unistd utime libgen)

# rows TABLE...: the name, "roles", result and flags of each.
rows() {
  local table
  for table; do
    sed -n 's/^  {"\(.*\)", \(".*"\), RESULT_\([A-Z]*\), \(.*\), NULL},$/\1 \2 \3 \4/p' \
      "$SUITE/../plugin/models/libc-$table.c" | grep . || fail "no rows in $table"
  done
}

library_rows() { rows math stdio system text threads; }

includes() { printf '#include <%s.h>\n' "$@"; }

# prototypes FLAG...: those that the input declares, as NAME|RESULT|PARAMETERS.
prototypes() {
  gcc "$@" -fsyntax-only -aux-info declared -xc -
  sed -En 's/^[^ ]* [^ ]* \*\/ extern ([^(]*[ *])([A-Za-z0-9_]+) \(([^;]*)\);.*/\2|\1|\3/p' declared
}

test_every_name_is_a_symbol() {
  library_rows >table
  awk '{ print "extern char " $1 "[]; char *use_" $1 " = " $1 ";" }
       END { print "int main(void) {}" }' table >names.c
  gcc -w -fno-builtin names.c -pthread -lm
}

# The compiler refuses a call with too few or too many arguments.
test_built_ins_exist_with_that_many_arguments() {
  rows builtins >table
  rows atomics | sed 's/ /_8 /' >>table
  awk '{
    name = $1 ~ /^_/ ? $1 : "__builtin_" $1
    call = name "("
    for (i = 2; i < length($2); i++)
      call = call (i > 2 ? ", " : "") (i == 3 && name ~ /with_align/ ? 8 : 0)
    print "void use_" $1 "(void) { " call "); }"
  }' table >calls.c
  gcc -Werror=implicit-function-declaration -fsyntax-only calls.c
}

# A function that GCC or the headers rename has the prototype of its twin.
test_roles_fit_the_prototypes() {
  library_rows >table
  includes "${ISO_HEADERS[@]}" "${OTHER_HEADERS[@]}" |
    prototypes -O2 -D_GNU_SOURCE -D_FORTIFY_SOURCE=2 >known
  awk -F '|' '
    function wrong(what) { print name ": " what; failed = 1 }
    FNR == NR { result[$1] = $2; parameters[$1] = $3; next }
    {
      split($0, row, " ")
      name = twin = row[1]
      roles = substr(row[2], 2, length(row[2]) - 2)
      sub(/^__(isoc99|xpg)_/, "", twin)
      more = ""
      if (twin == "__longjmp_chk") {
        twin = "longjmp"
      } else if (!(twin in result) && twin ~ /^__.*_chk$/) {
        twin = substr(twin, 3, length(twin) - 6)
        more = ", size_t"
      }
      if (!(twin in result)) { wrong("is not declared"); next }
      list = parameters[twin] more
      gsub(/\(\*\) *\([^)]*\)/, "**", list)
      variadic = sub(/, \.\.\.$/, "", list)
      count = list == "void" ? 0 : split(list, types, ", ")
      if (count != length(roles) || variadic != (roles ~ /p$/))
        wrong(roles " does not fit " list)
      if (twin == name && row[3] == "NONE" && result[twin] ~ /\*/ && name !~ /^__ctype/)
        wrong("returns a pointer")
      for (i = 1; i <= count; i++) {
        role = substr(roles, i, 1)
        if (types[i] ~ /\*.*\*|__va_list_tag|_(func|dtor)_t/ && role !~ /[GHezrg]/)
          wrong("argument " i " may lead to other objects")
        if (role ~ /[HxdsoezWhbrg]/ && types[i] !~ /\*|_(func|dtor)_t/)
          wrong("argument " i " is no pointer")
        if (role == "n" && types[i] !~ /^(size_t|socklen_t|int)( |$)/)
          wrong("argument " i " is no size")
      }
    }
    END { exit failed }' known table
}

test_only_iso_names_are_reserved() {
  library_rows >table
  includes "${ISO_HEADERS[@]}" | prototypes -std=c11 | cut -d '|' -f 1 | sort -u >iso
  awk '$1 !~ /^_/ && !/MODEL_UNRESERVED/ { print $1 }' table | sort >reserved
  awk '$1 !~ /^_/ { print $1 }' table | sort | comm -12 - iso >expected
  same expected reserved
}

# The headers then call other symbols, and the verdicts stay the same.
test_fortified_with_large_files() {
  local name
  cp "$SUITE/c/list.h" .
  for name in stdio system text; do
    cat "$SUITE/c/libc-$name.c" - >"$name.c" \
      <<<'/* rbmm-flags: -D_FORTIFY_SOURCE=2 -D_FILE_OFFSET_BITS=64 */'
    test_program "$PWD/$name.c"
    nm stock >symbols
    contains symbols ' U __[a-z]*_chk'
  done
}

# A function of the system that takes a pointer to what it may change is in
# kernel.c, with letters that fit, unless only libc writes there.
test_the_kernels_writes_are_listed() {
  local in_libc='asctime_r ctime_r erand48 getaddrinfo getloadavg getnameinfo getopt_long
    getopt_long_only gmtime_r inet_aton inet_ntop inet_pton jrand48 localtime_r mkdtemp mkostemp
    mkostemp64 mkstemp mkstemp64 mkstemps mkstemps64 mktime nrand48 rand_r sigaddset sigdelset
    sigemptyset sigfillset sigwait strftime strptime timegm wcsftime'
  rows system >table
  sed -n 's/^  {"\(.*\)", "\(.*\)", RESULT.*/\1 \2/p' "$SUITE/../plugin/models/kernel.c" >written
  sort -c written
  includes "${ISO_HEADERS[@]}" "${OTHER_HEADERS[@]}" signal |
    prototypes -O2 -D_GNU_SOURCE -D_FORTIFY_SOURCE=2 >known
  awk -F '|' -v in_libc=" ${in_libc//$'\n'/ } " '
    function wrong(what) { print name ": " what; failed = 1 }
    FILENAME == "known" { parameters[$1] = $3; next }
    { split($0, row, " "); name = row[1]; count = split(parameters[name], types, ", ") }
    FILENAME == "written" {
      letters[name] = row[2]
      for (i = 1; i <= count; i++)
        if (substr(row[2], i, 1) ~ (types[i] ~ /\*|_ARG|\.\.\./ ? "n" : "[^.n]"))
          wrong("argument " i " does not fit")
      next
    }
    !index(in_libc, " " name " ") {
      for (i = 1; i <= count; i++)
        if (types[i] ~ /\*|^__SOCKADDR_ARG/ && types[i] !~ /const|DIR|jmp_buf/ &&
            substr(row[2], i + 1, 1) != "H" && substr(letters[name], i, 1) !~ /[^.]/)
          wrong("argument " i " is not listed")
    }
    END { exit failed }' known written table
}
