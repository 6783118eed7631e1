# The report as Markdown; goes with summary.awk.

# The first `labels` columns are text, and the rest numbers.
function table(title, caption, labels, head,    columns, count, i, rule) {
  count = split(head, columns, "|")
  for (i = 1; i <= count; i++) rule = rule (i <= labels ? " --- |" : " --: |")
  printf "\n## %s\n\n%s\n\n| %s |\n|%s\n", title, caption, head, rule
}

function cell(text) { return " " text " |" }

function abbreviated(number,    power) {
  for (power = 0; number >= 999.95 && power < 4; power++) number /= 1000
  return power ? sprintf("%.1f%s", number, substr("kMGT", power, 1)) : number
}

function median_cell(program, build, key) {
  if (!summarise_build(program, build, key)) return cell("-")
  if (key == "peak_kb") return cell(sprintf("%.1f", MEDIAN / 1024))
  if (key == "instructions") return cell(sprintf("%.1f", MEDIAN / 1e6))
  return cell(sprintf(is_speed_up(key) ? "%.3f" : "%.0f", MEDIAN))
}

# With the range from LOW to HIGH, if it is of several samples.
function ratio_text(key, ratio, count,    format, text) {
  if (!count) return "-"
  format = key == "instructions" || ratio < 0.1 ? "%.3f" : "%.2f"
  text = sprintf(format, ratio)
  if (is_loss(key, text + 0)) text = "**" text "**"
  return count > 1 ? text sprintf(" (" format "-" format ")", LOW, HIGH) : text
}

function ratio_cell(program, peer, key,    count) {
  count = summarise_ratio(program, peer, key)
  return cell(ratio_text(key, MEDIAN, count))
}

function mean_cell(group, peer, key,    count) {
  count = summarise_group(group, peer, key)
  return cell(ratio_text(key, MEAN, count))
}

function comparison(program, peer, key) {
  return median_cell(program, peer, key) median_cell(program, "regions", key) \
    ratio_cell(program, peer, key)
}

function allocation_table(    i, program, stock) {
  table("Table 1: allocation",
    "Alloc% and Mem% are the shares of the allocations and of their bytes that regions serve.", 1,
    "Program | Lines | Allocations | Bytes | Collections, stock | Collections, regions" \
    " | Regions | Alloc% | Mem% | Code size ratio")
  for (i = 1; i <= program_count; i++) {
    program = programs[i]; stock = stock_of[program]
    print "|" cell(program) median_cell(program, "regions", "lines") \
      cell(abbreviated(total(program, "allocations"))) cell(abbreviated(total(program, "bytes"))) \
      median_cell(program, stock, "collections") median_cell(program, "regions", "collections") \
      cell(abbreviated(counted(program, "regions_created"))) \
      cell(sprintf("%.1f", percent_in_regions(program, "allocations"))) \
      cell(sprintf("%.1f", percent_in_regions(program, "bytes"))) \
      ratio_cell(program, stock, "text_bytes")
  }
}

function stock_table(    i, program, stock) {
  table("Table 2: peak memory and time", "Regions against the stock build.", 2,
    "Program | Stock | Stock, MB | Regions, MB | Memory ratio | Stock, s | Regions, s | Speed-up" \
    " | Stock, CPU s | Regions, CPU s | CPU speed-up")
  for (i = 1; i <= program_count; i++) {
    program = programs[i]; stock = stock_of[program]
    print "|" cell(program) cell(stock) comparison(program, stock, "peak_kb") \
      comparison(program, stock, "wall_s") comparison(program, stock, "cpu_s")
  }
}

function peer_table(    i, j, program, peer, rows) {
  for (i = 1; i <= program_count; i++)
    for (j = 1; j <= peer_count; j++) {
      program = programs[i]; peer = peers[j]
      if (peer == stock_of[program] || !has(program, peer, "wall_s")) continue
      if (!rows++)
        table("Other peers", "The same runs of the regions build, against each other peer.", 2,
          "Program | Peer | Peer, MB | Memory ratio | Peer, s | Speed-up | Peer, CPU s | CPU speed-up")
      print "|" cell(program) cell(peer) \
        median_cell(program, peer, "peak_kb") ratio_cell(program, peer, "peak_kb") \
        median_cell(program, peer, "wall_s") ratio_cell(program, peer, "wall_s") \
        median_cell(program, peer, "cpu_s") ratio_cell(program, peer, "cpu_s")
    }
}

function table_of(key, title, caption, unit,    i, j) {
  table(title, caption, 2, "Program | Peer | Peer, " unit " | Regions, " unit " | Ratio")
  for (i = 1; i <= program_count; i++)
    for (j = 1; j <= peer_count; j++)
      if (has(programs[i], peers[j], key))
        print "|" cell(programs[i]) cell(peers[j]) comparison(programs[i], peers[j], key)
}

function generation_table(    i, j, k, program, row) {
  table("Regions with generations",
    "Without frees. Relative time is over that of the collector alone, within each round.", 2,
    "Program | Build | Time, s | Relative time | Peak, MB | Minor | Major | Collecting, ms" \
    " | Reclaimed by regions, % | Region waste, %")
  for (i = 1; i <= compared_count; i++)
    for (j = 1; j <= setup_count; j++) {
      program = "generations/" compared[i]
      row = "|" cell(compared[i]) cell(setup_titles[j])
      for (k = 1; k <= figure_count; k++) row = row figure_cell(program, setups[j], figures[k])
      print row
    }
}

function figure_cell(program, setup, key,    count) {
  count = summarise_figure(program, setup, key)
  if (key == "peak_kb" && has(program, setup, "exceeded_kb"))
    return cell(sprintf("**over %d**", value[program, setup, "exceeded_kb", 1] / 1024))
  if (key == "relative_time") return cell(ratio_text(key, MEDIAN, count))
  if (count && key ~ /_(percent|ms)$/) return cell(sprintf("%.1f", MEDIAN))
  return median_cell(program, setup, key)
}

function mean_table(key_list, head,    keys, key_count, i, j, k, row) {
  key_count = split(key_list, keys, " ")
  table("Geometric means", "Of the programs' median ratios, with the least and the greatest.", 2,
    "Group | Peer | Programs | " head)
  for (i = 1; i <= group_count; i++)
    for (j = 1; j <= peer_count; j++) {
      if (!((groups[i], peers[j]) in group_has_peer)) continue
      row = "|" cell(groups[i]) cell(peers[j]) cell(summarise_group(groups[i], peers[j], keys[1]))
      for (k = 1; k <= key_count; k++) row = row mean_cell(groups[i], peers[j], keys[k])
      print row
    }
}

END {
  print "# Benchmark results\n"
  for (line = 1; line <= note_count; line++) print "- " notes[line]
  if (note_count) print ""
  print "Figures are medians. Ratios are taken within each round, and shown with their range."
  print "A speed-up is peer / regions; any other ratio is regions / peer. Losses are **bold**."
  if (program_count) allocation_table()
  if ("wall_s" in measured) {
    stock_table()
    peer_table()
    if ("p99_us" in measured)
      table_of("p99_us", "Latency", "The 99th percentile, as the program reports it.", "microseconds")
    mean_table("wall_s cpu_s peak_kb text_bytes", "Speed-up | CPU speed-up | Memory ratio | Code size ratio")
  }
  if (compared_count) generation_table()
  if ("instructions" in measured) {
    table_of("instructions", "Instructions", "As valgrind counts them.", "millions")
    mean_table("instructions text_bytes", "Instruction ratio | Code size ratio")
  }
}
