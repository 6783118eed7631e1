/* Finding Go packages, reading their files, and their escape tags. */
#include "unit.h"

#include <elf.h>
#include <ftw.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "models/go-library.h"
#include "packages/scan.h"
#include "packages/search.h"
#include "packages/sections.h"
#include "packages/tags.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define HEADING "v3;\npackage p\npkgpath p\n"

static struct text view(struct bytes bytes) {
  return (struct text){bytes.data, bytes.size};
}

__attribute__((format(printf, 2, 3))) static void
append_format(struct bytes *bytes, const char *format, ...) {
  char buffer[512];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(buffer, sizeof buffer, format, arguments);
  va_end(arguments);
  append_string(bytes, buffer);
}

static void write_file(const char *path, struct text contents) {
  for (const char *at = strchr(path, '/'); at; at = strchr(at + 1, '/')) {
    char *parent = strndup(path, at - path);
    mkdir(parent, 0777);
    free(parent);
  }
  FILE *file = fopen(path, "w");
  assert_non_null(file);
  assert_int_equal(fwrite(contents.at, 1, contents.size, file), contents.size);
  assert_int_equal(fclose(file), 0);
}

static void write_package(const char *path) {
  write_file(path, text_of(HEADING));
}

static void write_and_free(const char *path, struct bytes contents) {
  write_file(path, view(contents));
  free(contents.data);
}

/* Scanning */

static void expect_imports(const char *source, const char *wanted) {
  struct import_paths paths = {0};
  scan_imports(text_of(source), &paths);
  struct bytes found = {0};
  for (int i = 0; i < paths.count; i++)
    append_format(&found, "%s%s", i ? " " : "", paths.items[i]);
  assert_string_equal(found.data ? found.data : "", wanted);
  free(found.data);
  import_paths_free(&paths);
}

static const char busy_source[] =
    "\xef\xbb\xbf// import \"no\"\r\n/* import \"no\" */package/**/p\r\n"
    "import(\"a\";. \"b\"\n_ `c/d` // \"no\"\n\xc3\xa9\"e\")\n"
    "import ()\nimport x \"a\"; import\"\\x66\\147\\u00e9\\U00010400\"\n"
    "var s = `\nimport \"no\"`";

TEST(scanning_finds_every_form_of_import) {
  expect_imports(busy_source, "a b c/d e fg\xc3\xa9\xf0\x90\x90\x80");
  expect_imports("package p; import `a\rb`", "ab");
}

TEST(scanning_stops_at_anything_else) {
  expect_imports("", "");
  expect_imports("import \"a\"", "");
  expect_imports("package p; imports \"a\"", "");
  expect_imports("package p; import (\"a\"; \"b", "a");
  expect_imports("package p; import \"a\" /* import \"b\"", "a");
  expect_imports("package p; import \"a\\x00b\"", "");
}

/* Searching */

static const char *const directories[] = {"one", "two/", "lib"};

static struct import_search search_from(const char *relative_path) {
  return (struct import_search){.directories = directories,
                                .directory_count = COUNT(directories),
                                .relative_path = relative_path,
                                .version = "12",
                                .machine = "m"};
}

static void expect_file(const char *relative_path, const char *path,
                        const char *wanted) {
  struct import_search search = search_from(relative_path);
  char *file = find_package(&search, path);
  assert_string_equal(file ? file : "none", wanted);
  free(file);
}

static void expect_order(const char *path, const char *const *files,
                         size_t count) {
  expect_file(NULL, path, "none");
  while (count--) {
    write_package(files[count]);
    expect_file(NULL, path, files[count]);
  }
}

TEST(search_tries_every_suffix_before_the_next_directory) {
  const char *files[] = {"one/a/b",      "one/a/b.gox", "one/a/libb.so",
                         "one/a/libb.a", "one/a/b.o",   "two/a/b",
                         "lib/a/b.gox",  "a/b"};
  expect_order("a/b", files, COUNT(files));
}

