/* What a GCC command line asks for.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_COMMAND_H
#define RBMM_COMMAND_H

#include "words.h"

enum lto_request { LTO_UNSAID, LTO_ASKED, LTO_REFUSED };

struct command {
  struct words arguments; /* to pass on, after the program's name */
  bool only_prints;       /* -### */
  bool verbose;           /* -v */
  bool uses_plugin;       /* false for code that cannot count on libregion */
  bool explains, has_require, imports; /* it has those options of the plugin */

  /* What it makes; at most one holds. */
  bool compiles; /* objects */
  bool joins;    /* one object, with -r */
  bool links;    /* a program or shared object that libregion suits */

  int c_sources, assembler_sources, other_sources;
  bool reads_a_stream; /* a source that cannot be read twice */
  /* Its other inputs, and its options for the linker, as the linker spells
     them. */
  struct words linker;
  bool exports; /* code that is not among its inputs may use their symbols */
  bool is_static;

  enum lto_request lto;
  bool chose_partition;
  bool defeats_lto; /* it has an option that would not survive LTO */
};

struct command classify(int argc, char **argv);

#endif
