/* The tables of library models. */
#include "unit.h"

#include "models/libc.h"

static bool has(const struct model *model, enum role role) {
  return strchr(model->arguments, role);
}

static void check_table(const struct model *table, size_t count, bool go) {
  for (size_t i = 0; i < count; i++) {
    const struct model *m = &table[i];
    if (find_model(m->name) != m)
      fail_msg("%s is out of order, or there twice", m->name);
    assert_int_equal(strspn(m->arguments, ".GHxdsvntfopemkKIEciu"),
                     strlen(m->arguments));
    assert_int_equal((m->flags & MODEL_GO) != 0, go);
    if (has(m, ROLE_SOURCE) || has(m, ROLE_VALUE))
      assert_true(has(m, ROLE_DESTINATION));
    if (strpbrk(m->arguments, "kKI"))
      assert_true(has(m, ROLE_CONTAINER));
    if (has(m, ROLE_FORMAT))
      assert_string_equal(strchr(m->arguments, ROLE_FORMAT), "p");
    if (m->result == RESULT_FIRST || m->result == RESULT_INTERIOR)
      assert_true(m->arguments[0]);
    /* Stock code must never free what may be in a region. */
    if (has(m, ROLE_FREED) || m->flags & MODEL_BUMPS)
      assert_non_null(m->replacement);
  }
}

TEST(tables_are_sorted_and_well_formed) {
  check_table(libc_models, libc_model_count, false);
  check_table(heap_models, heap_model_count, false);
  check_table(libgo_models, libgo_model_count, true);
}

TEST(functions_that_keep_a_pointer_have_no_row) {
  const char *names[] = {"setvbuf",
                         "putenv",
                         "strtok",
                         "getline",
                         "qsort",

                         "runtime.SetFinalizer"};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++)
    assert_null(find_model(names[i]));
}

static void expect_roles(const char *format, size_t room, const char *wanted) {
  char roles[8] = "";
  assert_int_equal(format_roles(format, roles, room), strlen(wanted));
  assert_string_equal(roles, wanted);
}

TEST(formats_spare_only_text) {
  expect_roles("%s %p %lu%%%-10s", 7, ".GG.");
  expect_roles("%.*s", 7, "G.");
  expect_roles("%s %2$s %s", 7, ".");
  expect_roles("%s %m %s", 7, ".");
  expect_roles("%n%s", 7, "");
  expect_roles("%s %", 7, ".");
  expect_roles("%s%s%s", 2, "..");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(tables_are_sorted_and_well_formed),
      cmocka_unit_test(functions_that_keep_a_pointer_have_no_row),
      cmocka_unit_test(formats_spare_only_text),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
