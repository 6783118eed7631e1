# Counts the reasons for the global allocation sites in dumps, leaving out the
# files of tests. Inlining and cloning copy a site; it is global if no copy of it
# uses a region. Reasons that differ only in a name count as one.

/^  allocate / && $2 !~ /(_test|_testmain)\.go:/ {
  site = $2 " " $3
  if ($4 == "region") {
    in_region[site] = 1
  } else if (!(site in reason) || reason[site] ~ /caller/) {
    why = $0
    sub(/^[^(]*\((.*; in a caller: |r[0-9]+, for which )?/, "", why)
    sub(/^reachable from something /, "", why)
    sub(/(, at [^ ]*)?\)$/, "", why)
    gsub(/'[^']*'/, "NAME", why)
    reason[site] = why
  }
}

END {
  for (site in reason)
    if (!(site in in_region)) {
      count[reason[site]]++
      total++
    }
  for (why in count)
    print count[why] " of " total " global sites: " why
}
