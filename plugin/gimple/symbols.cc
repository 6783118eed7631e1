/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "symbols.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>

#include "operand.h"

char *asm_text(const unit *u) {
  if (symtab->first_asm_symbol())
    return NULL;
  hash_set<nofree_string_hash> seen;
  char *text = xstrdup("");
  for (int i = 0; i < u->count; i++) {
    if (u->functions[i].kind != FUNCTION_OWN)
      continue;
    basic_block block = NULL;
    FOR_EACH_BB_FN (block, DECL_STRUCT_FUNCTION(u->functions[i].node->decl)) {
      for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at);
           gsi_next(&at)) {
        gasm *stmt = dyn_cast<gasm *>(gsi_stmt(at));
        if (stmt && !seen.add(gimple_asm_string(stmt)))
          text = reconcat(text, text, "\n", gimple_asm_string(stmt), NULL);
      }
    }
  }
  return text;
}

static bool is_named_in(const char *assembly, const char *name) {
  for (const char *at = strstr(assembly, name); at; at = strstr(at + 1, name))
    if (!ISIDNUM(at[-1]) && !ISIDNUM(at[strlen(name)]))
      return true;
  return false;
}

/* The compiler itself runs on the libc that the program will. */
static bool libc_may_use(const char *name) {
  static void *const libc = dlopen(LIBC_SO, RTLD_LAZY | RTLD_NOLOAD);
  return name[0] == '_' || !libc || dlsym(libc, name);
}

bool is_analysed(const unit *u, symtab_node *user) {
  cgraph_node *node = dyn_cast<cgraph_node *>(user);
  if (node && node->inlined_to)
    node = node->inlined_to;
  return !node || node->get_uid() >= u->uid_limit ||
         u->numbers[node->get_uid()];
}

static bool has_other_users(const unit *u, const char *assembly,
                            symtab_node *symbol) {
  ipa_ref *use = NULL;
  for (unsigned i = 0; symbol->iterate_referring(i, use); i++)
    if (use->use == IPA_REF_ALIAS ? is_open(u, assembly, use->referring)
                                  : !is_analysed(u, use->referring))
      return true;
  cgraph_node *node = dyn_cast<cgraph_node *>(symbol);
  for (cgraph_edge *call = node ? node->callers : NULL; call;
       call = call->next_caller)
    if (!is_analysed(u, call->caller))
      return true;
  return false;
}

/* Another declaration has its name, by `asm`. */
static bool has_twin(const symtab_node *symbol) {
  for (const symtab_node *other =
           symtab_node::get_for_asmname(DECL_ASSEMBLER_NAME(symbol->decl));
       other; other = other->next_sharing_asm_name)
    if (other->decl != symbol->decl)
      return true;
  return false;
}

bool is_open(const unit *u, const char *assembly, symtab_node *symbol) {
  tree decl = symbol->decl;
  if (!assembly || !symbol->definition || DECL_EXTERNAL(decl) ||
      DECL_PRESERVE_P(decl) || symbol->used_from_other_partition ||
      symbol->in_other_partition || symbol->ifunc_resolver || symbol->symver)
    return true;
  if (VAR_P(decl) ? DECL_HARD_REGISTER(decl) ||
                        (symbol->get_section() && !symbol->implicit_section)
                  : DECL_STATIC_CONSTRUCTOR(decl))
    return true;
  cgraph_node *function = dyn_cast<cgraph_node *>(symbol);
  if (DECL_WEAK(decl) || has_twin(symbol) ||
      (function && function->get_availability() < AVAIL_AVAILABLE))
    return true;
  const char *name = symbol_name(decl);
  if (TREE_PUBLIC(decl) &&
      (!u->options.whole_program || in_lto_p || libc_may_use(name)))
    return true;
  return is_named_in(assembly, name) || has_other_users(u, assembly, symbol);
}