TEST(search_passes_over_a_directory_but_not_a_bad_file) {
  write_package("one/c/inner.gox");
  write_package("two/c.gox");
  expect_file(NULL, "c", "two/c.gox");
  write_file("one/c.o", text_of("junk"));
  expect_file(NULL, "c", "one/c.o");
}

TEST(search_accepts_a_versioned_file_only_without_a_rival) {
  const char *files[] = {"lib/go/12/d.o", "lib/go/12/m/d.gox"};
  expect_order("d", files, COUNT(files));
  write_file("d", text_of("a program"));
  assert_int_equal(link("lib/go/12/d.o", "lib/d.o"), 0);
  expect_file(NULL, "d", "lib/go/12/d.o");
  write_package("one/d.gox");
  expect_file(NULL, "d", "none");
}

TEST(search_resolves_relative_paths) {
  const char *files[] = {"e.o", "one/e.o", "one/x/y/e.o", "two/x/e.o",
                         "two/x/y.o"};
  for (size_t i = 0; i < COUNT(files); i++)
    write_package(files[i]);
  expect_file(NULL, "./e", "./e.o");
  expect_file("", "./e", "./e.o");
  expect_file("x/y", "./e", "one/x/y/./e.o");
  expect_file("x/absent", "../e", "two/x/e.o");
  expect_file("x", "../e", "one/x/../e.o");
  expect_file("x/y", ".", "two/x/y.o");
}

/* Sections */

static struct bytes make_object(const char *exports, const char *summaries) {
  static const char names[] = "\0.go_export\0" SUMMARY_SECTION;
  struct text parts[] = {
      {names, sizeof names}, text_of(exports), text_of(summaries)};
  Elf64_Shdr sections[] = {
      {0},
      {.sh_type = SHT_STRTAB},
      {.sh_type = SHT_PROGBITS, .sh_name = 1},
      {.sh_type = SHT_PROGBITS, .sh_name = 1 + sizeof ".go_export"}};
  Elf64_Ehdr header = {
      .e_ident = {ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS64,
                  BYTE_ORDER == LITTLE_ENDIAN ? ELFDATA2LSB : ELFDATA2MSB,
                  EV_CURRENT},
      .e_type = ET_REL,
      .e_version = EV_CURRENT,
      .e_shoff = sizeof header,
      .e_ehsize = sizeof header,
      .e_shentsize = sizeof *sections,
      .e_shnum = COUNT(sections),
      .e_shstrndx = 1};
  size_t offset = sizeof header + sizeof sections;
  for (size_t i = 0; i < COUNT(parts); offset += parts[i++].size) {
    sections[i + 1].sh_offset = offset;
    sections[i + 1].sh_size = parts[i].size;
  }
  struct bytes object = {0};
  append(&object, (struct text){(const char *)&header, sizeof header});
  append(&object, (struct text){(const char *)sections, sizeof sections});
  for (size_t i = 0; i < COUNT(parts); i++)
    append(&object, parts[i]);
  return object;
}

static void add_header(struct bytes *archive, const char *name, size_t size) {
  append_format(archive, "%-48s%-10zu`\n", name, size);
}

static void add_member(struct bytes *archive, const char *name,
                       struct text data) {
  add_header(archive, name, data.size);
  append(archive, data);
  if (data.size % 2)
    append_string(archive, "\n");
}

/* Its first member's header is at offset 8. */
static struct bytes make_archive(void) {
  struct bytes archive = {0}, a = make_object("A", "a"),
               b = make_object("BB", "b");
  append_string(&archive, "!<arch>\n");
  add_member(&archive, "a.o/", view(a));
  add_member(&archive, "notes/", text_of("odd"));
  add_member(&archive, "b.o/", view(b));
  free(a.data);
  free(b.data);
  return archive;
}

static struct bytes make_thin_archive(const char *last_member) {
  struct bytes archive = {0};
  append_string(&archive, "!<thin>\n");
  add_member(&archive, "/", text_of("symbols"));
  add_member(&archive, "//", text_of("sub/c.o/\nfull.a/\nthin.a/\n"));
  add_header(&archive, "/0", 999);
  add_header(&archive, last_member, 999);
  return archive;
}

