# Reads the measurements, and does the arithmetic for every form of the report.
# A line of measurements.tsv is: group, program, build, round, key, value. A
# build is "regions" or a peer, and a program's first peer is its stock build.

BEGIN { FS = "\t" }

FILENAME == "notes.txt" { notes[++note_count] = $0; next }

NF != 6 || $6 !~ /^[0-9]+(\.[0-9]+)?$/ {
  print FILENAME ":" FNR ": not a measurement" >"/dev/stderr"
  exit 1
}

# These have a table of their own; see generations.awk.
$1 == "generations" {
  if (!is_compared[$2]++) compared[++compared_count] = $2
  value[$1 "/" $2, $3, $5, $4] = $6 + 0
  if ($4 > rounds) rounds = $4
  next
}

{
  enrol($1, $1 "/" $2, $3)
  key = $5 == "user_s" || $5 == "system_s" ? "cpu_s" : $5
  value[$1 "/" $2, $3, key, $4] += $6
  measured[key] = 1
  if ($4 > rounds) rounds = $4
}

# Keeps groups, programs and peers in the order of their first lines.
function enrol(group, program, build) {
  if (!(program in group_of)) {
    programs[++program_count] = program
    group_of[program] = group
    if (!group_size[group]++) groups[++group_count] = group
  }
  if (build == "regions") return
  if (!(program in stock_of)) stock_of[program] = build
  if (!(build in peer_number)) {
    peers[++peer_count] = build
    peer_number[build] = peer_count
  }
  has_peer[program, build] = group_has_peer[group, build] = 1
}

function has(program, build, key) { return (program, build, key, 1) in value }

# What is measured once, in the regions build.
function counted(program, key) {
  return has(program, "regions", key) ? value[program, "regions", key, 1] : 0
}

# `what` is "allocations" or "bytes".
function total(program, what) {
  return counted(program, "region_" what) + counted(program, "global_" what)
}

function percent_in_regions(program, what) {
  return total(program, what) ? 100 * counted(program, "region_" what) / total(program, what) : 0
}

# Sets MEDIAN, LOW and HIGH, and returns the count.
function summarise(samples, count,    i, j, moved) {
  for (i = 2; i <= count; i++)
    for (j = i; j > 1 && samples[j - 1] > samples[j]; j--) {
      moved = samples[j]; samples[j] = samples[j - 1]; samples[j - 1] = moved
    }
  MEDIAN = (samples[int((count + 1) / 2)] + samples[int(count / 2) + 1]) / 2
  LOW = samples[1]
  HIGH = samples[count]
  return count
}

function summarise_build(program, build, key,    round, count, samples) {
  for (round = 1; round <= rounds; round++)
    if ((program, build, key, round) in value) samples[++count] = value[program, build, key, round]
  return summarise(samples, count + 0)
}

# Times are compared as speed-ups, peer / regions; the rest as regions / peer.
function is_speed_up(key) { return key == "wall_s" || key == "cpu_s" }

# A very short run may use no CPU time that the clock can see.
function visible(amount) { return amount > 0 ? amount : 0.001 }

# Summarises the ratios of the rounds.
function summarise_ratio(program, peer, key,    round, count, samples, ratio) {
  for (round = 1; round <= rounds; round++)
    if ((program, peer, key, round) in value && (program, "regions", key, round) in value) {
      ratio = visible(value[program, "regions", key, round]) / visible(value[program, peer, key, round])
      samples[++count] = is_speed_up(key) ? 1 / ratio : ratio
    }
  return summarise(samples, count + 0)
}

function is_loss(key, ratio) { return is_speed_up(key) ? ratio < 1 : ratio > 1 }

# Sets MEAN, the geometric mean of the programs' median ratios, with the least
# and the greatest in LOW and HIGH. Returns the number of programs.
function summarise_group(group, peer, key,    i, count, samples, logarithms) {
  for (i = 1; i <= program_count; i++)
    if (group_of[programs[i]] == group && summarise_ratio(programs[i], peer, key)) {
      samples[++count] = MEDIAN
      logarithms += log(MEDIAN)
    }
  if (count) MEAN = exp(logarithms / count)
  return summarise(samples, count + 0)
}
