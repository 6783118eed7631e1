/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "names.h"

#include "operand.h"

enum { MAX_DEPTH = 6 };

/* Equal texts get one address, which is how callers compare them. */
static const char *kept(char *text) {
  static auto *const texts = new hash_map<nofree_string_hash, const char *>;
  if (const char **known = texts->get(text)) {
    free(text);
    return *known;
  }
  texts->put(text, text);
  return text;
}

const char *format_text(const char *format, ...) {
  va_list values;
  va_start(values, format);
  char *text = xvasprintf(format, values);
  va_end(values);
  return kept(text);
}

const char *written_name(const unit *u, const char *name) {
  char *tidy = source_name(name, u->is_go);
  const char *text = tidy ? format_text("%s", lbasename(tidy)) : NULL;
  free(tidy);
  return text;
}

const char *function_label(const unit *u, tree decl) {
  return decl ? written_name(u, decl_label(DECL_ORIGIN(decl))) : NULL;
}

/* A closure's fields are named after its variables, with their numbers. */
static const char *captured_label(tree field, const char *name) {
  int number = 0;
  tree first = TYPE_FIELDS(DECL_CONTEXT(field));
  for (tree at = first; at && at != field; at = DECL_CHAIN(at))
    number++;
  const char *digits = format_text("%d", number);
  return is_named(first, "f") && !TYPE_IDENTIFIER(DECL_CONTEXT(field)) &&
                 endswith(name, digits)
             ? format_text("%.*s", (int)(strlen(name) - strlen(digits)), name)
             : name;
}

/* A field of the structure in which gccgo returns several results. */
static bool is_result(tree field, const char *name) {
  return !TYPE_IDENTIFIER(DECL_CONTEXT(field)) && startswith(name, "res") &&
         ISDIGIT(name[strlen("res")]);
}

/* GCC's own have dots or dollars, and gccgo's fields two underscores. */
static const char *member_label(const unit *u, tree decl) {
  const char *name = decl ? decl_label(decl) : NULL;
  if (!name || (TREE_CODE(decl) == VAR_DECL && is_global_var(decl)))
    return written_name(u, name);
  if (strpbrk(name, ".$") || (u->is_go && startswith(name, "__")))
    return NULL;
  if (!u->is_go || TREE_CODE(decl) != FIELD_DECL)
    return name;
  return is_result(decl, name) ? NULL : captured_label(decl, name);
}

/* The member of *POINTER that is at OFFSET, or NULL. */
static tree member_at(tree pointer, tree offset) {
  tree type = TREE_TYPE(TREE_TYPE(pointer));
  for (tree field = TREE_CODE(type) == RECORD_TYPE ? TYPE_FIELDS(type) : NULL;
       field; field = DECL_CHAIN(field))
    if (TREE_CODE(field) == FIELD_DECL &&
        tree_int_cst_equal(byte_position(field), offset))
      return build3(COMPONENT_REF, TREE_TYPE(field),
                    build_simple_mem_ref(pointer), field, NULL_TREE);
  return NULL_TREE;
}

tree plain_reference(tree ref) {
  if (TREE_CODE(ref) != MEM_REF || !integer_zerop(TREE_OPERAND(ref, 1)))
    return ref;
  tree address = TREE_OPERAND(ref, 0);
  gimple *def = NULL;
  while (TREE_CODE(address) == SSA_NAME &&
         is_gimple_assign(def = SSA_NAME_DEF_STMT(address))) {
    tree first = gimple_assign_rhs1(def);
    if (gimple_assign_rhs_code(def) == POINTER_PLUS_EXPR) {
      tree offset = gimple_assign_rhs2(def);
      tree member =
          TREE_CODE(offset) == INTEGER_CST ? member_at(first, offset) : NULL;
      return member ? member : ref;
    }
    if (gimple_assign_load_p(def) ||
        !(gimple_assign_single_p(def) || gimple_assign_cast_p(def)))
      break;
    address = first;
  }
  return TREE_CODE(address) == ADDR_EXPR ? TREE_OPERAND(address, 0) : ref;
}

static const char *label_at(const unit *u, tree ref, int depth);

