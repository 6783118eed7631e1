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

struct go_string go_sprintf(struct go_string format, struct go_slice operands)
    FMT("Sprintf");
struct go_string go_sprint(struct go_slice operands) FMT("Sprint");
struct go_string go_sprintln(struct go_slice operands) FMT("Sprintln");
struct go_written go_fprintf(struct go_interface writer,
                             struct go_string format, struct go_slice operands)
    FMT("Fprintf");
struct go_written go_fprint(struct go_interface writer,
                            struct go_slice operands) FMT("Fprint");
struct go_written go_fprintln(struct go_interface writer,
                              struct go_slice operands) FMT("Fprintln");

static struct go_string to_string(rbmm_region *region, struct request r) {
  char scratch[SCRATCH];
  intptr_t length = rbmm_go_format(&r, scratch, sizeof scratch);
  if (length >= 0 && length <= SCRATCH)
    return copy_text(region, (struct go_string){scratch, length});
  char *text = length < 0 ? NULL : new_text(region, length);
  if (text && rbmm_go_format(&r, text, length) == length)
    return (struct go_string){text, length};
  return r.style == STYLE_PRINTF  ? go_sprintf(r.format, r.operands)
         : r.style == STYLE_PRINT ? go_sprint(r.operands)
                                  : go_sprintln(r.operands);
}

static struct go_written
to_writer(rbmm_region *region, struct go_interface writer, struct request r) {
  const struct writer_methods *methods = writer.methods;
  char scratch[SCRATCH];
  intptr_t length = rbmm_go_format(&r, scratch, sizeof scratch);
  if (length < 0 || length > SCRATCH)
    return r.style == STYLE_PRINTF  ? go_fprintf(writer, r.format, r.operands)
           : r.style == STYLE_PRINT ? go_fprint(writer, r.operands)
                                    : go_fprintln(writer, r.operands);
  if (methods->type->element->size == sizeof(struct go_builder))
    rbmm_go_room_to_build(region, writer.object, length);
  else
    rbmm_go_room_in_buffer(region, writer.object, length);
  return methods->write(writer.object,
                        (struct go_slice){scratch, length, length});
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
