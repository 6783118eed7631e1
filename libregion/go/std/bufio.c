/* Package bufio.
   SPDX-License-Identifier: MIT */
#include "library.h"

struct go_slice go_scanned(void *scanner) __asm__("bufio.Scanner.Bytes");

struct go_string rbmm_go_ScannerText(rbmm_region *region, void *scanner) {
  return copy_text(region, text_in(go_scanned(scanner)));
}
