/* strings.Builder.
   SPDX-License-Identifier: MIT */
#include "library.h"

#define METHOD(name) __asm__("strings.Builder." name)

void go_builder_grow(struct go_builder *builder, intptr_t count) METHOD("Grow");
struct go_interface go_builder_byte(struct go_builder *builder, uint8_t byte)
    METHOD("WriteByte");
struct go_written go_builder_rune(struct go_builder *builder, int32_t rune)
    METHOD("WriteRune");
struct go_written go_builder_string(struct go_builder *builder,
                                    struct go_string text)
    METHOD("WriteString");

static bool takes(const struct go_builder *builder, intptr_t count) {
  return builder && builder->self == builder && count &&
         count <= room_in(&builder->bytes);
}

void rbmm_go_BuilderGrow(rbmm_region *region, struct go_builder *builder,
                         intptr_t count) {
  rbmm_go_room_to_grow(region, builder, count);
  go_builder_grow(builder, count);
}

struct go_written rbmm_go_BuilderWriteString(rbmm_region *region,
                                             struct go_builder *builder,
                                             struct go_string text) {
  if (takes(builder, text.length)) {
    put_text(&builder->bytes, text);
    return (struct go_written){.count = text.length};
  }
  rbmm_go_room_to_build(region, builder, text.length);
  return go_builder_string(builder, text);
}

struct go_written rbmm_go_BuilderWrite(rbmm_region *region,
                                       struct go_builder *builder,
                                       struct go_slice bytes) {
  return rbmm_go_BuilderWriteString(region, builder, text_in(bytes));
}

struct go_interface rbmm_go_BuilderWriteByte(rbmm_region *region,
                                             struct go_builder *builder,
                                             uint8_t byte) {
  if (takes(builder, 1)) {
    ((uint8_t *)builder->bytes.data)[builder->bytes.length++] = byte;
    return (struct go_interface){0};
  }
  rbmm_go_room_to_build(region, builder, 1);
  return go_builder_byte(builder, byte);
}

struct go_written rbmm_go_BuilderWriteRune(rbmm_region *region,
                                           struct go_builder *builder,
                                           int32_t rune) {
  if ((uint32_t)rune < ASCII_END)
    return (struct go_written){
        1, rbmm_go_BuilderWriteByte(region, builder, (uint8_t)rune)};
  rbmm_go_room_to_grow(region, builder, UTF8_MAX);
  return go_builder_rune(builder, rune);
}
