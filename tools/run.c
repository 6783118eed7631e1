/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "run.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CANNOT_RUN = 127 };

static _Noreturn void cannot_run(struct words command) {
  fprintf(stderr, "%s: cannot run %s: %s\n", program_invocation_short_name,
          command.at[0], strerror(errno));
  exit(CANNOT_RUN);
}

void become(struct words command) {
  execv(command.at[0], (char **)command.at);
  cannot_run(command);
}

static void silence(void) {
  int nothing = open("/dev/null", O_WRONLY | O_CLOEXEC);
  if (nothing < 0)
    return;
  dup2(nothing, STDOUT_FILENO);
  dup2(nothing, STDERR_FILENO);
}

int run(struct words command, bool silently) {
  signal(SIGCHLD, SIG_DFL); /* if it were ignored, there would be no status */
  pid_t child = fork();
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (silently)
      silence();
    become(command);
  }
  int status;
  if (child < 0 || waitpid(child, &status, 0) < 0)
    cannot_run(command);
  if (WIFEXITED(status))
    return WEXITSTATUS(status);
  raise(WTERMSIG(status));
  exit(EXIT_FAILURE);
}
