# The instructions in a cachegrind profile, without libbacktrace's. In some runs
# and not in others, libgo has it read all the debug information, which takes
# about a thousand million.

/^fl=/ { counted = $0 !~ /libbacktrace/ }
/^[0-9]/ && counted { total += $2 }
END { printf "%.0f\n", total }
