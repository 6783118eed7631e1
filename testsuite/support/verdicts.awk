# Checks a program's `rbmm: VERDICT [(REASON)]` comments against its dump.
# Usage: awk -v source=FILE -v level=-ON -f verdicts.awk FILE DUMP
# Inlining and cloning copy a line. `region` asks that some copy use a region,
# and `global` that none do, one for a reason that contains REASON.
# `rbmm-free: dead` asks that every copy of a free be left out, and `runs` none.

FNR == NR {
  if (match($0, "rbmm(" level ")?: (region|global)( \\([^)]*\\))?")) {
    split(substr($0, RSTART, RLENGTH), parts, /: | \(|\)/)
    verdict[FNR] = parts[2]
    reason[FNR] = parts[3]
    stated++
  }
  if (match($0, /rbmm-free: (dead|runs)/))
    fate[FNR] = substr($0, RSTART + RLENGTH - 4, 4)
  next
}

/^  (allocate|call) / && (at = index($0, " " source ":")) {
  rest = substr($0, at + length(source) + 2)
  line = rest + 0
  seen[line] = seen[line] "\n  " rest
  if (rest ~ /[:,] region r/)
    in_region[line] = 1
}

/^  free / && (at = index($0, " " source ":")) {
  fates[substr($0, at + length(source) + 2) + 0, $NF] = 1
}

END {
  for (line in fate)
    if (fate[line] == "dead" ? !((line, "dead") in fates) || (line, "runs") in fates \
                             : (line, "dead") in fates) {
      print source ":" line ": at " level ", wanted a free that is " fate[line]
      wrong = 1
    }
  if (!stated) {
    print source ": states no verdict"
    exit 1
  }
  for (line in verdict) {
    wanted_region = verdict[line] == "region"
    if (!(line in seen) || wanted_region != (line in in_region) ||
        (reason[line] != "" && !index(seen[line], reason[line]))) {
      print source ":" line ": at " level ", wanted " verdict[line] " " \
            reason[line] "; the dump has:" seen[line]
      wrong = 1
    }
  }
  exit wrong
}
