# One row of the table. The first input has a line for each pair of runs: wall,
# user and system seconds and peak KB, for stock and then for regions. The second
# is the RBMM_STATS file. Ratios are taken within each pair.

function sort(values, i, j, moved) {
  for (i = 2; i <= runs; i++)
    for (j = i; j > 1 && values[j - 1] > values[j]; j--) {
      moved = values[j]; values[j] = values[j - 1]; values[j - 1] = moved
    }
}

function median(values) {
  sort(values)
  return (values[int((runs + 1) / 2)] + values[int(runs / 2) + 1]) / 2
}

function spread(values, format, middle) {
  middle = median(values)
  return sprintf(format " (" format "-" format ")", middle, values[1], values[runs])
}

# GNU time counts in hundredths.
function ratio(a, b) { return a / (b > 0 ? b : 0.01) }

FNR == NR {
  runs = NR
  stock[NR] = $1; ours[NR] = $5; speed[NR] = ratio($1, $5)
  cpu[NR] = ratio($2 + $3, $6 + $7)
  stock_peak[NR] = $4 / 1024; our_peak[NR] = $8 / 1024; memory[NR] = $8 / $4
  next
}

{ gsub(/[":,]/, ""); count[$1] = $2 }

END {
  all = count["region_allocations"] + count["global_allocations"]
  printf "| %s | %.2f | %.2f | %s | %.2f | %.0f | %.0f | %s | %.1f%% |\n", name,
    median(stock), median(ours), spread(speed, "%.2f"), median(cpu),
    median(stock_peak), median(our_peak), spread(memory, "%.3f"),
    all ? 100 * count["region_allocations"] / all : 0
}
