/* libregion's back end for the Boehm collector, in one thread. */
#include "gc.h"

#include <errno.h>
#include <sys/wait.h>
#include <unistd.h>

#include "stats.h"

struct node *make_list(rbmm_region *first, rbmm_region *second, size_t count,
                       size_t size) {
  struct node *list = NULL;
  for (size_t i = 1; i <= count; i++) {
    struct node *node = rbmm_gc_AllocFromRegion(i % 2 ? first : second, size);
    *node = (struct node){list, i};
    list = node;
  }
  return list;
}

bool is_intact(const struct node *list, size_t count) {
  for (; list && list->number == count; list = list->next)
    count--;
  return !list && count == 0;
}

void collect_and_reuse(void) {
  GC_gcollect();
  rbmm_region region;
  create(&region, NULL);
  for (int i = 0; i < 30000; i++) {
    size_t size = i % 3 * 16 + 15;
    memset(rbmm_gc_AllocFromRegion(&region, size), 0xee, size);
    memset(rbmm_gc_AllocFromRegion(GLOBAL, size), 0xee, size);
  }
  rbmm_RemoveRegion(&region);
}

static void add_size(void *object, size_t size, void *sum) {
  (void)object;
  *(size_t *)sum += size;
}

size_t live_bytes(void) {
  size_t sum = 0;
  GC_gcollect();
  GC_alloc_lock();
  GC_enumerate_reachable_objects_inner(add_size, &sum);
  GC_alloc_unlock();
  return sum;
}

static bool is_zero(const char *bytes, size_t size) {
  return size == 0 || (!bytes[0] && memcmp(bytes, bytes + 1, size - 1) == 0);
}

static const char *const modes[] = {NULL, "some.c:7"};

TEST(a_class_has_a_spare_byte_and_a_cursor) {
  for (size_t size = 0; size < RBMM_C_MAX_SMALL; size++) {
    assert_in_range(rbmm_c_class_size(rbmm_gc_class(size)), size + 1,
                    RBMM_C_MAX_SMALL);
    assert_int_not_equal(rbmm_gc_class(size), RBMM_GC_NO_CLASS);
  }
  assert_int_equal(rbmm_gc_class(RBMM_C_MAX_SMALL), RBMM_GC_NO_CLASS);
}

static void check_every_size(rbmm_region *region) {
  enum { SIZES = 2200 };
  unsigned char *blocks[SIZES];
  for (size_t size = 0; size < SIZES; size++) {
    blocks[size] = rbmm_gc_Zeroed(region, size);
    size_t usable = rbmm_gc_UsableSize(blocks[size]);
    assert_true((uintptr_t)blocks[size] % 16 == 0 && usable >= size);
    assert_true(is_zero((char *)blocks[size], usable));
    memset(blocks[size], (int)size, usable);
  }
  for (size_t size = 1; size < SIZES; size++)
    assert_true(blocks[size][0] == size % 256 &&
                memcmp(blocks[size], blocks[size] + 1, size - 1) == 0);
  rbmm_RemoveRegion(region);
}

TEST(blocks_of_every_size_are_zero_aligned_and_apart) {
  for (int round = 0; round < 6; round++) {
    rbmm_region region;
    create(&region, modes[round % 3 / 2]);
    check_every_size(&region);
  }
  check_every_size(GLOBAL);
}

static void use_a_region(size_t count, size_t size) {
  rbmm_region region;
  create(&region, NULL);
  assert_true(is_intact(make_list(&region, &region, count, size), count));
  rbmm_RemoveRegion(&region);
}

TEST(a_steady_state_never_collects) {
  const size_t shapes[][2] = {{3, 16}, {300000, 16}, {10000, 700}, {9, 5000}};
  for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
    for (int round = 0; round < 6; round++)
      use_a_region(shapes[i][0], shapes[i][1]);
    GC_word before = GC_get_gc_no();
    uint64_t global = rbmm_stats.allocations[false];
    for (int round = 0; round < 20; round++)
      use_a_region(shapes[i][0], shapes[i][1]);
    assert_int_equal(GC_get_gc_no(), before);
    assert_int_equal(rbmm_stats.allocations[false], global);
  }
}

