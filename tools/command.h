/* What a GCC command line asks for.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_COMMAND_H
#define RBMM_COMMAND_H

#include <stdbool.h>

struct command {
  int count; /* the arguments to pass on, after the program's name */
  char **arguments;
  bool only_prints; /* -### */
  bool uses_plugin; /* false for code that cannot count on libregion */
  bool links;       /* a program or shared object that libregion suits */
};

struct command classify(int argc, char **argv);

#endif
