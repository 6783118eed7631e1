/* The functions of package fmt that print to memory. A writer here is a
   *strings.Builder or a *bytes.Buffer.
   SPDX-License-Identifier: MIT */
#include "format.h"

#define FMT(name) __asm__("fmt." name)

enum { SCRATCH = 512 };

struct writer_methods {
  const struct go_pointer_type *type;
  struct go_written (*write)(void *writer, struct go_slice bytes);
};

/* A writer that stands in for the program's, or else makes a string. */
struct output {
  rbmm_region *region;
  struct go_interface writer;
  struct go_string text;
};

struct go_written go_fprintf(struct go_interface writer,
                             struct go_string format, struct go_slice operands)
    FMT("Fprintf");
struct go_written go_fprint(struct go_interface writer,
                            struct go_slice operands) FMT("Fprint");
struct go_written go_fprintln(struct go_interface writer,
                              struct go_slice operands) FMT("Fprintln");

/* fmt writes all that it has to say at once. */
static struct go_written deliver(void *output, struct go_slice bytes) {
  struct output *out = output;
  const struct writer_methods *methods = out->writer.methods;
  if (!methods) {
    out->text = copy_text(out->region, text_in(bytes));
    return (struct go_written){.count = bytes.length};
  }
  if (methods->type->element->size == sizeof(struct go_builder))
    rbmm_go_room_to_build(out->region, out->writer.object, bytes.length);
  else
    rbmm_go_room_in_buffer(out->region, out->writer.object, bytes.length);
  return methods->write(out->writer.object, bytes);
}

static struct go_written print(struct output *out, const struct request *r) {
  static const struct writer_methods methods = {NULL, deliver};
  char scratch[SCRATCH];
  intptr_t length = rbmm_go_format(r, scratch, sizeof scratch);
  if (length >= 0 && length <= SCRATCH)
    return deliver(out, (struct go_slice){scratch, length, length});
  struct go_interface writer = {&methods, out};
  return r->style == STYLE_PRINTF  ? go_fprintf(writer, r->format, r->operands)
         : r->style == STYLE_PRINT ? go_fprint(writer, r->operands)
                                   : go_fprintln(writer, r->operands);
}

static struct go_string to_string(rbmm_region *region, struct request r) {
  struct output out = {.region = region};
  print(&out, &r);
  return out.text;
}

static struct go_written
to_writer(rbmm_region *region, struct go_interface writer, struct request r) {
  return print(&(struct output){.region = region, .writer = writer}, &r);
}

struct go_string rbmm_go_Sprintf(rbmm_region *region, struct go_string format,
                                 struct go_slice operands) {
  return to_string(region, (struct request){STYLE_PRINTF, format, operands});
}

struct go_string rbmm_go_Sprint(rbmm_region *region, struct go_slice operands) {
  return to_string(region, (struct request){STYLE_PRINT, {0}, operands});
}

struct go_string rbmm_go_Sprintln(rbmm_region *region,
                                  struct go_slice operands) {
  return to_string(region, (struct request){STYLE_PRINTLN, {0}, operands});
}

struct go_written rbmm_go_Fprintf(rbmm_region *region,
                                  struct go_interface writer,
                                  struct go_string format,
                                  struct go_slice operands) {
  return to_writer(region, writer,
                   (struct request){STYLE_PRINTF, format, operands});
}

struct go_written rbmm_go_Fprint(rbmm_region *region,
                                 struct go_interface writer,
                                 struct go_slice operands) {
  return to_writer(region, writer,
                   (struct request){STYLE_PRINT, {0}, operands});
}

struct go_written rbmm_go_Fprintln(rbmm_region *region,
                                   struct go_interface writer,
                                   struct go_slice operands) {
  return to_writer(region, writer,
                   (struct request){STYLE_PRINTLN, {0}, operands});
}
