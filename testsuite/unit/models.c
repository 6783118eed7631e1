/* The tables of library models. */
#include "unit.h"

#include <stdio.h>

#include "models/go-standard.h"
#include "models/libc.h"

static bool has(const struct model *model, int role) {
  return strchr(model->arguments, role);
}

static void check_row(const struct model *m, bool go) {
  assert_int_equal((m->flags & MODEL_GO) != 0, go);
  if (has(m, ROLE_SOURCE) || has(m, ROLE_VALUE))
    assert_true(has(m, ROLE_DESTINATION));
  if (strpbrk(m->arguments, "kK"))
    assert_true(has(m, ROLE_MAP));
  if (has(m, ROLE_FORMAT) || m->flags & MODEL_SCANS)
    assert_string_equal(strchr(m->arguments, ROLE_FORMAT), "p");
  if (m->result == RESULT_FIRST || m->result == RESULT_INTERIOR)
    assert_true(m->arguments[0]);
  /* Stock code must never free what may be in a region. */
  if (has(m, ROLE_FREED) || m->flags & MODEL_BUMPS)
    assert_non_null(m->replacement);
}

static void check_table(const struct model *table, size_t count, bool go) {
  for (size_t i = 0; i < count; i++) {
    if (find_model(table[i].name) != &table[i])
      fail_msg("%s is out of order, or there twice", table[i].name);
    check_row(&table[i], go);
  }
}

static void check_letters(const struct model *table, size_t count,
                          const char *letters) {
  for (size_t i = 0; i < count; i++)
    if (table[i].arguments[strspn(table[i].arguments, letters)])
      fail_msg("%s has a role that is not for its table", table[i].name);
}

TEST(tables_are_sorted_and_well_formed) {
  for (const struct model_table *const *t = libc_tables; *t; t++) {
    check_table((*t)->rows, (*t)->count, false);
    check_letters((*t)->rows, (*t)->count, ".GHxdsvnopezWhbrg");
  }
  check_table(heap_models, heap_model_count, false);
  check_table(libgo_models, libgo_model_count, true);
  check_letters(libgo_models, libgo_model_count, ".GxdsvntfoMmkKIEciu");
}

TEST(the_standard_librarys_table_is_well_formed) {
  check_letters(standard_models, standard_model_count,
                ".GOoAJSYZBUWFCPQMTDRLVXNx");
  for (const struct model *m = hash_models; m < hash_models + hash_model_count;
       m++)
    assert_ptr_equal(search_models(hash_models, hash_model_count, m->name), m);
  for (size_t i = 0; i < standard_model_count; i++) {
    const struct model *m = &standard_models[i];
    assert_ptr_equal(
        search_models(standard_models, standard_model_count, m->name), m);
    assert_int_equal(m->replacement != NULL, model_allocates(m) ||
                                                 m->flags & MODEL_ALWAYS ||
                                                 strpbrk(m->arguments, "TD"));
    assert_false(model_allocates(m) && m->flags & MODEL_ALWAYS);
    assert_true(!has(m, STANDARD_COPIED) || m->flags & MODEL_ALWAYS);
    /* These may not apply, which must be known before anything is lowered. */
    assert_null(m->arguments[0] ? strpbrk(m->arguments + 1, "ZWMTD") : NULL);
  }
}

static const struct model *with_suffix(const char *name, const char *suffix) {
  char symbol[64];
  snprintf(symbol, sizeof symbol, "%s%s", name, suffix);
  return find_model(symbol);
}

TEST(atomics_are_found_in_every_size) {
  check_letters(atomic_models.rows, atomic_models.count, ".aw+q");
  for (size_t i = 0; i < atomic_models.count; i++) {
    const struct model *m = &atomic_models.rows[i];
    assert_ptr_equal(with_suffix(m->name, "_1"), m);
    assert_ptr_equal(with_suffix(m->name, "_16"), m);
    assert_null(with_suffix(m->name, "_3"));
    /* That is libatomic's, for any size, and has other arguments. */
    assert_null(find_model(m->name));
  }
  assert_null(find_model("strlen_8"));
  assert_null(find_model("a_name_that_is_longer_than_that_of_any_atomic_8"));
}

TEST(functions_that_return_code_or_storage_have_no_row) {
  const char *names[] = {"dlsym",   "mmap",   "pthread_getspecific",
                         "sbrk",    "shmat",  "sigaction",
                         "tss_get", "signal", "runtime.SetFinalizer"};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++)
    assert_null(find_model(names[i]));
}

static void expect_roles(size_t (*read)(const char *, char *, size_t),
                         const char *format, size_t room, const char *wanted) {
  char roles[8] = "";
  assert_int_equal(read(format, roles, room), strlen(wanted));
  assert_string_equal(roles, wanted);
}

TEST(printf_spares_only_text) {
  expect_roles(printf_roles, "%s %p %lu%%%-10s", 7, ".GG.");
  expect_roles(printf_roles, "%.*s", 7, "G.");
  expect_roles(printf_roles, "%s %2$s %s", 7, ".");
  expect_roles(printf_roles, "%*2$s %s", 7, "");
  expect_roles(printf_roles, "%s %m %p", 7, ".G");
  expect_roles(printf_roles, "%n%s", 7, "..");
  expect_roles(printf_roles, "%s %", 7, ".");
  expect_roles(printf_roles, "%s%s%s", 2, "..");
  expect_roles(printf_roles, "%*.*s", 1, "G");
}

TEST(scanf_brings_in_numbers_and_blocks) {
  expect_roles(scanf_roles, "%9s %p %lu%% %n", 7, ".xx.");
  expect_roles(scanf_roles, "%*d %*[a-z] %s", 7, ".");
  expect_roles(scanf_roles, "%ms %9m[^,] %mls", 7, "rrr");
  expect_roles(scanf_roles, "%c %16c", 7, "xG");
  expect_roles(scanf_roles, "%[]%d] %[^]%d] %d", 7, "..x");
  expect_roles(scanf_roles, "%a %as %s", 7, "x");
  expect_roles(scanf_roles, "%s %2$s %s", 7, ".");
  expect_roles(scanf_roles, "%s %[^", 7, ".");
  expect_roles(scanf_roles, "%s %", 7, ".");
  expect_roles(scanf_roles, "%d%d%d", 2, "xx");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(tables_are_sorted_and_well_formed),
      cmocka_unit_test(the_standard_librarys_table_is_well_formed),
      cmocka_unit_test(atomics_are_found_in_every_size),
      cmocka_unit_test(functions_that_return_code_or_storage_have_no_row),
      cmocka_unit_test(printf_spares_only_text),
      cmocka_unit_test(scanf_brings_in_numbers_and_blocks),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