static void write_thin_members(void) {
  write_and_free("t/sub/c.o", make_object("C", "c"));
  write_and_free("t/full.a", make_archive());
}

/* EXPORTS is NULL if reading should fail. */
static void expect_sections(char *file, struct bytes contents,
                            const char *exports, const char *summaries) {
  write_and_free(file, contents);
  struct package package = {.file = file};
  assert_int_equal(read_package(&package), exports != NULL);
  if (exports) {
    assert_string_equal(package.export_data.data, exports);
    if (summaries)
      assert_string_equal(package.summaries.data, summaries);
    else
      assert_null(package.summaries.data);
  }
  free(package.export_data.data);
  free(package.summaries.data);
}

TEST(sections_come_from_objects_and_archives) {
  expect_sections("f", make_object("E", "s"), "E", "s");
  expect_sections("f", make_object("E", ""), "E", NULL);
  expect_sections("f", make_object("", "s"), NULL, NULL);
  expect_sections("f", make_archive(), "ABB", "ab");
  struct bytes cut = make_archive();
  cut.size -= 2;
  expect_sections("f", cut, NULL, NULL);
}

TEST(thin_archives_are_followed_but_not_in_circles) {
  write_thin_members();
  expect_sections("t/thin.a", make_thin_archive("/9:8"), "CA", "ca");
  expect_sections("t/thin.a", make_thin_archive("absent.o/"), NULL, NULL);
  expect_sections("t/thin.a", make_thin_archive("/17:222"), NULL, NULL);
}

TEST(imports_are_read_once_each) {
  write_file("1.go", text_of("package m; import (\"g\"; \"unsafe\"; \"h\")"));
  write_file("2.go", text_of("package m; import (\"./one/g\"; \"i\"; \"j\")"));
  write_and_free("one/g.o", make_object("G", "g"));
  write_package("one/unsafe.gox");
  write_file("one/h.gox", text_of(""));
  write_package("two/j.gox");
  struct import_search search = search_from(NULL);
  search.sources = (const char *[]){"1.go", "absent.go", "2.go"};
  search.source_count = 3;
  int count;
  struct package *packages = read_imports(&search, &count);
  assert_int_equal(count, 2);
  assert_string_equal(packages[0].file, "one/g.o");
  assert_string_equal(packages[0].summaries.data, "g");
  assert_string_equal(packages[1].export_data.data, HEADING);
  packages_free(packages, count);
}

/* Tags */

static const char *const sample_types[] = {
    ("\"T\" <type 7>\n"
     " func (t <esc:0x12> <type 6>) Pointer (a <esc:0x1> <type 6>) <type 6>\n"
     " func (t <esc:0x12> <type 1>) Value () <type 6> <inl:38>\n"
     " func (t <esc:0x1> <type 6>) Body ()\n\n"
     " func /*nointerface*/ (t <type 1>) .keeps ()\n"),
    ("\".x.y/q.box\" <type 8>\n"
     " func (b <type 2>) Keeps ()\n"
     " func (b <esc:0x12> <type 2>) Get () <type 6>\n"),
    "\"x.y/q.List\" <type 9>\n func (l <type 3>) Keeps ()\n",
    "\"One\" <type 10>\n func (o <type 4>) Keeps ()\n",
    "\"unsafe.Pointer\" <type 11>\n",
    "*<type 1>\n",
    "struct { A <type 6>; B <type 6>; }\n",
    "struct { .x.y/q.p <type 6> \"a; b\"; }\n",
    "[] <type 6>\n",
    "[1 ] <type 2>\n",
    "*any\n",
};

#define POINTER " <type 6>"
#define THREE_RESULTS "?" POINTER ", ?" POINTER ", ?" POINTER
#define NINE_RESULTS THREE_RESULTS ", " THREE_RESULTS ", " THREE_RESULTS

