/* Floating-point numbers as text.
   SPDX-License-Identifier: MIT */
#include "library.h"

enum { FRACTION_BITS = 52, BIAS = 1023, MAX_PLACES = 15 };

__extension__ typedef unsigned __int128 wide;

struct go_slice go_append_float(struct go_slice bytes, double number,
                                uint8_t format, intptr_t precision,
                                intptr_t bits) __asm__("strconv.AppendFloat");

/* Sets *OUT to NUMBER's size times ten to the PLACES, with a tie rounded to
   even. Fails unless integers can do that exactly. */
static bool scale(double number, intptr_t places, uint64_t *out) {
  const uint64_t one = (uint64_t)1 << FRACTION_BITS;
  uint64_t bits = 0;
  number = __builtin_fabs(number);
  memcpy(&bits, &number, sizeof bits);
  int shift = BIAS + FRACTION_BITS - (int)(bits >> FRACTION_BITS);
  if (shift < 1 || shift > 127 || places < 0 || places > MAX_PLACES)
    return false;
  wide product = bits % one + one;
  while (places--)
    product *= 10;
  wide below_half = ((wide)1 << (shift - 1)) - 1;
  product = (product + below_half + (product >> shift & 1)) >> shift;
  *out = (uint64_t)product;
  return product == *out;
}

/* libgo does a fixed number of places in arbitrary precision, slowly. */
struct go_string rbmm_go_spell_float(char scratch[FLOAT_SCRATCH], double number,
                                     uint8_t format, intptr_t precision,
                                     intptr_t bits) {
  uint64_t scaled = 0;
  if (format != 'f' || bits != 64 || !scale(number, precision, &scaled))
    return text_in(go_append_float((struct go_slice){scratch, 0, FLOAT_SCRATCH},
                                   number, format, precision, bits));
  char *end = scratch + FLOAT_SCRATCH, *start = end;
  for (; end - start < precision; scaled /= 10)
    *--start = (char)('0' + scaled % 10);
  if (precision)
    *--start = '.';
  start = put_digits(start, scaled, 10);
  if (number < 0)
    *--start = '-';
  return (struct go_string){start, end - start};
}
