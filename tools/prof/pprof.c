/* pprof's format: a gzipped protocol buffer. The fields' numbers are those of
   its profile.proto.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include <string.h>
#include <zlib.h>

#include "analysis/array.h"
#include "checked.h"
#include "packages/text.h"
#include "render.h"
#include "report.h"

enum { WIRE_NUMBER = 0, WIRE_BYTES = 2 };
enum {
  PROFILE_SAMPLE_TYPE = 1,
  PROFILE_SAMPLE,
  PROFILE_MAPPING,
  PROFILE_LOCATION,
  PROFILE_FUNCTION,
  PROFILE_STRING,
  PROFILE_DURATION = 10,
  PROFILE_COMMENT = 13,
  PROFILE_DEFAULT_SAMPLE_TYPE
};
enum { TYPE_NAME = 1, TYPE_UNIT };
enum { SAMPLE_LOCATION = 1, SAMPLE_VALUE, SAMPLE_LABEL };
enum { LABEL_KEY = 1, LABEL_STRING };
enum {
  MAPPING_ID = 1,
  MAPPING_FILE = 5,
  MAPPING_HAS_FUNCTIONS = 7,
  MAPPING_HAS_FILES,
  MAPPING_HAS_LINES
};
enum { LOCATION_ID = 1, LOCATION_MAPPING, LOCATION_LINE = 4 };
enum { LINE_FUNCTION = 1, LINE_NUMBER };
enum { FUNCTION_ID = 1, FUNCTION_NAME, FUNCTION_FILE = 4 };
enum { ONLY_MAPPING = 1 };

struct writer {
  struct bytes profile;
  struct index strings; /* each to its `struct numbered` */
  struct numbered {
    uint64_t number;
    struct numbered *previous;
  } * last;
};

static void put_varint(struct bytes *out, uint64_t value) {
  char bytes[10];
  size_t size = 0;
  for (; value >= 0x80; value >>= 7)
    bytes[size++] = (char)(value | 0x80);
  bytes[size++] = (char)value;
  append(out, (struct text){bytes, size});
}

/* pprof's numbers are signed. */
static void put_number(struct bytes *out, unsigned field, uint64_t value) {
  put_varint(out, field << 3 | WIRE_NUMBER);
  put_varint(out, value > INT64_MAX ? INT64_MAX : value);
}

static void put_bytes(struct bytes *out, unsigned field, struct text bytes) {
  put_varint(out, field << 3 | WIRE_BYTES);
  put_varint(out, bytes.size);
  append(out, bytes);
}

/* Frees MESSAGE. */
static void put_message(struct bytes *out, unsigned field,
                        struct bytes message) {
  put_bytes(out, field, (struct text){message.data, message.size});
  free(message.data);
}

static uint64_t intern(struct writer *writer, const char *string) {
  void **slot = index_slot(&writer->strings, string, strlen(string));
  if (!*slot) {
    struct numbered *last = writer->last;
    *slot = writer->last = array_new(1, sizeof *last);
    *writer->last = (struct numbered){last ? last->number + 1 : 0, last};
    put_bytes(&writer->profile, PROFILE_STRING, text_of(string));
  }
  return ((struct numbered *)*slot)->number;
}

static void put_sample_type(struct writer *writer, const char *name,
                            const char *unit) {
  struct bytes type = {0};
  put_number(&type, TYPE_NAME, intern(writer, name));
  put_number(&type, TYPE_UNIT, intern(writer, unit));
  put_message(&writer->profile, PROFILE_SAMPLE_TYPE, type);
}

/* It tells pprof not to look for symbols in the program. */
static void put_mapping(struct writer *writer, const char *program) {
  struct bytes mapping = {0};
  put_number(&mapping, MAPPING_ID, ONLY_MAPPING);
  put_number(&mapping, MAPPING_FILE, intern(writer, program));
  put_number(&mapping, MAPPING_HAS_FUNCTIONS, true);
  put_number(&mapping, MAPPING_HAS_FILES, true);
  put_number(&mapping, MAPPING_HAS_LINES, true);
  put_message(&writer->profile, PROFILE_MAPPING, mapping);
}

static uint64_t id_of(const struct place *place) { return place->number + 1; }

