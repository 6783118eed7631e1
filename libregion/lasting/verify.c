/* Check mode for long-lived regions.
   SPDX-License-Identifier: MIT */
#include "check.h"
#include "lasting.h"

bool rbmm_lasting_checked;

void rbmm_CheckLasting(void) { rbmm_lasting_checked = true; }

/* A stopped thread may hold one of stdio's locks. */
static void spell_address(char *text, const void *address) {
  for (int i = 0; i < 12; i++)
    text[i] = "0123456789abcdef"[(uintptr_t)address >> (44 - 4 * i) & 15];
}

static _Noreturn void report(const struct lasting *region, const void *slot,
                             const void *value) {
  char text[] = " region bypassed its setter: the slot at 0x############ "
                "points outside it, at 0x############, which the collector "
                "would not keep";
  spell_address(strchr(text, '#'), slot);
  spell_address(strchr(text, '#'), value);
  rbmm_die(region->kind == LASTING_COMPACT ? "a write to a compact"
                                           : "a write to a collected",
           text);
}

void rbmm_lasting_verify(const struct lasting *region,
                         bool (*is_heap)(const void *address)) {
  if (!is_unscanned(region))
    return;
  for (const struct chunk *chunk = region->chunks; chunk; chunk = chunk->next) {
    const void *const *words = (const void *const *)chunk;
    for (size_t i = sizeof *chunk / WORD_BYTES; i < chunk->limit / WORD_BYTES;
         i++) {
      if (region->ops->precise && !(pointer_bits(chunk)[i / 64] >> i % 64 & 1))
        continue;
      const void *value = __atomic_load_n(&words[i], __ATOMIC_RELAXED);
      if (value && value != region && is_heap(value) &&
          !is_inside(region, value) &&
          rbmm_lasting_reference(region, &words[i]) != value)
        report(region, &words[i], value);
    }
  }
}

void rbmm_lasting_poison(struct lasting *region, const char *site) {
  uintptr_t poison = rbmm_check_poison(site);
  region->state = LASTING_FREED;
  atomic_signal_fence(memory_order_seq_cst);
  for (struct chunk *chunk = region->chunks; chunk; chunk = chunk->next)
    for (size_t i = sizeof *chunk / WORD_BYTES; i < chunk->limit / WORD_BYTES;
         i++)
      ((volatile uintptr_t *)chunk)[i] = poison;
}
