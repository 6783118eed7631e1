# shellcheck shell=bash
# Reading the notes of `explain` and the errors of `require`.

# shellcheck disable=SC2034 # for those that source this
explain=(-fplugin-arg-rbmm-explain -fno-diagnostics-show-caret)

# line_of FILE WORD: the line that ends in a comment of that word.
line_of() { grep -nE "(/\* $2 \*/|// $2)$" "$1" | cut -d : -f 1; }

# in_order NOTES SOURCE [WORD TEXT]...: the notes have each text, at the line of
# its word, in that order and with no other allocation's between them.
in_order() {
  local notes=$1 source=$2 pattern='' between='(?:(?![^\n]* allocate[sd] in ).*\n)*?'
  while (($# > 2)); do
    pattern+="${pattern:+$between}.*${source##*/}:$(line_of "$source" "$3"):[0-9:]* [a-z]+: $4.*\n"
    set -- "$1" "$2" "${@:5}"
  done
  grep -Pzq -- "$pattern" "$notes" || fail "no '$pattern' in:"$'\n'"$(<"$notes")"
}

# only_source_names NOTES SOURCE...: each word in quotes is one of the sources'.
only_source_names() {
  local unknown
  unknown=$(sed -E 's/^[^ ]* [a-z]+: //' "$1" | grep -oE "(^| )'[^ ']+'" |
    grep -oE '[A-Za-z0-9_$]+' | grep -vE '^(func[0-9]+|init)$' | sort -u |
    comm -23 - <(cat "${@:2}" | grep -oE '[A-Za-z0-9_]+' | sort -u))
  [[ -z $unknown ]] || fail "these are not in the source: $unknown"
  lacks "$1" "[a-z]\.\.[a-z]|\.(part|isra|constprop|rbmm)\b|<built-in>|\(null\)"
}

# explained_lines NOTES: FILE:LINE of each allocation.
explained_lines() {
  sed -nE 's,^(.*/)?([^/:]*:[0-9]+):[0-9:]* note: .* allocate[sd] in .*,\2,p' "$1" | sort -u
}

# accounts_for NOTES LINES: each FILE:LINE in that file has a verdict, and each
# verdict of the global region has advice.
accounts_for() {
  local missing
  [[ -s $2 ]] || fail "no allocation was found to account for"
  missing=$(sort -u "$2" | comm -23 - <(explained_lines "$1"))
  [[ -z $missing ]] || fail "no note for: $missing"
  awk '/ allocate[sd] in / { if (owed) exit 1; owed = /global region/ }
       / note: to change this, / { owed = 0 }
       END { exit owed }' "$1" || fail "a global allocation has no advice"
  echo "note: $(sort -u "$2" | wc -l) lines that allocate are explained"
}