static const char *value_label(const unit *u, tree value, int depth) {
  if (TREE_CODE(value) == ADDR_EXPR)
    return label_at(u, TREE_OPERAND(value, 0), depth + 1);
  if (TREE_CODE(value) != SSA_NAME || depth > MAX_DEPTH)
    return NULL;
  if (const char *name = member_label(u, SSA_NAME_VAR(value)))
    return name;
  gimple *def = SSA_NAME_DEF_STMT(value);
  if (!is_gimple_assign(def) ||
      !(gimple_assign_single_p(def) || gimple_assign_cast_p(def) ||
        gimple_assign_rhs_code(def) == POINTER_PLUS_EXPR))
    return NULL;
  const char *name = label_at(u, gimple_assign_rhs1(def), depth + 1);
  return name && gimple_assign_rhs_code(def) == POINTER_PLUS_EXPR
             ? format_text("%s[...]", name)
             : name;
}

static const char *member_of(const unit *u, tree ref, int depth) {
  tree whole = TREE_OPERAND(ref, 0);
  /* A member of a nameless union or structure. */
  while (!u->is_go && TREE_CODE(whole) == COMPONENT_REF &&
         !DECL_NAME(TREE_OPERAND(whole, 1)))
    whole = TREE_OPERAND(whole, 0);
  bool through_pointer = TREE_CODE(whole) == MEM_REF &&
                         TREE_CODE(TREE_OPERAND(whole, 0)) == SSA_NAME;
  const char *base = through_pointer
                         ? value_label(u, TREE_OPERAND(whole, 0), depth)
                         : label_at(u, whole, depth);
  const char *field = member_label(u, TREE_OPERAND(ref, 1));
  if (!base || !field)
    return base;
  bool arrow = through_pointer && !u->is_go && !endswith(base, "]");
  return format_text("%s%s%s", base, arrow ? "->" : ".", field);
}

static const char *label_at(const unit *u, tree ref, int depth) {
  const char *base = NULL;
  switch (TREE_CODE(ref)) {
  case VAR_DECL:
  case PARM_DECL:
    return member_label(u, ref);
  case COMPONENT_REF:
    return member_of(u, ref, depth);
  case ARRAY_REF:
    base = label_at(u, TREE_OPERAND(ref, 0), depth);
    return base ? format_text("%s[...]", base) : NULL;
  case MEM_REF:
    base = value_label(u, TREE_OPERAND(ref, 0), depth);
    return base && TREE_CODE(TREE_OPERAND(ref, 0)) == SSA_NAME &&
                   !endswith(base, "]")
               ? format_text("*%s", base)
               : base;
  case VIEW_CONVERT_EXPR:
    return label_at(u, TREE_OPERAND(ref, 0), depth);
  default:
    return value_label(u, ref, depth);
  }
}

const char *reference_label(const unit *u, tree ref) {
  return label_at(u, ref, 0);
}

const char *field_label(const unit *u, tree ref) {
  for (; handled_component_p(ref); ref = TREE_OPERAND(ref, 0))
    if (TREE_CODE(ref) == COMPONENT_REF &&
        member_label(u, TREE_OPERAND(ref, 1)))
      return member_label(u, TREE_OPERAND(ref, 1));
  return NULL;
}

/* The pointer that REF goes through, and its offset from that; or NULL. */
static tree pointer_under(tree ref, HOST_WIDE_INT *offset) {
  HOST_WIDE_INT size = 0;
  bool reverse = false;
  tree base = get_ref_base_and_extent_hwi(ref, offset, &size, &reverse);
  if (!base || TREE_CODE(base) != MEM_REF ||
      TREE_CODE(TREE_OPERAND(base, 0)) != SSA_NAME)
    return NULL_TREE;
  *offset = *offset / BITS_PER_UNIT + int_cst_value(TREE_OPERAND(base, 1));
  return TREE_OPERAND(base, 0);
}