static void put_place(struct writer *writer, const struct place *place) {
  struct bytes function = {0}, line = {0}, location = {0};
  put_number(&function, FUNCTION_ID, id_of(place));
  put_number(&function, FUNCTION_NAME, intern(writer, place->function));
  put_number(&function, FUNCTION_FILE, intern(writer, place->file));
  put_message(&writer->profile, PROFILE_FUNCTION, function);
  put_number(&line, LINE_FUNCTION, id_of(place));
  put_number(&line, LINE_NUMBER, place->line);
  put_number(&location, LOCATION_ID, id_of(place));
  put_number(&location, LOCATION_MAPPING, ONLY_MAPPING);
  put_message(&location, LOCATION_LINE, line);
  put_message(&writer->profile, PROFILE_LOCATION, location);
}

static void put_label(struct writer *writer, struct bytes *sample,
                      const char *key, const char *value) {
  struct bytes label = {0};
  put_number(&label, LABEL_KEY, intern(writer, key));
  put_number(&label, LABEL_STRING, intern(writer, value));
  put_message(sample, SAMPLE_LABEL, label);
}

static void put_site(struct writer *writer, const struct site *site) {
  struct bytes sample = {0};
  put_number(&sample, SAMPLE_LOCATION, id_of(site->allocation));
  if (site->region->kind != PLACE_UNKNOWN)
    put_number(&sample, SAMPLE_LOCATION, id_of(site->region));
  put_number(&sample, SAMPLE_VALUE, site->count);
  put_number(&sample, SAMPLE_VALUE, site->bytes);
  put_number(&sample, SAMPLE_VALUE, site->peak_used);
  put_label(writer, &sample, "memory", site->in_region ? "region" : "global");
  if (!site->in_region)
    put_label(writer, &sample, "reason", verdict_of(site).reason);
  put_message(&writer->profile, PROFILE_SAMPLE, sample);
}

static struct bytes encode(const struct profile *profile) {
  struct writer writer = {0};
  intern(&writer, ""); /* must be the first */
  put_sample_type(&writer, "alloc_objects", "count");
  put_sample_type(&writer, "alloc_space", "bytes");
  put_sample_type(&writer, "peak_space", "bytes");
  put_number(&writer.profile, PROFILE_DEFAULT_SAMPLE_TYPE,
             intern(&writer, "alloc_space"));
  put_number(&writer.profile, PROFILE_DURATION, profile->duration);
  if (!profile->complete)
    put_number(&writer.profile, PROFILE_COMMENT, intern(&writer, TRUNCATED));
  put_mapping(&writer, profile->program);
  for (int i = 0; i < profile->place_count; i++)
    put_place(&writer, profile->places[i]);
  for (int i = 0; i < profile->global.count; i++)
    put_site(&writer, profile->global.items[i]);
  for (int i = 0; i < profile->regional.count; i++)
    put_site(&writer, profile->regional.items[i]);
  index_free(&writer.strings);
  while (writer.last) {
    struct numbered *previous = writer.last->previous;
    free(writer.last);
    writer.last = previous;
  }
  return writer.profile;
}

static void put_gzipped(FILE *out, struct bytes bytes) {
  enum { GZIP_WRAPPER = 16, MEMORY_LEVEL = 8, CHUNK = 1 << 14 };
  unsigned char chunk[CHUNK];
  z_stream stream = {.next_in = (unsigned char *)bytes.data};
  int status =
      deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED,
                   MAX_WBITS + GZIP_WRAPPER, MEMORY_LEVEL, Z_DEFAULT_STRATEGY);
  while (status == Z_OK) {
    size_t left = bytes.size - stream.total_in;
    stream.avail_in = left < CHUNK ? left : CHUNK;
    stream.next_out = chunk;
    stream.avail_out = CHUNK;
    status = deflate(&stream, left <= CHUNK ? Z_FINISH : Z_NO_FLUSH);
    fwrite(chunk, 1, CHUNK - stream.avail_out, out);
  }
  if (status != Z_STREAM_END)
    error(EXIT_FAILURE, 0, "cannot compress: %s", zError(status));
  deflateEnd(&stream);
}

void render_pprof(FILE *out, const struct profile *profile) {
  struct bytes encoded = encode(profile);
  put_gzipped(out, encoded);
  free(encoded.data);
}
