# shellcheck shell=bash
# Runs the commands that a page of the manual shows; docs/testing.md describes
# the conventions.

# pattern_of VARYING: turns the output that a page shows into a regular
# expression. In lines that match VARYING, any figure matches any other.
pattern_of() {
  local line any=$'[^\n]*' figure='[0-9][0-9.,]*( ?(ns|µs|ms|s|B|KiB|MiB|GiB))?'
  while IFS= read -r line; do
    if [[ $line == ... ]]; then
      printf '(%s\n)*' "$any"
      continue
    fi
    if [[ $1 && $line =~ $1 ]]; then
      line=$(sed -E "s/ *\\b$figure\\b/\\x01/g" <<<"$line")
    fi
    line=$(sed -E 's/\.\.\./\x02/g; s/[][\\.*^$+?(){}|]/\\&/g' <<<"$line")
    line=${line//$'\1'/ *$figure}
    printf '%s\n' "${line//$'\2'/$any}"
  done
  printf '$'
}

# Runs `command` in this shell, so that cd and export last. Its status is for
# `echo $?` to show, and must otherwise be 0.
run_shown() {
  local pattern
  [[ $command ]] || return 0
  echo "\$ $command"
  if [[ $command == 'echo $?' ]]; then
    echo "$status" >"$output"
    status=0
  else
    expect_success
    eval "$command" >"$output" 2>&1 </dev/null || status=$?
  fi
  [[ -z $(tail -c 1 "$output") ]] || echo >>"$output"
  pattern=^$(printf %s "$shown" | pattern_of "$varying")
  if ! [[ $(expand "$output" | sed 's/ *$//' && echo .) =~ ${pattern%$}\.$ ]]; then
    diff -u --label shown --label printed <(printf %s "$shown") "$output" || true
    fail "$page:$command_line: the output is not that shown"
  fi
  ran_line=$command_line command='' shown='' commands=$((commands + 1))
}

expect_success() {
  ((status == 0)) || fail "$(<"$output")"$'\n'"$page:$ran_line: exit status $status"
}

read_console_line() {
  if [[ $command == *\\ && -z $shown ]]; then
    command+=$'\n'$1
  elif [[ $1 == '$ '* ]]; then
    run_shown
    command=${1#'$ '} command_line=$line_number
  elif [[ $command ]]; then
    shown+=$1$'\n'
  else
    fail "$page:$line_number: output without a command"
  fi
}

open_block() {
  block=other varying=''
  if [[ $previous =~ ^'<!-- file: '(.*)' -->'$ ]]; then
    block=file file=${BASH_REMATCH[1]}
    mkdir -p "$(dirname "$file")"
    : >"$file"
  elif [[ $1 == '```console' ]]; then
    block=console
    [[ ! $previous =~ ^'<!-- varies: '(.*)' -->'$ ]] || varying=${BASH_REMATCH[1]}
  fi
}

# run_page PAGE: writes its files and runs its commands, in the page's order
# and in the current directory.
run_page() (
  local page=$1 output=$PWD/.output text previous='' block='' file varying
  local command='' shown='' status=0 commands=0 line_number=0 command_line ran_line
  local -a lines
  set +u +o pipefail # as in a reader's shell
  mapfile -t lines <"$page"
  for text in "${lines[@]}"; do
    line_number=$((line_number + 1))
    case $block:$text in
    :'```'*) open_block "$text" ;;
    console:'```')
      run_shown
      expect_success
      block=''
      ;;
    file:'```' | other:'```') block='' ;;
    file:*) printf '%s\n' "$text" >>"$file" ;;
    console:*) read_console_line "$text" ;;
    esac
    previous=$text
  done
  [[ -z $block ]] || fail "$page: a block is not closed"
  ((commands)) || fail "$page: there are no commands"
)
