/* libregion's operations, with the malloc back end. The statistics show what
   memory a region holds. */
#include "unit.h"

#include <errno.h>
#include <pthread.h>

#include "stats.h"
#include "stress.h"

/* The sanitizers must refuse impossible sizes as malloc does. */
const char *__asan_default_options(void) { // NOLINT
  return "allocator_may_return_null=1";
}
const char *__tsan_default_options(void) { // NOLINT
  return "allocator_may_return_null=1:halt_on_error=1";
}

static int64_t held(void) { return rbmm_stats.page_bytes; }

enum { MEGABYTE = 1 << 20 };

/* Removed regions leave this much with the thread at most. */
enum { KEPT = MEGABYTE / 2 };

static void fill(rbmm_region *region, size_t size, size_t total) {
  for (size_t done = 0; done < total; done += size)
    memset(rbmm_AllocFromRegion(region, size), 0x5a, size);
}

TEST(an_unused_region_takes_nothing) {
  int64_t before = held();
  rbmm_region region;
  rbmm_CreateRegion(&region);
  assert_ptr_equal(region.body, RBMM_EMPTY);
  rbmm_ResetRegion(&region);
  rbmm_RemoveRegion(&region);
  assert_int_equal(held(), before);
}

TEST(blocks_of_every_size_are_aligned_and_apart) {
  enum { SIZES = 1200 };
  unsigned char *blocks[SIZES];
  rbmm_region region;
  rbmm_CreateRegion(&region);
  for (size_t size = 0; size < SIZES; size++) {
    blocks[size] = rbmm_AllocFromRegion(&region, size);
    assert_true(blocks[size] && (uintptr_t)blocks[size] % 16 == 0);
    memset(blocks[size], (int)size, size);
  }
  assert_ptr_not_equal(blocks[0], blocks[1]);
  for (size_t size = 0; size < SIZES; size++)
    for (size_t i = 0; i < size; i++)
      assert_int_equal(blocks[size][i], size % 256);
  rbmm_RemoveRegion(&region);
}

TEST(removal_frees_pages_and_large_objects_and_may_repeat) {
  rbmm_region region;
  rbmm_CreateRegion(&region);
  for (int round = 0; round < 2; round++) {
    fill(&region, 48, (size_t)4 * MEGABYTE);
    fill(&region, 50000, (size_t)4 * MEGABYTE);
    assert_true(held() >= (int64_t)8 * MEGABYTE);
    rbmm_RemoveRegion(&region);
    rbmm_RemoveRegion(&region);
    assert_true(held() <= KEPT);
  }
}

TEST(protection_counts_put_off_removal) {
  rbmm_region region;
  rbmm_CreateRegion(&region);
  fill(&region, 64, (size_t)2 * MEGABYTE);
  rbmm_IncrProtection(&region);
  rbmm_IncrProtection(&region);
  rbmm_DecrProtection(&region);
  rbmm_RemoveRegion(&region);
  rbmm_ResetRegion(&region);
  assert_true(held() >= (int64_t)2 * MEGABYTE);
  rbmm_DecrProtection(&region);
  rbmm_RemoveRegion(&region);
  assert_true(held() <= KEPT);
}

TEST(a_reset_region_reuses_its_page_and_calloc_clears_it) {
  rbmm_region region;
  rbmm_CreateRegion(&region);
  char *first = memset(rbmm_AllocFromRegion(&region, 80), 1, 80);
  rbmm_ResetRegion(&region);
  const char zeros[80] = {0};
  assert_ptr_equal(rbmm_Calloc(&region, 8, 10), first);
  assert_memory_equal(first, zeros, sizeof zeros);
  rbmm_RemoveRegion(&region);
}

TEST(freed_blocks_are_reused_and_empty_pages_released) {
  enum { COUNT = 100000, SIZE = 32 };
  void **blocks = calloc(COUNT, sizeof *blocks);
  rbmm_region region;
  rbmm_CreateRegion(&region);
  for (int i = 0; i < COUNT; i++)
    blocks[i] = rbmm_AllocFromRegion(&region, SIZE);
  int64_t full = held();
  for (int i = 0; i < COUNT; i += 2)
    rbmm_Free(blocks[i]);
  for (int i = 0; i < COUNT; i += 2)
    blocks[i] = rbmm_AllocFromRegion(&region, SIZE);
  assert_int_equal(held(), full);
  for (int i = 0; i < COUNT; i++)
    rbmm_Free(blocks[i]);
  assert_true(held() <= KEPT);
  rbmm_RemoveRegion(&region);
  free(blocks);
}

TEST(realloc_keeps_contents_between_all_kinds_of_block) {
  const size_t sizes[] = {9, 12, 700, 5000, 900000, 2000, 100, 9};
  rbmm_region region;
  rbmm_CreateRegion(&region);
  char *blocks[] = {rbmm_Strdup(&region, "contents"), strdup("contents"),
                    rbmm_Strndup(&rbmm_GlobalRegion, "contents and more", 8)};
  for (size_t b = 0; b < sizeof blocks / sizeof *blocks; b++) {
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
      blocks[b] = rbmm_Realloc(&region, blocks[b], sizes[i]);
      assert_string_equal(blocks[b], "contents");
      memset(blocks[b] + 9, 1, sizes[i] - 9);
    }
    assert_null(rbmm_Realloc(&region, blocks[b], 0));
  }
  rbmm_Free(NULL);
  rbmm_RemoveRegion(&region);
}

