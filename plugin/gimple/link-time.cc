/* The drivers turn LTO on unasked, so it must not show. This file keeps out of
   it the units that it would break, and undoes what it changes in the rest.
   tools/plan.c does the same for what only a whole link reveals.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "link-time.h"

#include "../../tools/environment.h"
#include "require.h"

/* The options that reach lto1 as attributes of a unit's functions. No source
   can spell these names. */
static const struct {
  const char *attribute;
  bool rbmm_options::*option;
} recorded[] = {{"rbmm check", &rbmm_options::check},
                {"rbmm stats", &rbmm_options::stats},
                {"rbmm explain", &rbmm_options::explain},
                {"rbmm profile", &rbmm_options::profile},
                {"rbmm generational", &rbmm_options::generational},
                {"rbmm gc", &rbmm_options::gc}};

/* Its value lists the functions, each with whether the unit defines it. */
static const char required_attribute[] = "rbmm require";

static rbmm_options *given;
static bool withdrawn; /* this unit has left the driver's LTO */
static void (*front_end_early_debug)(void);

static bool is_word_character(char c) {
  return ISIDNUM(c) || c == '.' || c == '%' || c == '=';
}

/* Whether assembler TEXT may define or use a symbol: it has a label, or a word
   after a mnemonic, that is not a register, an operand or a number. */
static bool names_a_symbol(const char *text) {
  bool in_operands = false;
  for (const char *at = text; *at;) {
    const char *word = at;
    while (is_word_character(*at))
      at++;
    size_t length = at - word;
    if (length == 0) {
      if (*at == '#')
        at += strcspn(at, "\n");
      else
        in_operands &= !strchr("\n;:", *at++);
      continue;
    }
    /* `%[name]` is an operand, `{%%}rbx` a register and `xchg{q}` a suffix. */
    bool continues = word > text + 1 && (strchr("{}", word[-1]) ||
                                         (word[-1] == '[' && word[-2] != ' '));
    bool is_name = (ISIDST(*word) || *word == '.') && !continues &&
                   !memmem(word, length, "%=", 2);
    if (is_name && (in_operands || *at == ':'))
      return true;
    in_operands = !startswith(word, "lock") && !startswith(word, "rep");
  }
  return false;
}

static bool has_symbolic_asm(function *fn) {
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, fn) {
    for (gimple_stmt_iterator i = gsi_start_bb(block); !gsi_end_p(i);
         gsi_next(&i)) {
      const gasm *statement = dyn_cast<gasm *>(gsi_stmt(i));
      if (statement && names_a_symbol(gimple_asm_string(statement)))
        return true;
    }
  }
  return false;
}

/* LTO renames and drops symbols that only assembler text uses, and drops or
   reorders variables that a program finds by walking their section. */
static bool lto_would_break_unit(void) {
  if (symtab->first_asm_symbol() || g->have_offload)
    return true;
  for (int i = 0; i < FIRST_PSEUDO_REGISTER; i++)
    if (global_regs[i])
      return true;
  varpool_node *variable = NULL;
  FOR_EACH_DEFINED_VARIABLE(variable) {
    if (variable->get_section() && !variable->implicit_section)
      return true;
  }
  cgraph_node *node = NULL;
  FOR_EACH_FUNCTION_WITH_GIMPLE_BODY(node) {
    function *fn = DECL_STRUCT_FUNCTION(node->decl);
    if (fn && fn->cfg && has_symbolic_asm(fn))
      return true;
  }
  return false;
}

static void record_options(void) {
  find_required(given);
  tree required = NULL_TREE;
  for (int i = 0; i < given->required_count; i++)
    required =
        tree_cons(build_int_cst(integer_type_node, given->required[i].defined),
                  get_identifier(given->required[i].name), required);
  cgraph_node *node = NULL;
  FOR_EACH_DEFINED_FUNCTION (node) {
    if (required)
      DECL_ATTRIBUTES(node->decl) =
          tree_cons(get_identifier(required_attribute), required,
                    DECL_ATTRIBUTES(node->decl));
    for (const auto &r : recorded)
      if (given->*r.option)
        DECL_ATTRIBUTES(node->decl) =
            tree_cons(get_identifier(r.attribute), NULL_TREE,
                      DECL_ATTRIBUTES(node->decl));
  }
}

