/* rbmm-prof's reader, and all its outputs. */
#include <assert.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "../../tools/prof/read.h"
#include "../../tools/prof/render.h"
#include "targets.h"

static struct bytes seed(void) {
  struct bytes bytes = {0};
  append_string(
      &bytes,
      "rbmm-profile\t1\nprogram\ta<b\tgc\n"
      "place\t1\tregion\té.c\t3\tmain\t\t\t\n"
      "place\t2\tallocation\ta.c\t9\tf&g\tmalloc\twhy\tfix\ta.c\t8\t%09\"\n"
      "place\t3\tglobal\ta.c\t5\t名\tf\twhy\t\ta.c\t6\tone\t\t0\ttwo\n"
      "place\t4\tregion\té.c\t3\tmain\t\t\t\n"
      "sample\t10\t500\t4096\nregion\t1\t100\t28\nregion\t4\t7\t1\n"
      "site\t2\t1\t60\nsite\t0\t4\t7\ncollection\t15\t2\t1\n"
      "sample\t9000\t70\t0\nregion\t0\t9\t9\ndissolved\t1\t2\n"
      "collection\t9500\t40\t0\ntotal\t2\t1\t1\t3\t60\ntotal\t2\t3\t0\t1\t8\n"
      "total\t2\t4\t0\t1\t1\ntotal\t0\t0\t0\t2\t5\nreclaimed\t60\nend\t9999\n");
  return bytes;
}

static struct bytes rendered(renderer *render, const struct profile *profile) {
  struct bytes bytes = {0};
  FILE *out = open_memstream(&bytes.data, &bytes.size);
  assert(out);
  render(out, profile);
  fclose(out);
  assert(bytes.size);
  return bytes;
}

/* The C library is the judge of what is UTF-8. */
static void check_text(struct bytes text) {
  if (MB_CUR_MAX == 1 && !setlocale(LC_CTYPE, "C.UTF-8"))
    abort();
  wchar_t *wide = calloc(text.size + 1, sizeof *wide);
  size_t length = mbstowcs(wide, text.data, text.size + 1);
  assert(strlen(text.data) == text.size && length != (size_t)-1);
  for (size_t i = 0; i < length; i++)
    assert(wide[i] == '\n' || (wide[i] >= ' ' && wide[i] < 0x7f) ||
           (wide[i] >= 0xa0 && wide[i] <= 0x10ffff));
  free(wide);
}

/* Tags balance, and none holds a number that is not finite. */
static void check_svg(struct bytes svg) {
  struct text rest = {svg.data, svg.size}, between, tag;
  int depth = 0;
  while (take_until(&rest, "<", &between)) {
    bool closed = take_until(&rest, ">", &tag);
    assert(closed && tag.size);
    assert(!memchr(between.at, '>', between.size));
    assert(!memchr(tag.at, '<', tag.size));
    assert(!memmem(tag.at, tag.size, "nan", 3));
    assert(!memmem(tag.at, tag.size, "inf", 3));
    depth += tag.at[0] == '/' ? -1 : tag.at[tag.size - 1] != '/';
  }
  assert(depth == 0);
}

static bool accepts(struct text in) {
  FILE *file = fmemopen((void *)in.at, in.size, "r");
  char *problem = NULL;
  assert(file);
  struct profile *profile = read_profile(file, &problem);
  fclose(file);
  assert(!profile != !problem);
  free(problem);
  if (!profile)
    return false;
  renderer *textual[] = {render_top_rows, render_all_rows, render_svg,
                         render_html};
  for (size_t i = 0; i < sizeof textual / sizeof *textual; i++) {
    struct bytes output = rendered(textual[i], profile);
    check_text(output);
    if (textual[i] == render_svg)
      check_svg(output);
    free(output.data);
  }
  free(rendered(render_pprof, profile).data);
  profile_free(profile);
  return true;
}

const struct target profile_target = {seed, accepts};
