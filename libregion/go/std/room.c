/* Growing a slice of bytes, a strings.Builder or a bytes.Buffer in a region.
   SPDX-License-Identifier: MIT */
#include "library.h"

enum { FIRST_BUFFER = 64 };

static bool lacks_room(const struct go_slice *bytes, intptr_t count) {
  return count > room_in(bytes) && count <= MAX_TEXT &&
         bytes->capacity <= MAX_TEXT;
}

static bool must_grow(const struct go_builder *builder, intptr_t count) {
  return builder && (!builder->self || builder->self == builder) &&
         lacks_room(&builder->bytes, count);
}

/* Moves all but the first SKIPPED bytes. Fails if the region has no room. */
static bool move(rbmm_region *region, struct go_slice *bytes, intptr_t skipped,
                 intptr_t capacity) {
  void *data = allocate(region, NULL, (size_t)capacity);
  if (!data)
    return false;
  bytes->length -= skipped;
  if (bytes->data)
    memcpy(data, (char *)bytes->data + skipped, (size_t)bytes->length);
  GO_STORE(bytes->data, data);
  bytes->capacity = capacity;
  return true;
}

struct go_slice rbmm_go_room_to_append(rbmm_region *region,
                                       struct go_slice bytes, intptr_t count) {
  static const struct go_type byte_type = GO_TYPE(1, 0, NULL, GO_KIND_UINT8);
  if (count <= room_in(&bytes))
    return bytes;
  struct go_slice grown =
      rbmm_go_GrowSlice(region, &byte_type, bytes.data, bytes.length,
                        bytes.capacity, bytes.length + count);
  grown.length = bytes.length;
  return grown;
}

void rbmm_go_room_to_build(rbmm_region *region, struct go_builder *builder,
                           intptr_t count) {
  if (!must_grow(builder, count))
    return;
  struct go_slice grown = rbmm_go_room_to_append(region, builder->bytes, count);
  GO_STORE(builder->bytes.data, grown.data);
  builder->bytes.capacity = grown.capacity;
}

void rbmm_go_room_to_grow(rbmm_region *region, struct go_builder *builder,
                          intptr_t count) {
  if (must_grow(builder, count))
    move(region, &builder->bytes, 0, 2 * builder->bytes.capacity + count);
}

/* A buffer first tries to reuse the space of what has been read. */
void rbmm_go_room_in_buffer(rbmm_region *region, struct go_buffer *buffer,
                            intptr_t count) {
  if (!buffer || !lacks_room(&buffer->bytes, count))
    return;
  intptr_t unread = buffer->bytes.length - buffer->read;
  intptr_t capacity = buffer->bytes.capacity;
  if (unread ? unread + count <= capacity / 2 : count <= capacity)
    return;
  bool first = !buffer->bytes.data && count <= FIRST_BUFFER;
  if (!move(region, &buffer->bytes, buffer->read,
            first ? FIRST_BUFFER : 2 * capacity + count))
    return;
  if (!unread && buffer->read)
    buffer->last_read = 0;
  buffer->read = 0;
}