tree named_twin(const unit *u, tree ref) {
  HOST_WIDE_INT offset = 0, other_offset = 0;
  tree pointer = field_label(u, ref) ? NULL : pointer_under(ref, &offset);
  if (!pointer)
    return ref;
  imm_use_iterator uses;
  use_operand_p use = NULL;
  FOR_EACH_IMM_USE_FAST (use, uses, pointer) {
    gimple *stmt = USE_STMT(use);
    for (int i = 0; i < 2 && gimple_assign_single_p(stmt); i++) {
      tree other = gimple_op(stmt, i);
      if (field_label(u, other) &&
          pointer_under(other, &other_offset) == pointer &&
          other_offset == offset)
        return other;
    }
  }
  return ref;
}

static tree inlined_function(tree block) {
  tree origin = BLOCK_ABSTRACT_ORIGIN(block);
  return inlined_function_outer_scope_p(block) && origin &&
                 TREE_CODE(origin) == FUNCTION_DECL
             ? origin
             : NULL_TREE;
}

/* The outermost call that STMT was inlined as, of a function from another
   package or a system header; or NULL. */
static tree library_block(const gimple *stmt) {
  bool is_go = strcmp(lang_hooks.name, "GNU Go") == 0;
  tree found = NULL_TREE;
  for (tree block = gimple_block(stmt); block && TREE_CODE(block) == BLOCK;
       block = BLOCK_SUPERCONTEXT(block))
    if (tree function = inlined_function(block))
      if (is_go ? DECL_EXTERNAL(function) : DECL_IN_SYSTEM_HEADER(function))
        found = block;
  return found;
}

const char *inlined_library_label(const unit *u, const gimple *stmt) {
  tree block = stmt ? library_block(stmt) : NULL_TREE;
  return block ? function_label(u, inlined_function(block)) : NULL;
}

const char *called_label(const unit *u, const gcall *call) {
  const char *inlined = inlined_library_label(u, call);
  return inlined ? inlined : function_label(u, gimple_call_fndecl(call));
}

void find_inlined_calls(gimple *stmt, vec<tree> *blocks) {
  tree library = library_block(stmt);
  for (tree block = library ? BLOCK_SUPERCONTEXT(library) : gimple_block(stmt);
       block && TREE_CODE(block) == BLOCK; block = BLOCK_SUPERCONTEXT(block))
    if (inlined_function(block))
      blocks->safe_push(block);
}

const char *enclosing_function(const unit *u, const variant *v, gimple *stmt) {
  auto_vec<tree> blocks;
  if (stmt)
    find_inlined_calls(stmt, &blocks);
  const char *name =
      function_label(u, blocks.is_empty() ? u->functions[v->function].node->decl
                                          : BLOCK_ABSTRACT_ORIGIN(blocks[0]));
  return name ? name : u->is_go ? "init" : "?";
}

static bool is_placed(const gimple *stmt) {
  return !is_gimple_debug(stmt) &&
         LOCATION_LOCUS(gimple_location(stmt)) > BUILTINS_LOCATION;
}

location_t place_of(gimple *stmt, tree function) {
  gimple *found = stmt && is_placed(stmt) ? stmt : NULL;
  if (stmt && !found && gimple_code(stmt) != GIMPLE_PHI) {
    for (gimple_stmt_iterator at = gsi_for_stmt(stmt); !found && !gsi_end_p(at);
         gsi_prev(&at))
      found = is_placed(gsi_stmt(at)) ? gsi_stmt(at) : NULL;
    for (gimple_stmt_iterator at = gsi_for_stmt(stmt); !found && !gsi_end_p(at);
         gsi_next(&at))
      found = is_placed(gsi_stmt(at)) ? gsi_stmt(at) : NULL;
  }
  tree library = found ? library_block(found) : NULL_TREE;
  location_t location = library ? BLOCK_SOURCE_LOCATION(library)
                        : found ? gimple_location(found)
                                : DECL_SOURCE_LOCATION(function);
  return get_pure_location(LOCATION_LOCUS(location));
}

const char *allocator_label(const unit *u, const gcall *call, const model *m) {
  const char *label = u->is_go && !inlined_library_label(u, call)
                          ? thing_made_by(m->name)
                          : NULL;
  if (!label)
    label = called_label(u, call);
  return label ? label : m->name;
}