static struct bytes make_export_data(void) {
  struct bytes data = {0}, types = {0};
  append_format(&data,
                HEADING "import q x.y/q \"q\"\nindirectimport r 9-r\n"
                        "init p p..import\ntypes %zu 2",
                COUNT(sample_types) + 1);
  for (size_t i = 0; i < COUNT(sample_types); i++) {
    size_t start = types.size;
    append_format(&types, "type %zu %s", i + 1, sample_types[i]);
    append_format(&data, " %zu", types.size - start);
  }
  append_format(&data, "\n");
  append(&data, view(types));
  free(types.data);
  append_string(&data,
                "const C = \"func\"\nvar V" POINTER "\n"
                "func Kinds (a" POINTER ", ? <esc:0x1>" POINTER
                ", c <esc:0x9>" POINTER ", d <esc:0x3>" POINTER
                ", e <esc:0x6>" POINTER ", f <esc:0x9> ...<type 6>)\n"
                "func Flows (a <esc:0x92>" POINTER ", b <esc:0x12a>" POINTER
                ", c <esc:0x10000002>" POINTER ", d <esc:0x80000002>" POINTER
                ") (" NINE_RESULTS ")\n"
                "func Ten (a <esc:0x1>" POINTER ") (" NINE_RESULTS ", ?" POINTER
                ")\n"
                "func Inline () <inl:33>\nfunc Body (a <esc:0x1> <type 6>)\n"
                "func /*asm other */ Renamed (a <esc:0x1>" POINTER ")\n"
                "func .noescape (a <esc:0x1> <type 5>)\n"
                "func <p1>.a_b (a <esc:0x1>" POINTER ")\n"
                "func <p2>\xc3\x89\xf0\x90\x90\x80 (a <esc:0x1>" POINTER ")\n"
                "func <p3>Lost (a <esc:0x1>" POINTER ")\n"
                "func Twice (a <esc:0x1> <type -16>, b <esc:0x1> <type -16>)\n"
                "checksum 0\n"
                "v3;\npackage s\nprefix go\nimport p p \"p\"\n"
                "func F (a <esc:0x1> <type -16>)\n"
                "func <p1>Twice (a <type -16>, b <esc:0x12> <type -16>)\n"
                "checksum 0\n");
  return data;
}

/* WANTED has, for each parameter, K, O or R and any results in hexadecimal. */
static void expect_tags(const char *symbol, const char *wanted) {
  struct package package = {.export_data = make_export_data()};
  struct tag_index *index = index_tags(&package, 1);
  free(package.export_data.data);
  struct tags tags = {0};
  struct bytes found = {0};
  if (!find_tags(index, symbol, &tags))
    append_string(&found, "none");
  for (int i = 0; i < tags.count; i++)
    append_format(&found, "%s%c%.0x", i ? " " : "",
                  "KORF"[tags.parameters[i].treatment],
                  tags.parameters[i].results);
  assert_string_equal(found.data ? found.data : "", wanted);
  free(found.data);
  tag_index_free(index);
}

TEST(notes_become_tags) {
  expect_tags("p.Kinds", "K O O K K O");
  expect_tags("p.Flows", "O3 O O100 K");
  expect_tags("p.Twice", "K O1");
}

TEST(doubtful_notes_are_ignored) {
  expect_tags("p.Ten", "none");
  expect_tags("p.Renamed", "none");
  expect_tags("other", "none");
  expect_tags("p.Lost", "none");
  expect_tags("p.noescape", "K");
}

TEST(inline_bodies_are_skipped) {
  expect_tags("p.Inline", "");
  expect_tags("p.Body", "none");
  expect_tags("p.T.Body", "none");
}

TEST(names_are_mangled) {
  expect_tags("x_0y_1q.a__b", "O");
  expect_tags("_x39_x2dr._u00c9_U00010400", "O");
  expect_tags("go_0s.F", "O");
}

TEST(a_receiver_is_tagged_as_it_is_passed) {
  expect_tags("p.T.Pointer", "O1 O");
  expect_tags("p.T.Value", "O");
  expect_tags("p.T.keeps", "O");
  expect_tags("x_0y_1q.List.Keeps", "O");
  expect_tags("x_0y_1q.box.Keeps", "K");
  expect_tags("x_0y_1q.box.Get", "O1");
  expect_tags("p.One.Keeps", "K");
}

