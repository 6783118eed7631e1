/* bytes.Buffer.
   SPDX-License-Identifier: MIT */
#include "library.h"

#define METHOD(name) __asm__("bytes.Buffer." name)

extern const struct go_type go_buffer_type __asm__("bytes.Buffer..d");

void go_buffer_grow(struct go_buffer *buffer, intptr_t count) METHOD("Grow");
struct go_string go_buffer_text(struct go_buffer *buffer) METHOD("String");
struct go_interface go_buffer_byte(struct go_buffer *buffer, uint8_t byte)
    METHOD("WriteByte");
struct go_written go_buffer_rune(struct go_buffer *buffer, int32_t rune)
    METHOD("WriteRune");
struct go_written go_buffer_string(struct go_buffer *buffer,
                                   struct go_string text) METHOD("WriteString");

static bool takes(const struct go_buffer *buffer, intptr_t count) {
  return buffer && count && count <= room_in(&buffer->bytes);
}

struct go_buffer *rbmm_go_NewBuffer(rbmm_region *region,
                                    struct go_slice bytes) {
  struct go_buffer *buffer = rbmm_go_AllocFromRegion(region, &go_buffer_type);
  GO_STORE(buffer->bytes.data, bytes.data);
  buffer->bytes.length = bytes.length;
  buffer->bytes.capacity = bytes.capacity;
  return buffer;
}

void rbmm_go_BufferGrow(rbmm_region *region, struct go_buffer *buffer,
                        intptr_t count) {
  rbmm_go_room_in_buffer(region, buffer, count);
  go_buffer_grow(buffer, count);
}

struct go_string rbmm_go_BufferString(rbmm_region *region,
                                      struct go_buffer *buffer) {
  if (!buffer || buffer->read >= buffer->bytes.length)
    return go_buffer_text(buffer);
  return copy_text(region,
                   (struct go_string){(char *)buffer->bytes.data + buffer->read,
                                      buffer->bytes.length - buffer->read});
}

struct go_written rbmm_go_BufferWriteString(rbmm_region *region,
                                            struct go_buffer *buffer,
                                            struct go_string text) {
  if (takes(buffer, text.length)) {
    buffer->last_read = 0;
    put_text(&buffer->bytes, text);
    return (struct go_written){.count = text.length};
  }
  rbmm_go_room_in_buffer(region, buffer, text.length);
  return go_buffer_string(buffer, text);
}

struct go_written rbmm_go_BufferWrite(rbmm_region *region,
                                      struct go_buffer *buffer,
                                      struct go_slice bytes) {
  return rbmm_go_BufferWriteString(region, buffer, text_in(bytes));
}

struct go_interface rbmm_go_BufferWriteByte(rbmm_region *region,
                                            struct go_buffer *buffer,
                                            uint8_t byte) {
  if (takes(buffer, 1)) {
    buffer->last_read = 0;
    ((uint8_t *)buffer->bytes.data)[buffer->bytes.length++] = byte;
    return (struct go_interface){0};
  }
  rbmm_go_room_in_buffer(region, buffer, 1);
  return go_buffer_byte(buffer, byte);
}

struct go_written rbmm_go_BufferWriteRune(rbmm_region *region,
                                          struct go_buffer *buffer,
                                          int32_t rune) {
  if ((uint32_t)rune < ASCII_END)
    return (struct go_written){
        1, rbmm_go_BufferWriteByte(region, buffer, (uint8_t)rune)};
  rbmm_go_room_in_buffer(region, buffer, UTF8_MAX);
  return go_buffer_rune(buffer, rune);
}