TEST(region_and_collected_objects_keep_each_other_alive) {
  for (int i = 0; i < 4; i++) {
    rbmm_region region;
    create(&region, modes[i % 2]);
    struct node *list = make_list(&region, GLOBAL, 2000, i < 2 ? 16 : 1500);
    collect_and_reuse();
    collect_and_reuse();
    assert_true(is_intact(list, 2000));
    rbmm_RemoveRegion(&region);
  }
}

TEST(a_pointer_just_past_an_object_keeps_it_alive) {
  enum { COUNT = 500, SIZE = 32 };
  char *ends[COUNT];
  rbmm_region region;
  create(&region, NULL);
  for (int i = 0; i < COUNT; i++) {
    ends[i] = rbmm_gc_AllocFromRegion(&region, SIZE) + SIZE;
    rbmm_gc_AllocFromRegion(&region, SIZE);
  }
  collect_and_reuse();
  for (int i = 0; i < COUNT; i++)
    assert_true(is_zero(ends[i] - SIZE, SIZE));
  rbmm_RemoveRegion(&region);
}

TEST(a_collection_leaves_a_cursor_its_page) {
  rbmm_region region;
  create(&region, NULL);
  rbmm_gc_AllocFromRegion(&region, 16);
  collect_and_reuse();
  struct node *list = make_list(&region, &region, 200, 16);
  collect_and_reuse();
  assert_true(is_intact(list, 200));
  rbmm_RemoveRegion(&region);
}

TEST(a_collection_takes_cached_pages_and_dissolves_regions) {
  size_t before = live_bytes();
  int64_t held = rbmm_stats.page_bytes;
  rbmm_region region;
  create(&region, NULL);
  for (int i = 0; i < 3000; i++)
    rbmm_gc_AllocFromRegion(&region, 1000);
  rbmm_RemoveRegion(&region);
  rbmm_gc_AllocFromRegion(&region, 16);
  uint64_t dissolved = rbmm_stats.dissolved, count = rbmm_stats.collections();
  assert_true(live_bytes() < before + MEGABYTE);
  assert_int_equal(rbmm_stats.collections(), count + 1);
  rbmm_RemoveRegion(&region);
  assert_int_equal(rbmm_stats.dissolved, dissolved + 1);
  assert_int_equal(rbmm_stats.page_bytes, held);
}

/* Each dead node points at all the later ones, and shares a page with KEPT. */
static NOINLINE void pass_through_queue(rbmm_region *region, size_t size,
                                        bool frees, void *volatile *kept) {
  *kept = rbmm_gc_AllocFromRegion(region, size);
  struct node *head = rbmm_gc_AllocFromRegion(region, size), *tail = head;
  for (size_t i = 0; i < 100 * MEGABYTE / size; i++) {
    tail = tail->next = rbmm_gc_AllocFromRegion(region, size);
    struct node *old = head;
    head = i < 100 ? head : head->next;
    if (frees && old != head)
      rbmm_gc_Free(old);
  }
  kept[1] = head;
}

TEST(a_queue_in_one_region_stays_small) {
  for (int i = 0; i < 6; i++) {
    void *volatile kept[2];
    size_t before = live_bytes();
    rbmm_region region;
    create(&region, modes[i / 4]);
    pass_through_queue(&region, i % 2 ? 200 : 3000, i >= 2, kept);
    assert_in_range(live_bytes(), 0, before + 8 * MEGABYTE);
    assert_true(!region.site || rbmm_stats.page_bytes <= 16 * MEGABYTE);
    rbmm_RemoveRegion(&region);
  }
}

static NOINLINE void jump_out(jmp_buf target, const char *site) {
  rbmm_region region;
  create(&region, site);
  make_list(&region, GLOBAL, 4, 600);
  longjmp(target, 1);
}

static void skip_region(const char *site) {
  jmp_buf target;
  if (!setjmp(target))
    jump_out(target, site);
}

TEST(regions_that_longjmp_skips_are_garbage) {
  for (int mode = 0; mode < 2; mode++) {
    size_t before = live_bytes();
    for (int i = 0; i < 20000; i++)
      skip_region(modes[mode]);
    GC_gcollect(); /* this runs the finalizers, and the next frees the bodies */
    GC_gcollect();
    assert_true(live_bytes() < before + 2 * MEGABYTE);
    uint64_t regional = rbmm_stats.allocations[true];
    skip_region(modes[mode]);
    assert_int_equal(rbmm_stats.allocations[true], regional + 2);
  }
}

