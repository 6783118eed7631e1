/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "command.h"

#include <libiberty/libiberty.h>
#include <string.h>
#include <sys/stat.h>

static const char dump_option[] = "-fdump-ipa-rbmm";

/* Each list starts and ends with a space. */
static const char takes_a_value[] =
    " -o -x -I -L -D -U -A -B -T -u -e -z -MF -MT -MQ -include -imacros "
    "-iprefix"
    " -iwithprefix -iwithprefixbefore -isystem -idirafter -iquote -isysroot"
    " -imultilib -imultiarch -Xassembler -Xpreprocessor -aux-info -dumpbase"
    " -dumpbase-ext -dumpdir -specs -wrapper -Tbss -Tdata -Ttext --param"
    " --output --language --include --include-directory --library-directory"
    " --define-macro --undefine-macro --imacros --sysroot --specs --entry"
    " --for-assembler --force-link --prefix --std -J ";
static const char takes_an_input[] = " -l -Xlinker --for-linker ";
static const char stops_before_objects[] =
    " -S -E -M -MM -fsyntax-only --assemble --preprocess --dependencies"
    " --user-dependencies ";
static const char without_libraries[] = " -nostdlib -nodefaultlibs -nolibc ";
static const char other_targets[] = " -m16 -m32 -mx32 ";
static const char exports_symbols[] =
    " -shared --shared -rdynamic -export-dynamic -static --static -static-pie"
    " -nostartfiles -e* --entry* -u* --force-link* -z* -T* -B* -specs* --specs*"
    " -fopenmp -fopenacc ";
/* These instrument code or report on it where it is generated, are forgotten
   by the link, or make LTO fail or warn. */
static const char defeats_lto[] =
    " -fsanitize=* -fsanitize-coverage=* --coverage -coverage -fprofile-arcs"
    " -ftest-coverage -fprofile-generate* -p -pg -fstack-usage"
    " -fcallgraph-info* -fcompare-debug* -gsplit-dwarf -gstabs* -gctf* -gbtf"
    " -fsplit-stack -fstack-limit-* -ffixed-* -fcall-used-* -fcall-saved-*"
    " -fzero-call-used-regs=* -fleading-underscore -flive-patching* -fgnu-tm"
    " -fopenacc -fwhole-program -fno-fat-lto-objects -fno-use-linker-plugin"
    " -flinker-output=* -mcmodel=* -masm=intel -Wa,* -Xassembler"
    " --for-assembler* ";

static const char c_languages[] = " .c .i c cpp-output ";
static const char assembler_languages[] =
    " .s .S .sx assembler assembler-with-cpp ";
static const char other_suffixes[] =
    " .cc .cp .cxx .cpp .CPP .c++ .C .ii .m .mi .mm .M .mii .f .for .ftn .fpp"
    " .f90 .f95 .f03 .f08 .F .FOR .FTN .FPP .F90 .F95 .F03 .F08 .go .d .di .dd"
    " .ads .adb ";
static const char header_suffixes[] =
    " .h .hh .H .hp .hxx .hpp .HPP .h++ .tcc ";

/* What has been read so far, beyond the result. */
struct reader {
  struct command command;
  const char *language; /* the last -x */
  bool has_input, stops, only_compiles, only_joins;
  bool freestanding, without_libraries, foreign_target, plugin_options;
};

static bool is_stream(const char *file) {
  struct stat status;
  return strcmp(file, "-") == 0 ||
         (stat(file, &status) == 0 && !S_ISREG(status.st_mode));
}

static void read_file(struct reader *r, const char *file) {
  struct command *c = &r->command;
  bool named = strcmp(r->language, "none") != 0;
  const char *suffix = strrchr(file, '.');
  const char *kind = named ? r->language : suffix ? suffix : "";
  /* A header is precompiled, not linked. */
  bool header =
      named ? !!strstr(kind, "-header") : is_in(header_suffixes, kind);
  r->has_input |= !header;
  if (is_in(c_languages, kind)) {
    c->c_sources++;
  } else if (is_in(assembler_languages, kind)) {
    c->assembler_sources++;
  } else if (named || header || is_in(other_suffixes, kind)) {
    c->other_sources++;
  } else {
    add_word(&c->linker, file);
    return;
  }
  c->reads_a_stream |= is_stream(file);
}