TEST(the_table_is_sorted_and_well_formed) {
  for (size_t i = 0; i < go_function_count; i++) {
    const struct go_function *row = &go_functions[i];
    if (i && strcmp(row[-1].name, row->name) >= 0)
      fail_msg("%s is out of order, or there twice", row->name);
    assert_int_equal(strspn(row->parameters, "-KOrRF"),
                     strlen(row->parameters));
    assert_in_range(strlen(row->parameters), 1, MAX_TAGGED_PARAMETERS);
  }
  expect_tags("strconv.AppendInt", "R1 K K");
  expect_tags("fmt.Fprintf", "K R F");
  expect_tags("strings.Builder.WriteString", "K R");
  expect_tags("strconv.Atoi", "none");
  expect_tags("sync.Cond.Wait", "none");
}

/* Damage */

static void feed_scanner(struct text text) {
  struct import_paths paths = {0};
  scan_imports(text, &paths);
  import_paths_free(&paths);
}

static void feed_sections(struct text text) {
  struct package package = {.file = "t/thin.a"};
  read_package_from(text, &package);
  free(package.export_data.data);
  free(package.summaries.data);
}

static void feed_tags(struct text text) {
  struct package package = {.export_data = {(char *)text.at, text.size}};
  tag_index_free(index_tags(&package, 1));
}

/* Feeds every prefix, then mutants. The sanitizers are the judges. */
static void fuzz(void (*feed)(struct text), struct bytes sample) {
  unsigned seed = 1;
  for (size_t round = 1; round <= sample.size + 3000; round++) {
    size_t size = round < sample.size ? round : sample.size;
    char *copy = memcpy(malloc(size), sample.data, size);
    for (int n = round > size ? 1 + rand_r(&seed) % 4 : 0; n; n--) {
      int byte = rand_r(&seed);
      copy[rand_r(&seed) % size] = byte & 256 ? byte : sample.data[byte % size];
    }
    feed((struct text){copy, size});
    free(copy);
  }
  free(sample.data);
}

TEST(damaged_input_is_survived) {
  struct bytes source = {0};
  append_string(&source, busy_source);
  write_thin_members();
  fuzz(feed_scanner, source);
  fuzz(feed_sections, make_object("E", "s"));
  fuzz(feed_sections, make_archive());
  fuzz(feed_sections, make_thin_archive("/9:8"));
  fuzz(feed_tags, make_export_data());
}

static int remove_entry(const char *path,
                        __attribute__((unused)) const struct stat *status,
                        __attribute__((unused)) int kind,
                        __attribute__((unused)) struct FTW *walk) {
  return remove(path);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(scanning_finds_every_form_of_import),
      cmocka_unit_test(scanning_stops_at_anything_else),
      cmocka_unit_test(search_tries_every_suffix_before_the_next_directory),
      cmocka_unit_test(search_passes_over_a_directory_but_not_a_bad_file),
      cmocka_unit_test(search_accepts_a_versioned_file_only_without_a_rival),
      cmocka_unit_test(search_resolves_relative_paths),
      cmocka_unit_test(sections_come_from_objects_and_archives),
      cmocka_unit_test(thin_archives_are_followed_but_not_in_circles),
      cmocka_unit_test(imports_are_read_once_each),
      cmocka_unit_test(notes_become_tags),
      cmocka_unit_test(doubtful_notes_are_ignored),
      cmocka_unit_test(inline_bodies_are_skipped),
      cmocka_unit_test(names_are_mangled),
      cmocka_unit_test(a_receiver_is_tagged_as_it_is_passed),
      cmocka_unit_test(the_table_is_sorted_and_well_formed),
      cmocka_unit_test(damaged_input_is_survived),
  };
  char directory[] = "packages-XXXXXX";
  if (!mkdtemp(directory) || chdir(directory) != 0)
    return EXIT_FAILURE;
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  if (chdir("..") == 0)
    nftw(directory, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
  return failures;
}
