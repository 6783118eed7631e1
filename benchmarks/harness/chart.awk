# The report's ratios as an SVG chart; goes with summary.awk. A panel for each
# measure has a logarithmic axis, and a row for each program has a dot and a
# range for each peer.

BEGIN {
  LEFT = 260; PANEL = 380; GAP = 40; TOP = 112; LINE = 7; HEADING = 24
  colour_count = split("#0072b2 #e69f00 #009e73 #222222 #cc79a7 #56b4e9 #d55e00 #8c7a00", colours, " ")
}

function colour(peer) { return colours[(peer - 1) % colour_count + 1] }

function label(x, y, text, attributes) {
  gsub(/&/, "\\&amp;", text)
  gsub(/</, "\\&lt;", text)
  printf "<text x=\"%.1f\" y=\"%.1f\" %s>%s</text>\n", x, y, attributes, text
}

function rule(x1, y1, x2, y2, stroke) {
  printf "<line x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\" stroke=\"%s\"/>\n", x1, y1, x2, y2, stroke
}

function dot(x, y, fill) { printf "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3.2\" fill=\"%s\"/>\n", x, y, fill }

function add_panel(key, title) {
  if (!(key in measured)) return
  panel_key[++panel_count] = key
  panel_title[panel_count] = title
}

function doublings(ratio) { return log(ratio) / log(2) }

# The axis runs between powers of two, from at most 1/2 to at least 2.
function fit_axis(panel,    i, j) {
  least[panel] = -1; most[panel] = 1
  for (i = 1; i <= program_count; i++)
    for (j = 1; j <= peer_count; j++)
      if (summarise_ratio(programs[i], peers[j], panel_key[panel])) {
        while (doublings(LOW) < least[panel]) least[panel]--
        while (doublings(HIGH) > most[panel]) most[panel]++
      }
}

function position(panel, power) {
  return LEFT + (panel - 1) * (PANEL + GAP) + PANEL * (power - least[panel]) / (most[panel] - least[panel])
}

# Gives each program its row, and returns where the last one ends.
function lay_out(    i, j, y, lines) {
  y = TOP
  for (i = 1; i <= program_count; i++) {
    if (starts_group(i)) y += HEADING
    lines = 0
    for (j = 1; j <= peer_count; j++) lines += (programs[i], peers[j]) in has_peer
    row_top[i] = y
    y += row_height[i] = LINE * lines + 10
  }
  return y
}

function starts_group(i) { return i == 1 || group_of[programs[i]] != group_of[programs[i - 1]] }

function draw_axis(panel, bottom,    from, to, power, x, text) {
  from = position(panel, is_speed_up(panel_key[panel]) ? least[panel] : 0)
  to = position(panel, is_speed_up(panel_key[panel]) ? 0 : most[panel])
  printf "<rect x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"%d\" fill=\"#fdeeee\"/>\n",
    from, TOP, to - from, bottom - TOP
  label(position(panel, least[panel]), TOP - 26, panel_title[panel], "font-weight=\"bold\"")
  for (power = least[panel]; power <= most[panel]; power++) {
    x = position(panel, power)
    text = power < 0 ? "1/" 2 ^ -power : 2 ^ power
    rule(x, TOP, x, bottom, power ? "#dddddd" : "#555555")
    if (most[panel] - least[panel] > 10 && power % 2) continue
    label(x, TOP - 6, text, "text-anchor=\"middle\" font-size=\"10\"")
    label(x, bottom + 14, text, "text-anchor=\"middle\" font-size=\"10\"")
  }
}

function draw_row(i, right,    program, panel, j, y) {
  program = programs[i]
  if (starts_group(i)) label(12, row_top[i] - 6, group_of[program], "font-weight=\"bold\"")
  rule(12, row_top[i], right, row_top[i], "#e6e6e6")
  label(20, row_top[i] + row_height[i] / 2 + 4, substr(program, length(group_of[program]) + 2))
  for (panel = 1; panel <= panel_count; panel++) {
    y = row_top[i] + 5 + LINE / 2
    for (j = 1; j <= peer_count; j++) {
      if (!summarise_ratio(program, peers[j], panel_key[panel])) continue
      rule(position(panel, doublings(LOW)), y, position(panel, doublings(HIGH)), y, colour(j))
      dot(position(panel, doublings(MEDIAN)), y, colour(j))
      y += LINE
    }
  }
}

function draw_legend(    j, x) {
  label(12, 22, "Regions against each peer", "font-size=\"16\" font-weight=\"bold\"")
  label(12, 40, "A dot is the median of the rounds, and a line their range. Regions lose on the shaded side.")
  x = 16
  for (j = 1; j <= peer_count; j++) {
    dot(x, 56, colour(j))
    label(x + 8, 60, peers[j])
    x += 30 + 7 * length(peers[j])
  }
}

END {
  add_panel("wall_s", "Speed-up in wall time: peer / regions")
  add_panel("peak_kb", "Peak memory: regions / peer")
  add_panel("instructions", "Instructions: regions / peer")
  bottom = lay_out()
  width = LEFT + (panel_count ? panel_count : 1) * (PANEL + GAP)
  printf "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\"", width, bottom + 26
  print " font-family=\"sans-serif\" font-size=\"12\">"
  print "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>"
  draw_legend()
  for (number = 1; number <= panel_count; number++) {
    fit_axis(number)
    draw_axis(number, bottom)
  }
  for (number = 1; number <= program_count; number++) draw_row(number, width - GAP)
  print "</svg>"
}
