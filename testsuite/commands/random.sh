# shellcheck shell=bash
# A slice of the random programs; the long run has the rest.
# shellcheck source=testsuite/support/random.sh
. "$SUITE/support/random.sh"

test_c() {
  random_programs c 1 1 60
}

test_go() {
  random_programs go 1 1 40
}

# This seed has a region that turns, and is small enough for the frame. There,
# its older half would never be created.
test_a_region_that_turns_is_not_finite() {
  need_go
  "$BUILD/generate" go 1521 >p.go
  rbmm-gccgo -O1 -fgo-pkgpath=p -fdump-ipa-rbmm=dump -c p.go
  awk '/^;; placement/ { delete finite } $1 == "create" && / finite/ { finite[$2] }
    $1 == "turn" { print ($2 in finite) ? "finite" : "ordinary" }' dump >turning
  contains turning ordinary
  lacks turning finite
  random_programs go 1521 1 1521
}
