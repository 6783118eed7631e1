/* Reads the options and registers the pass. loader.cc has checked GCC's
   version. SPDX-License-Identifier: GPL-3.0-or-later */
#include "lasting.h"
#include "link-time.h"
#include "require.h"
#include "runtime.h"

#ifndef RBMM_HAVE_GC
#define RBMM_HAVE_GC 0
#endif

static const char option_list[] =
    "check, stats, explain, require=FUNCTIONS, profile, "
    "global=malloc|gc, generational, import=FILE, dump[=FILE], help";

static const char help_text[] =
    "rbmm " RBMM_VERSION ": region-based memory management for C and Go\n"
    "Options, each after -fplugin-arg-rbmm-:\n"
    "  check          make any use of a removed region's memory fail loudly\n"
    "  stats          count allocations; run with RBMM_STATS=FILE, or -\n"
    "  explain        say at each allocation where it goes, and why\n"
    "  require=F,G    fail unless all that those functions allocate is in\n"
    "                 regions; in Go, name them as PACKAGE.F\n"
    "  profile        sample memory; run with RBMM_PROFILE=FILE, and read that\n"
    "                 with rbmm-prof\n"
    "  global=malloc  C's global region is malloc (the default)\n"
    "  global=gc      it is the Boehm collector\n"
    "  generational   with global=gc, most collections are minor ones\n"
    "  import=FILE    use the summaries in a C object file or archive\n"
    "  dump[=FILE]    dump constraints, summaries and placement; the drivers\n"
    "                 also take -fdump-ipa-rbmm\n"
    "  help           print this\n";

static rbmm_options options;

static const pass_data rbmm_pass_data = {
    SIMPLE_IPA_PASS, "rbmm", OPTGROUP_NONE, TV_PLUGIN_RUN, 0, 0, 0, 0, 0};

/* A sanitizer must see every malloc. libregion is for x86-64 alone. */
static const char *reason_not_to_run(void) {
  if (flag_sanitize &
      (SANITIZE_ADDRESS | SANITIZE_HWADDRESS | SANITIZE_THREAD | SANITIZE_LEAK))
    return "it is built with a sanitizer";
  return TARGET_LP64 ? link_time_prepare(&options) : "it is not 64-bit";
}

struct rbmm_pass : simple_ipa_opt_pass {
  explicit rbmm_pass(gcc::context *context)
      : simple_ipa_opt_pass(rbmm_pass_data, context) {}

  bool gate(function *) final { return !seen_error(); }

  unsigned execute(function *) final {
    if (options.provisional) {
      options.explain = false;
      options.required_count = 0;
    }
    if (const char *because = reason_not_to_run()) {
      report_unchanged(&options, because);
      return 0;
    }
    if (options.profile)
      emit_constructor("rbmm_StartProfile");
    if (options.generational && !options.gc)
      error_at(UNKNOWN_LOCATION,
               "rbmm%'s option %<generational%> needs %<global=gc%>");
    if (options.stats)
      emit_constructor("rbmm_StartStats");
    if (options.check && uses_lasting_regions())
      emit_constructor("rbmm_CheckLasting");
    /* An original that only its clone's callers used is no longer needed. */
    return transform_unit(&options) ? TODO_remove_functions : 0;
  }
};

/* GCC reads its -fdump options before it loads plugins, so it cannot know ours.
   FILE is NULL for the usual name. */
static bool enable_dump(const char *file) {
  if (file && !file[0])
    return false;
  char *name = concat("ipa-rbmm", file ? "=" : NULL, file, NULL);
  g->get_dumps()->dump_switch_p(name);
  free(name);
  return true;
}

static bool choose_global_region(const char *name) {
  options.gc = strcmp(name, "gc") == 0;
  if (options.gc && !RBMM_HAVE_GC)
    error("this rbmm was built without the Boehm collector, so it has no "
          "%<global=gc%>; on Debian, install libgc-dev and build it again");
  return options.gc || strcmp(name, "malloc") == 0;
}

static bool add_required(const char *list) {
  for (const char *at = list;; at++) {
    size_t length = strcspn(at, ",");
    if (!length)
      return false;
    ARRAY_PUSH(options.required, options.required_count,
               requirement{xstrndup(at, length), false});
    at += length;
    if (!*at)
      return true;
  }
}

static void before_inlining(void *, void *) {
  if (!in_lto_p && !flag_generate_lto)
    find_required(&options);
}

static bool read_option(const char *key, const char *value) {
  if (strcmp(key, "dump") == 0)
    return enable_dump(value);
  if (value && strcmp(key, "global") == 0)
    return choose_global_region(value);
  if (value && value[0] && strcmp(key, "import") == 0) {
    ARRAY_PUSH(options.imports, options.import_count, value);
    return true;
  }
  if (value && strcmp(key, "require") == 0)
    return add_required(value);
  if (value)
    return false;
  if (strcmp(key, "check") == 0)
    options.check = true;
  else if (strcmp(key, "explain") == 0)
    options.explain = true;
  else if (strcmp(key, "stats") == 0)
    options.stats = true;
  else if (strcmp(key, "profile") == 0)
    options.profile = true;
  else if (strcmp(key, "provisional") == 0)
    options.provisional = true;
  else if (strcmp(key, "generational") == 0)
    options.generational = true;
  else if (strcmp(key, "whole-program") == 0)
    options.whole_program = true;
  else if (strcmp(key, "auto-lto") == 0)
    options.auto_lto = true;
  else if (strcmp(key, "help") == 0)
    fputs(help_text, stderr); /* standard output may be the assembler's input */
  else
    return false;
  return true;
}

extern "C" __attribute__((visibility("default"))) void
rbmm_start(plugin_name_args *plugin) {
  static plugin_info info = {RBMM_VERSION, help_text};
  register_callback(plugin->base_name, PLUGIN_INFO, NULL, &info);
  register_callback(plugin->base_name, PLUGIN_REGISTER_GGC_ROOTS, NULL,
                    (void *)runtime_roots);
  /* It merges functions that access fields of different types; see words.h. */
  if (strcmp(lang_hooks.name, "GNU Go") == 0)
    flag_ipa_icf_functions = 0;
  /* This is the one place that runs in cc1, go1 and lto1, at every -O level,
     with all bodies at hand. It follows inlining, which would otherwise copy
     descriptors and hide lifetimes, and precedes the main optimisations, which
     tidy the fast paths. */
  register_pass_info position = {new rbmm_pass(g), "simdclone", 1,
                                 PASS_POS_INSERT_BEFORE};
  register_callback(plugin->base_name, PLUGIN_PASS_MANAGER_SETUP, NULL,
                    &position);
  for (int i = 0; i < plugin->argc; i++) {
    const plugin_argument *option = &plugin->argv[i];
    if (!read_option(option->key, option->value))
      error("invalid option %<-fplugin-arg-%s-%s%s%s%>; the valid ones are: %s",
            plugin->base_name, option->key, option->value ? "=" : "",
            option->value ? option->value : "", option_list);
  }
  /* Binding a call lazily saves every register on the stack, where a stale one
     can keep a whole queue alive. A library may count on lazy binding. */
  if (options.gc && !flag_shlib)
    flag_plt = 0;
  register_callback(plugin->base_name, PLUGIN_ALL_IPA_PASSES_START,
                    before_inlining, NULL);
  link_time_start(plugin->base_name, &options);
}
