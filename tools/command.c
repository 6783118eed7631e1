/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "command.h"

#include <libiberty/libiberty.h>
#include <string.h>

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
static const char stops_before_linking[] =
    " -c -S -E -M -MM -fsyntax-only -r --compile --assemble --preprocess"
    " --dependencies --user-dependencies ";
static const char without_libc[] =
    " -ffreestanding -fno-hosted -nostdlib -nodefaultlibs -nolibc ";
static const char other_targets[] = " -m16 -m32 -mx32 ";
static const char header_suffixes[] =
    " .h .hh .H .hp .hxx .hpp .HPP .h++ .tcc ";

static bool is_in(const char *list, const char *word) {
  size_t length = strlen(word);
  if (length == 0 || strchr(word, ' '))
    return false;
  for (const char *at = strstr(list, word); at; at = strstr(at + 1, word))
    if (at[-1] == ' ' && at[length] == ' ')
      return true;
  return false;
}

static bool starts_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* A header is precompiled, not linked. LANGUAGE is the last -x. */
static bool is_header(const char *file, const char *language) {
  if (strcmp(language, "none") != 0)
    return strstr(language, "-header");
  const char *suffix = strrchr(file, '.');
  return suffix && is_in(header_suffixes, suffix);
}

struct command classify(int argc, char **argv) {
  bool hosted = true, native = true, stops = false, has_input = false;
  bool plugin_options = false;
  const char *language = "none";
  struct command command = {.count = argc - 1, .arguments = argv + 1};
  expandargv(&argc, &argv); /* reads @files as GCC will, into a copy */
  for (int i = 1; i < argc; i++) {
    const char *word = argv[i];
    bool has_value = is_in(takes_a_value, word) || is_in(takes_an_input, word);
    /* GCC must report the missing value, not take ours for it. */
    if (has_value && i + 1 == argc)
      stops = true;
    else if (has_value)
      i++;
    /* GCC refuses the name of a plugin's dump, which it reads too early. */
    if (starts_with(word, dump_option)) {
      word = argv[i] =
          concat("-fplugin-arg-rbmm-dump", strchr(word, '='), NULL);
      command.count = argc - 1;
      command.arguments = argv + 1;
    }
    if (starts_with(word, "-x") || strcmp(word, "--language") == 0)
      language = has_value ? argv[i] : word + strlen("-x");
    if (word[0] != '-' || word[1] == '\0')
      has_input |= !is_header(word, language);
    has_input |= is_in(takes_an_input, word) || starts_with(word, "-l") ||
                 starts_with(word, "-Wl,");
    stops |= is_in(stops_before_linking, word);
    command.only_prints |= strcmp(word, "-###") == 0;
    hosted &= !is_in(without_libc, word);
    plugin_options |= starts_with(word, "-fplugin-arg-rbmm-");
    if (is_in(other_targets, word) || strcmp(word, "-m64") == 0)
      native = !is_in(other_targets, word);
  }
  command.uses_plugin = hosted || plugin_options;
  command.links = has_input && native && !stops;
  return command;
}
