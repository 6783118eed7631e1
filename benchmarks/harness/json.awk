# The report as JSON; goes with summary.awk.

BEGIN {
  metric_count = split("wall_s cpu_s peak_kb p99_us instructions text_bytes collections", metrics, " ")
  # Collections get no ratio, as either side may have none.
  ratio_count = split("speed_up cpu_speed_up memory p99 instructions code_size", ratio_names, " ")
}

function quoted(text) {
  gsub(/[\\"]/, "\\\\&", text)
  gsub(/[[:cntrl:]]/, " ", text)
  return "\"" text "\""
}

function number(amount) { return sprintf(amount == int(amount) ? "%.0f" : "%.6f", amount) }

function member(name, text) { return quoted(name) ": " text }

function joined(list, item) { return list == "" ? item : list ", " item }

function spread(name, middle) {
  return "{" member(name, number(middle)) ", " member("min", number(LOW)) ", " \
    member("max", number(HIGH)) "}"
}

function build_object(program, build,    k, list) {
  for (k = 1; k <= metric_count; k++)
    if (summarise_build(program, build, metrics[k]))
      list = joined(list, member(metrics[k], spread("median", MEDIAN)))
  return "{" list "}"
}

function ratio_object(program, peer,    k, list) {
  for (k = 1; k <= ratio_count; k++)
    if (summarise_ratio(program, peer, metrics[k]))
      list = joined(list, member(ratio_names[k], spread("median", MEDIAN)))
  return "{" list "}"
}

function program_object(program,    j, builds, ratios) {
  builds = member("regions", build_object(program, "regions"))
  for (j = 1; j <= peer_count; j++)
    if ((program, peers[j]) in has_peer) {
      builds = joined(builds, member(peers[j], build_object(program, peers[j])))
      ratios = joined(ratios, member(peers[j], ratio_object(program, peers[j])))
    }
  return "{" member("name", quoted(program)) ", " member("group", quoted(group_of[program])) ", " \
    member("stock", quoted(stock_of[program])) ", " \
    member("lines", number(counted(program, "lines"))) ", " \
    member("allocations", number(total(program, "allocations"))) ", " \
    member("bytes", number(total(program, "bytes"))) ", " \
    member("regions", number(counted(program, "regions_created"))) ", " \
    member("alloc_percent", number(percent_in_regions(program, "allocations"))) ", " \
    member("mem_percent", number(percent_in_regions(program, "bytes"))) ",\n     " \
    member("builds", "{" builds "}") ",\n     " member("ratios", "{" ratios "}") "}"
}

function mean_object(group, peer,    k, list) {
  list = member("group", quoted(group)) ", " member("peer", quoted(peer))
  for (k = 1; k <= ratio_count; k++)
    if (summarise_group(group, peer, metrics[k]))
      list = joined(list, member(ratio_names[k], spread("mean", MEAN)))
  return "{" list "}"
}

function generation_object(name,    j, k, program, list, builds) {
  program = "generations/" name
  for (j = 1; j <= setup_count; j++) {
    list = ""
    if (has(program, setups[j], "exceeded_kb"))
      list = member("exceeded_kb", number(value[program, setups[j], "exceeded_kb", 1]))
    for (k = 1; k <= figure_count; k++)
      if (summarise_figure(program, setups[j], figures[k]))
        list = joined(list, member(figures[k], spread("median", MEDIAN)))
    builds = builds (j > 1 ? "," : "") "\n      " member(setups[j], "{" list "}")
  }
  return "{" member("name", quoted(name)) ", " member("builds", "{" builds "}") "}"
}

function start_array(name) { printf ",\n  %s: [", quoted(name); separator = "" }

function element(text) { printf "%s\n    %s", separator, text; separator = "," }

function end_array() { printf "\n  ]" }

END {
  printf "{\n  \"version\": 1,\n  \"rounds\": %d", rounds
  start_array("notes")
  for (i = 1; i <= note_count; i++) element(quoted(notes[i]))
  end_array()
  start_array("programs")
  for (i = 1; i <= program_count; i++) element(program_object(programs[i]))
  end_array()
  start_array("geometric_means")
  for (i = 1; i <= group_count; i++)
    for (j = 1; j <= peer_count; j++)
      if ((groups[i], peers[j]) in group_has_peer) element(mean_object(groups[i], peers[j]))
  end_array()
  start_array("generations")
  for (i = 1; i <= compared_count; i++) element(generation_object(compared[i]))
  end_array()
  print "\n}"
}
