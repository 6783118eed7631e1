/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "stored.h"

enum { MAX_STEPS = 200, MAX_COPIES = 8 };

/* In bits. */
struct place {
  tree base;
  HOST_WIDE_INT offset, size;
};

struct store_search {
  place word;
  gimple *store;
  int count;
};

/* One that is not exact is the whole of its base. */
static place place_of(tree ref) {
  place at = {};
  bool reverse = false;
  at.base = get_ref_base_and_extent_hwi(ref, &at.offset, &at.size, &reverse);
  return at.base ? at : place{get_base_address(ref), 0, -1};
}

static bool note_store(ao_ref *, tree definition, void *data) {
  store_search *search = (store_search *)data;
  gimple *stmt = SSA_NAME_DEF_STMT(definition);
  tree lhs = gimple_get_lhs(stmt);
  if (!lhs || TREE_CODE(lhs) == SSA_NAME)
    return false;
  place at = place_of(lhs);
  if (at.base != search->word.base ||
      !ranges_maybe_overlap_p(at.offset, at.size, search->word.offset,
                              search->word.size))
    return false;
  search->count += stmt != search->store;
  search->store = stmt;
  return true;
}

/* Sees only the stores that name the variable. */
static gimple *last_store(gimple *use, place word) {
  if (!word.base || !VAR_P(word.base) || is_global_var(word.base) ||
      !gimple_vuse(use))
    return NULL;
  ao_ref whole;
  ao_ref_init(&whole, word.base);
  store_search search = {word, NULL, 0};
  bool from_entry = false;
  int steps = walk_aliased_vdefs(&whole, gimple_vuse(use), note_store, &search,
                                 NULL, &from_entry, MAX_STEPS);
  return steps < 0 || from_entry || search.count != 1 ? NULL : search.store;
}

static gimple *source_of(gimple *use, place word, bool immutable) {
  for (int copies = 0; copies < MAX_COPIES; copies++) {
    if (!word.base || (TREE_ADDRESSABLE(word.base) && !immutable))
      return NULL;
    gimple *store = last_store(use, word);
    if (!store)
      return NULL;
    place to = place_of(gimple_get_lhs(store));
    if (to.size < 0 ||
        !known_subrange_p(word.offset, word.size, to.offset, to.size))
      return NULL;
    if (to.size == word.size || is_gimple_call(store))
      return to.offset == word.offset ? store : NULL;
    if (!gimple_assign_load_p(store))
      return NULL;
    place from = place_of(gimple_assign_rhs1(store));
    if (from.size != to.size)
      return NULL;
    word = place{from.base, from.offset + word.offset - to.offset, word.size};
    use = store;
  }
  return NULL;
}

static tree value_stored_by(gimple *store) {
  return store && gimple_assign_single_p(store) ? gimple_assign_rhs1(store)
                                                : NULL_TREE;
}

gimple *word_source(gimple *use, tree value, int64_t offset) {
  place at = place_of(value);
  return at.size < 0
             ? NULL
             : source_of(use,
                         place{at.base, at.offset + offset * BITS_PER_UNIT,
                               POINTER_SIZE},
                         false);
}

tree stored_word(gimple *use, tree value, int64_t offset) {
  return value_stored_by(word_source(use, value, offset));
}

tree stored_code(gimple *use, tree closure) {
  return value_stored_by(source_of(use, place{closure, 0, POINTER_SIZE}, true));
}

bool seems_null(gimple *use, tree variable, int64_t offset) {
  tree value = value_stored_by(
      last_store(use, place{variable, offset * BITS_PER_UNIT, POINTER_SIZE}));
  return value && initializer_zerop(value);
}
