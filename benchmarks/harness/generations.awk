# The builds and figures of the comparison of generations; goes with summary.awk.

BEGIN {
  setup_count = split("regions-only regions-gc regions-gen gc gen", setups, " ")
  split("regions only|regions + collector|regions + generational|collector alone" \
    "|generational alone", setup_titles, "|")
  figure_count = split("wall_s relative_time peak_kb minor major collecting_ms" \
    " reclaimed_percent waste_percent", figures, " ")
}

# As summarise_build, with one more key.
function summarise_figure(program, setup, key,    round, count, samples) {
  if (key != "relative_time") return summarise_build(program, setup, key)
  for (round = 1; round <= rounds; round++)
    if ((program, setup, "wall_s", round) in value && (program, "gc", "wall_s", round) in value)
      samples[++count] = visible(value[program, setup, "wall_s", round]) / \
        visible(value[program, "gc", "wall_s", round])
  return summarise(samples, count + 0)
}