static size_t live_at_depth(int depth) {
  rbmm_region region;
  create(&region, NULL);
  struct node *list = make_list(&region, &region, 2, 16 + depth % 5 * 16);
  size_t live = depth ? live_at_depth(depth - 1) : live_bytes();
  assert_true(is_intact(list, 2));
  rbmm_RemoveRegion(&region);
  return live;
}

TEST(a_region_at_each_level_of_a_recursion_costs_little) {
  size_t before = live_bytes();
  assert_in_range(live_at_depth(20000), 0, before + 24 * MEGABYTE);
}

TEST(impossible_requests_fail_as_mallocs_do) {
  const size_t sizes[] = {SIZE_MAX, SIZE_MAX - 16, PTRDIFF_MAX, 1ULL << 50};
  for (size_t i = 0; i < 3 * sizeof sizes / sizeof *sizes; i++) {
    rbmm_region own, *region = i % 3 == 2 ? GLOBAL : &own;
    create(&own, modes[i % 3 % 2]);
    size_t size = sizes[i / 3];
    char *text = rbmm_gc_Strdup(region, "kept");
    void *aligned = text;
#define ASSERT_NO_MEMORY(call)                                                 \
  assert_true((errno = 0, !(call)) && errno == ENOMEM)
    ASSERT_NO_MEMORY(rbmm_gc_AllocFromRegion(region, size));
    ASSERT_NO_MEMORY(rbmm_gc_Atomic(region, size));
    ASSERT_NO_MEMORY(rbmm_gc_Calloc(region, size, 1 << 14));
    ASSERT_NO_MEMORY(rbmm_gc_AlignedAlloc(region, 64, size));
    ASSERT_NO_MEMORY(rbmm_gc_Realloc(region, text, size));
    ASSERT_NO_MEMORY(rbmm_gc_Reallocarray(region, text, size, 1 << 14));
    assert_int_equal(rbmm_gc_PosixMemalign(region, &aligned, 64, size), ENOMEM);
    assert_int_equal(rbmm_gc_PosixMemalign(region, &aligned, 24, 1), EINVAL);
    assert_string_equal(aligned, "kept");
    rbmm_RemoveRegion(&own);
  }
}

TEST(aligned_blocks_can_be_resized_and_freed) {
  for (size_t alignment = 8; alignment <= 65536; alignment *= 2) {
    void *block = NULL;
    assert_int_equal(rbmm_gc_PosixMemalign(GLOBAL, &block, alignment, 100), 0);
    assert_true((uintptr_t)block % alignment == 0);
    assert_true(rbmm_gc_UsableSize(block) >= 100);
    memcpy(block, "text", sizeof "text");
    GC_gcollect();
    block = rbmm_gc_Realloc(GLOBAL, block, 3 * alignment);
    assert_string_equal(block, "text");
    rbmm_gc_Free(block);
    rbmm_gc_Free(rbmm_gc_AlignedAlloc(GLOBAL, alignment, 0));
  }
}

static void grow_and_shrink(rbmm_region *region, char *block) {
  enum { MOST = 300000 };
  int moves = 0;
  for (size_t size = 1; size <= MOST; size++) {
    char *old = block;
    block = rbmm_gc_Realloc(region, block, size);
    block[size - 1] = (char)size;
    moves += block != old;
  }
  assert_true(moves < 60 || !GC_base(block));
  for (size_t size = MOST; size; size /= 3) {
    block = rbmm_gc_Realloc(region, block, size);
    for (size_t i = 0; i < size; i++)
      assert_true(block[i] == (char)(i + 1));
  }
  assert_true(rbmm_gc_UsableSize(block) < 4096);
  assert_null(rbmm_gc_Realloc(region, block, 0));
}

TEST(realloc_keeps_the_contents_and_errno) {
  errno = EDOM;
  for (int mode = 0; mode < 2; mode++) {
    rbmm_region region;
    create(&region, modes[mode]);
    grow_and_shrink(&region, NULL);
    grow_and_shrink(&region, rbmm_gc_Strndup(GLOBAL, "text", 1));
    rbmm_RemoveRegion(&region);
  }
  assert_int_equal(errno, EDOM);
  grow_and_shrink(GLOBAL, malloc(1));
}

