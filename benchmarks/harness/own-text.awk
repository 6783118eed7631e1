# The bytes of an executable's own functions. The inputs are `nm -S -t d` of the
# libraries to leave out, then of the executable. A library's function is known
# by its name and size together, as static functions may share a name.

NF != 4 || $3 !~ /^[tTW]$/ { next }
FNR == NR { in_library[$4, $2 + 0]; next }
!(($4, $2 + 0) in in_library) && !seen[$1]++ { bytes += $2 }
END { print bytes + 0 }