/* VALUE is the next word if the option takes that, and otherwise NULL. */
static void read_linker_option(struct reader *r, const char *word,
                               const char *value) {
  struct command *c = &r->command;
  if (starts_with(word, "-Wl,"))
    add_pieces(&c->linker, word + strlen("-Wl,"), ",");
  else if (value && is_in(" -Xlinker --for-linker ", word))
    add_word(&c->linker, value);
  else if (value && strcmp(word, "--library-directory") == 0)
    add_word(&c->linker, concat("-L", value, NULL));
  else if (is_in(" -l* -L* -T* -fuse-ld=* ", word))
    add_word(&c->linker, concat(word, value, NULL));
  r->has_input |= is_in(" -l* -Wl,* -Xlinker --for-linker ", word);
  c->exports |= is_in(exports_symbols, word);
  c->is_static |= is_in(" -static --static -static-pie ", word);
}

static void read_option(struct reader *r, const char *word, const char *value) {
  struct command *c = &r->command;
  if (is_in(" -x* --language ", word))
    r->language = value ? value : word + strlen("-x");
  if (is_in(other_targets, word) || strcmp(word, "-m64") == 0)
    r->foreign_target = is_in(other_targets, word);
  if (is_in(" -flto -flto=* ", word))
    c->lto = LTO_ASKED;
  if (strcmp(word, "-fno-lto") == 0)
    c->lto = LTO_REFUSED;
  r->stops |= is_in(stops_before_objects, word);
  r->only_compiles |= is_in(" -c --compile ", word);
  r->only_joins |= strcmp(word, "-r") == 0;
  r->freestanding |= is_in(" -ffreestanding -fno-hosted ", word);
  r->without_libraries |= is_in(without_libraries, word);
  r->plugin_options |= starts_with(word, "-fplugin-arg-rbmm-");
  c->only_prints |= strcmp(word, "-###") == 0;
  c->verbose |= is_in(" -v --verbose ", word);
  c->explains |= starts_with(word, "-fplugin-arg-rbmm-explain");
  c->has_require |= starts_with(word, "-fplugin-arg-rbmm-require=");
  c->imports |= starts_with(word, "-fplugin-arg-rbmm-import=");
  c->chose_partition |= starts_with(word, "-flto-partition=");
  c->defeats_lto |= is_in(defeats_lto, word);
  read_linker_option(r, word, value);
}

static struct command conclude(struct reader *r) {
  struct command *c = &r->command;
  bool makes_code = r->has_input && !r->stops && !r->foreign_target;
  c->compiles = makes_code && r->only_compiles;
  c->joins = makes_code && !r->only_compiles && r->only_joins;
  c->links = makes_code && !r->only_compiles && !r->only_joins;
  /* Joining objects takes no library in any case. */
  bool hosted = !r->freestanding &&
                (!r->without_libraries || (c->joins && !c->c_sources));
  c->uses_plugin = hosted || r->plugin_options;
  c->defeats_lto |= !hosted;
  return *c;
}

struct command classify(int argc, char **argv) {
  struct reader r = {.language = "none"};
  /* GCC loads no plugin unless it has something to compile. */
  static char *help[] = {
      "", "-fplugin-arg-rbmm-help", "-fsyntax-only", "-xc", "/dev/null", NULL};
  if (argc == 2 && strcmp(argv[1], help[1]) == 0) {
    argv = help;
    argc = (int)(sizeof help / sizeof *help) - 1;
  }
  char **passed = argv;
  expandargv(&argc, &argv); /* reads @files as GCC will, into a copy */
  for (int i = 1; i < argc; i++) {
    /* GCC refuses the name of a plugin's dump, which it reads too early. */
    if (starts_with(argv[i], dump_option)) {
      argv[i] = concat("-fplugin-arg-rbmm-dump", strchr(argv[i], '='), NULL);
      passed = argv;
    }
    const char *word = argv[i];
    if (word[0] != '-' || word[1] == '\0')
      read_file(&r, word);
    else if (!is_in(takes_a_value, word) && !is_in(takes_an_input, word))
      read_option(&r, word, NULL);
    else if (i + 1 < argc)
      read_option(&r, word, argv[++i]);
    else /* GCC must report the missing value, not take ours for it. */
      r.stops = true;
  }
  while (*++passed)
    add_word(&r.command.arguments, *passed);
  return conclude(&r);
}
