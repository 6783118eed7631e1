# From a profile: the share of all allocated bytes that removing regions freed,
# and the mean share of regions' pages that held no object.

BEGIN { FS = "\t" }

function end_sample() {
  if (used + wasted) {
    shares += wasted / (used + wasted)
    samples++
  }
  used = wasted = 0
}

$1 == "sample" { end_sample() }
$1 == "region" { used += $3; wasted += $4 }
$1 == "total" { totals[$2, $3, $4] = $6 }
$1 == "reclaimed" { reclaimed = $2 }

END {
  end_sample()
  for (site in totals) allocated += totals[site]
  if (allocated) printf "reclaimed_percent %.3f\n", 100 * reclaimed / allocated
  if (samples) printf "waste_percent %.3f\n", 100 * shares / samples
}