static void expect_no_memory(const void *result) {
  assert_null(result);
  assert_int_equal(errno, ENOMEM);
  errno = 0;
}

TEST(impossible_sizes_fail_and_lose_nothing) {
  rbmm_region region;
  rbmm_CreateRegion(&region);
  char *small = rbmm_Strdup(&region, "small");
  char *large = memcpy(rbmm_AllocFromRegion(&region, 5000), "large", 6);
  errno = 0;
  expect_no_memory(rbmm_AllocFromRegion(&region, SIZE_MAX));
  expect_no_memory(rbmm_AllocFromRegion(&region, SIZE_MAX / 4));
  expect_no_memory(rbmm_Calloc(&region, SIZE_MAX / 2, 4));
  expect_no_memory(rbmm_Realloc(&region, small, SIZE_MAX - 8));
  expect_no_memory(rbmm_Realloc(&region, large, SIZE_MAX - 8));
  assert_string_equal(small, "small");
  assert_string_equal(large, "large");
  rbmm_Free(large);
  rbmm_RemoveRegion(&region);
}

TEST(the_global_region_is_malloc) {
  uint64_t before = rbmm_stats.allocations[false];
  void *block = rbmm_AllocFromRegion(&rbmm_GlobalRegion, 24);
  rbmm_IncrProtection(&rbmm_GlobalRegion);
  rbmm_DecrProtection(&rbmm_GlobalRegion);
  rbmm_IncrThreadCnt(&rbmm_GlobalRegion);
  rbmm_DecrThreadCnt(&rbmm_GlobalRegion);
  rbmm_RemoveRegion(&rbmm_GlobalRegion);
  assert_int_equal(rbmm_stats.allocations[false], before + 1);
  free(block);
}

TEST(only_inferred_regions_fall_back_to_malloc) {
  enum { COUNT = 200 };
  rbmm_region regions[COUNT];
  void *blocks[COUNT];
  for (uint32_t flags = 0; flags <= RBMM_INFERRED; flags++) {
    uint64_t before = rbmm_stats.allocations[false];
    for (int i = 0; i < COUNT; i++) {
      rbmm_CreateInferredRegion(&regions[i], flags, NULL);
      blocks[i] = rbmm_AllocFromRegion(&regions[i], 16);
    }
    assert_int_equal(rbmm_stats.allocations[false] > before, flags);
    for (int i = 0; i < COUNT; i++) {
      rbmm_Free(blocks[i]);
      rbmm_RemoveRegion(&regions[i]);
    }
  }
}

static void *use_and_leave(void *region) {
  fill(region, 100, MEGABYTE);
  rbmm_RemoveRegion(region);
  rbmm_DecrThreadCnt(region);
  return NULL;
}

TEST(the_last_thread_reclaims_a_shared_region) {
  enum { THREADS = 4 };
  pthread_t threads[THREADS];
  rbmm_region *region = rbmm_CreateSharedRegion(NULL);
  char *text = rbmm_Strdup(region, "still here");
  for (int i = 0; i < THREADS; i++) {
    rbmm_IncrThreadCnt(region);
    assert_int_equal(pthread_create(&threads[i], NULL, use_and_leave, region),
                     0);
  }
  for (int i = 0; i < THREADS; i++)
    pthread_join(threads[i], NULL);
  assert_true(held() >= (int64_t)THREADS * MEGABYTE);
  assert_string_equal(text, "still here");
  rbmm_DecrThreadCnt(region);
  assert_true(held() <= KEPT);
}

/* Threads give up their pages as they exit. */
TEST(threads_under_stress_corrupt_and_keep_nothing) {
  const char *seed = getenv("STRESS_SEED");
  int64_t before = held();
  assert_int_equal(stress(seed ? strtoul(seed, NULL, 10) : 1, 8, 30000), 0);
  assert_true(held() <= before);
}

int main(void) {
  rbmm_stats.on = rbmm_stats.counting = true;
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_unused_region_takes_nothing),
      cmocka_unit_test(blocks_of_every_size_are_aligned_and_apart),
      cmocka_unit_test(removal_frees_pages_and_large_objects_and_may_repeat),
      cmocka_unit_test(protection_counts_put_off_removal),
      cmocka_unit_test(a_reset_region_reuses_its_page_and_calloc_clears_it),
      cmocka_unit_test(freed_blocks_are_reused_and_empty_pages_released),
      cmocka_unit_test(realloc_keeps_contents_between_all_kinds_of_block),
      cmocka_unit_test(impossible_sizes_fail_and_lose_nothing),
      cmocka_unit_test(the_global_region_is_malloc),
      cmocka_unit_test(only_inferred_regions_fall_back_to_malloc),
      cmocka_unit_test(the_last_thread_reclaims_a_shared_region),
      cmocka_unit_test(threads_under_stress_corrupt_and_keep_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
