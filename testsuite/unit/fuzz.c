/* A short run of the fuzz targets, the same every time. */
#include "unit.h"

#include "../fuzz/targets.h"

static const char *const words[] = {"\t",
                                    "\n",
                                    "%",
                                    "%00",
                                    "%1b",
                                    "%c2%9b",
                                    "<",
                                    "&",
                                    "\xed\xa0\x80",
                                    "\xf4\x90\x80\x80",
                                    "\xff\xff\xff\xff\xff\xff\x7f",
                                    "0",
                                    "1048576",
                                    "9999999999999999",
                                    "18446744073709551615\t"};

/* Replaces a few bytes by nothing, a byte, a word or another part of IN, which
   it frees. */
static struct bytes mutate(struct bytes in, unsigned *seed) {
  struct text rest = {in.data, in.size}, front, dropped;
  struct bytes out = {0};
  take_bytes(&rest, rand_r(seed) % (in.size + 1), &front);
  take_bytes(&rest, rand_r(seed) % 3, &dropped);
  append(&out, front);
  char byte = (char)(rand_r(seed) % (rand_r(seed) % 2 ? 256 : 6));
  size_t from = rand_r(seed) % (in.size + 1);
  switch (rand_r(seed) % 5) {
  case 0:
    break;
  case 1:
    append(&out, (struct text){&byte, 1});
    break;
  case 2:
    append(&out,
           (struct text){in.data + from, rand_r(seed) % (in.size - from + 1)});
    break;
  default:
    append_string(&out, words[rand_r(seed) % (sizeof words / sizeof *words)]);
  }
  append(&out, rest);
  free(in.data);
  return out;
}

/* Both outcomes show that the mutations got past the first check. */
static void fuzz(const struct target *target, int rounds) {
  int accepted = 0;
  unsigned seed = 1;
  for (int round = 0; round < rounds; round++) {
    struct bytes in = target->seed();
    for (int i = round % 3; i >= 0; i--)
      in = mutate(in, &seed);
    accepted += target->accepts((struct text){in.data, in.size});
    free(in.data);
  }
  assert_in_range(accepted, rounds / 20, rounds - rounds / 20);
}

TEST(mutated_profiles_do_no_harm) { fuzz(&profile_target, 3000); }

TEST(mutated_summaries_do_no_harm) { fuzz(&summary_target, 20000); }

TEST(a_profile_is_valid_wherever_it_is_cut_after_its_first_line) {
  struct bytes whole = profile_target.seed();
  size_t header = strcspn(whole.data, "\n");
  for (size_t size = 0; size <= whole.size; size++)
    assert_int_equal(profile_target.accepts((struct text){whole.data, size}),
                     size > header);
  free(whole.data);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(mutated_profiles_do_no_harm),
      cmocka_unit_test(mutated_summaries_do_no_harm),
      cmocka_unit_test(
          a_profile_is_valid_wherever_it_is_cut_after_its_first_line),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