TEST(realloc_leaves_a_block_with_its_owner) {
  rbmm_region region;
  create(&region, NULL);
  uint64_t regional = rbmm_stats.allocations[true];
  void *block = rbmm_gc_Realloc(&region, malloc(8), 500);
  assert_null(GC_base(block));
  rbmm_gc_Free(block);
  block = rbmm_gc_ReallocZeroed(&region, GC_malloc_atomic(8), 500);
  assert_int_equal(GC_get_kind_and_size(block, NULL), GC_I_PTRFREE);
  rbmm_gc_Realloc(&region, GC_malloc(8), 500);
  assert_int_equal(rbmm_stats.allocations[true], regional);
}

TEST(the_collectors_realloc_zeroes_what_it_adds) {
  rbmm_region region;
  create(&region, NULL);
  for (size_t size = 20; size < 20000; size *= 3) {
    char *block = memset(rbmm_gc_Zeroed(&region, size), 1, size);
    block = rbmm_gc_ReallocZeroed(&region, block, size - 3);
    block = rbmm_gc_ReallocZeroed(&region, block, 2 * size);
    assert_true(block[size - 4] && is_zero(block + size - 3, size + 3));
  }
  rbmm_RemoveRegion(&region);
}

TEST(removal_leaves_alone_a_large_object_that_was_freed) {
  rbmm_region region, other;
  create(&region, NULL);
  create(&other, NULL);
  rbmm_gc_Free(rbmm_gc_AllocFromRegion(&region, 9000));
  struct node *list = make_list(&other, &other, 5, 9000);
  rbmm_RemoveRegion(&region);
  use_a_region(9, 9000);
  assert_true(is_intact(list, 5));
  rbmm_RemoveRegion(&other);
}

/* Runs in a child, whose errors go to the pipe. */
static void misuse(size_t size, bool frees) {
  rbmm_region region;
  create(&region, "some.c:7");
  char *block = rbmm_gc_AllocFromRegion(&region, size);
  GC_gcollect();
  rbmm_RemoveRegion(&region);
  use_a_region(100, size);
  if (frees)
    rbmm_gc_Free(block);
  _exit(frees ? 0 : *(volatile char *)block);
}

static void check_mode_names_the_site(void) {
  for (int i = 0; i < 4; i++) {
    int ends[2], status = 0;
    char message[200] = "";
    pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child == 0 && dup2(ends[1], STDERR_FILENO) >= 0)
      misuse(i % 2 ? 16 : 100000, i / 2);
    if (child < 0 || waitpid(child, &status, 0) != child ||
        !WIFSIGNALED(status) ||
        read(ends[0], message, sizeof message - 1) < 0 ||
        !strstr(message, "region created at some.c:7"))
      rbmm_die("check mode missed a use of removed memory: ", message);
    close(ends[0]);
    close(ends[1]);
  }
}

int main(void) {
  rbmm_gc_Start();
  check_mode_names_the_site(); /* before cmocka takes SIGSEGV */
  rbmm_stats.on = rbmm_stats.counting = true;
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_class_has_a_spare_byte_and_a_cursor),
      cmocka_unit_test(blocks_of_every_size_are_zero_aligned_and_apart),
      cmocka_unit_test(a_steady_state_never_collects),
      cmocka_unit_test(region_and_collected_objects_keep_each_other_alive),
      cmocka_unit_test(a_pointer_just_past_an_object_keeps_it_alive),
      cmocka_unit_test(a_collection_leaves_a_cursor_its_page),
      cmocka_unit_test(a_collection_takes_cached_pages_and_dissolves_regions),
      cmocka_unit_test(a_queue_in_one_region_stays_small),
      cmocka_unit_test(regions_that_longjmp_skips_are_garbage),
      cmocka_unit_test(a_region_at_each_level_of_a_recursion_costs_little),
      cmocka_unit_test(impossible_requests_fail_as_mallocs_do),
      cmocka_unit_test(aligned_blocks_can_be_resized_and_freed),
      cmocka_unit_test(realloc_keeps_the_contents_and_errno),
      cmocka_unit_test(realloc_leaves_a_block_with_its_owner),
      cmocka_unit_test(the_collectors_realloc_zeroes_what_it_adds),
      cmocka_unit_test(removal_leaves_alone_a_large_object_that_was_freed),
  };
  int failed = cmocka_run_group_tests(tests, NULL, NULL);
  rbmm_stats.on = rbmm_stats.counting = false;
  return failed + run_thread_tests();
}
