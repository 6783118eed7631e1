/* rbmm-prof: shows a profile as text, a picture, a page or pprof's data.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include <errno.h>
#include <error.h>
#include <getopt.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "read.h"
#include "render.h"
#include "save.h"

enum { EXIT_USAGE = 2 };

static const char help[] =
    "Usage: rbmm-prof FILE [--all] [-o OUT]\n"
    "Shows where a program's memory went, and why. FILE is what a program built\n"
    "with -fplugin-arg-rbmm-profile writes when it runs with RBMM_PROFILE=FILE.\n"
    "\n"
    "Without -o, prints a summary and the largest sites and regions.\n"
    "\n"
    "  -a, --all         print every row, and every chain of reasons\n"
    "  -o, --output=OUT  write OUT, in the format that its name ends in:\n"
    "                      .svg            memory over time\n"
    "                      .html           that picture and sortable tables\n"
    "                      .pb.gz, .pprof  for 'go tool pprof'\n"
    "  -h, --help        print this help\n"
    "      --version     print the version\n";

struct request {
  const char *input, *output;
  renderer *render;
};

static _Noreturn void misused(const char *message) {
  if (message)
    error(0, 0, "%s", message);
  fputs("Try 'rbmm-prof --help'.\n", stderr);
  exit(EXIT_USAGE);
}

static _Noreturn void finish(void) {
  if (fflush(stdout) != 0 || ferror(stdout))
    error(EXIT_FAILURE, errno, "cannot write to standard output");
  exit(EXIT_SUCCESS);
}

static renderer *renderer_for(const char *path) {
  static const struct {
    const char *ending;
    renderer *render;
  } formats[] = {{".svg", render_svg},
                 {".html", render_html},
                 {".pb.gz", render_pprof},
                 {".pprof", render_pprof}};
  for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
    size_t length = strlen(path), ending = strlen(formats[i].ending);
    if (length >= ending &&
        strcasecmp(path + length - ending, formats[i].ending) == 0)
      return formats[i].render;
  }
  error(0, 0, "%s: the name must end in .svg, .html, .pb.gz or .pprof", path);
  misused(NULL);
}

static struct request parse_arguments(int argc, char **argv) {
  static const struct option options[] = {
      {"all", no_argument, NULL, 'a'},
      {"help", no_argument, NULL, 'h'},
      {"output", required_argument, NULL, 'o'},
      {"version", no_argument, NULL, 'V'},
      {0}};
  struct request request = {.render = render_top_rows};
  for (int option;
       (option = getopt_long(argc, argv, "aho:", options, NULL)) != -1;)
    switch (option) {
    case 'a':
      request.render = render_all_rows;
      break;
    case 'o':
      if (request.output)
        misused("only one output can be written at a time");
      request.output = optarg;
      break;
    case 'h':
      fputs(help, stdout);
      finish();
    case 'V':
      puts("rbmm-prof " RBMM_VERSION);
      finish();
    default:
      misused(NULL);
    }
  if (argc - optind != 1)
    misused(optind >= argc ? "no profile was named"
                           : "only one profile can be read at a time");
  request.input = argv[optind];
  if (request.output)
    request.render = renderer_for(request.output);
  return request;
}

static bool same_file(const char *one, const char *other) {
  struct stat a, b;
  return stat(one, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
         a.st_ino == b.st_ino;
}

static struct profile *load(const char *path) {
  FILE *file = fopen(path, "r");
  if (!file)
    error(EXIT_FAILURE, errno, "%s: cannot be read", path);
  char *problem = NULL;
  struct profile *profile = read_profile(file, &problem);
  if (!profile)
    error(EXIT_FAILURE, 0, "%s: %s", path, problem);
  fclose(file);
  return profile;
}

int main(int argc, char **argv) {
  static char name[] = "rbmm-prof";
  program_invocation_name = argv[0] = name;
  /* A limit on file sizes then fails the write, and the draft is removed. */
  signal(SIGXFSZ, SIG_IGN);
  struct request request = parse_arguments(argc, argv);
  if (request.output && same_file(request.input, request.output))
    error(EXIT_FAILURE, 0, "%s: this is the profile itself", request.output);
  struct profile *profile = load(request.input);
  if (request.output) {
    int problem = save(request.output, request.render, profile);
    if (problem)
      error(EXIT_FAILURE, problem, "%s: cannot be written", request.output);
    if (!profile->complete)
      error(0, 0, "warning: %s is truncated; %s shows what it has",
            request.input, request.output);
  } else
    request.render(stdout, profile);
  profile_free(profile);
  finish();
}