/* LTO's sections have a random number in their names, and hold the working
   directory. The number must differ between units that `ld -r` can join. */
static void make_reproducible(void) {
  if (!get_random_seed(true)) {
    unsigned seed = crc32_string(0, lbasename(main_input_filename));
    symtab_node *node = NULL;
    FOR_EACH_DEFINED_SYMBOL(node) { seed = crc32_string(seed, node->name()); }
    set_random_seed(xasprintf("%u", seed | 1));
  }
  set_src_pwd(debug_info_level == DINFO_LEVEL_NONE
                  ? "."
                  : remap_debug_filename(getpwd()));
}

/* The whole unit is lowered by now, and nothing has been written for LTO. No
   plugin event falls here. */
static void before_early_debug(void) {
  if (given->auto_lto && lto_would_break_unit()) {
    withdrawn = true;
    find_required(given);
    flag_lto = NULL;
    flag_generate_lto = 0;
  } else {
    record_options();
    make_reproducible();
  }
  front_end_early_debug();
}

/* GCC would merge the constructors into one, which runs them in another order
   than that of the link. */
static void keep_constructors_apart(void *runs, void *) {
  if (strcmp(current_pass->name, "cdtor") != 0)
    return;
  *(bool *)runs = false;
  cgraph_node *node = NULL;
  FOR_EACH_DEFINED_FUNCTION (node) {
    if (DECL_STATIC_CONSTRUCTOR(node->decl) ||
        DECL_STATIC_DESTRUCTOR(node->decl))
      node->no_reorder = true;
  }
}

/* GCC compiles all units as the least position-independent of them, which may
   not suit the output although each unit's own code does. */
static void suit_the_output(void) {
  if (flag_lto_linker_output != LTO_LINKER_OUTPUT_DYN &&
      flag_lto_linker_output != LTO_LINKER_OUTPUT_PIE)
    return;
  flag_pic = 2;
  flag_pie = 0; /* lto1 sets it for an executable */
  flag_shlib = 1;
}

static void add_requirement(rbmm_options *options, const char *name,
                            bool defined) {
  for (int i = 0; i < options->required_count; i++)
    if (strcmp(options->required[i].name, name) == 0) {
      options->required[i].defined |= defined;
      return;
    }
  ARRAY_PUSH(options->required, options->required_count,
             requirement{xstrdup(name), defined});
}

/* It runs at the first pass, as inlining may drop all of a unit's functions. */
static void read_recorded(void *, void *) {
  static bool done;
  if (done)
    return;
  done = true;
  cgraph_node *node = NULL;
  FOR_EACH_FUNCTION (node) {
    tree attributes = DECL_ATTRIBUTES(node->decl);
    for (const auto &r : recorded)
      if (lookup_attribute(r.attribute, attributes))
        given->*r.option = true;
    tree required = lookup_attribute(required_attribute, attributes);
    for (tree one = required ? TREE_VALUE(required) : NULL_TREE; one;
         one = TREE_CHAIN(one))
      add_requirement(given, IDENTIFIER_POINTER(TREE_VALUE(one)),
                      !integer_zerop(TREE_PURPOSE(one)));
  }
  find_required(given);
}

void link_time_start(const char *plugin, rbmm_options *options) {
  given = options;
  if (strcmp(lang_hooks.name, "GNU GIMPLE") == 0) {
    register_callback(plugin, PLUGIN_OVERRIDE_GATE, read_recorded, NULL);
    if (!options->auto_lto)
      return;
    suit_the_output();
    register_callback(plugin, PLUGIN_OVERRIDE_GATE, keep_constructors_apart,
                      NULL);
  } else if (flag_generate_lto) {
    front_end_early_debug = lang_hooks.finalize_early_debug;
    lang_hooks.finalize_early_debug = before_early_debug;
  }
}

const char *link_time_prepare(const rbmm_options *options) {
  if (getenv(RBMM_OWN_ALLOCATOR))
    return "the program defines or wraps the allocator";
  /* Any compiler can link the unit's neighbours, by their LTO sections. As
     stock code, it needs no libregion either. */
  return withdrawn && flag_fat_lto_objects && !options->stats &&
                 !options->profile && !options->gc
             ? "its assembler text or sections keep it out of link-time analysis"
             : NULL;
}
