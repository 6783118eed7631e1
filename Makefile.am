ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/libregion -I$(srcdir)/plugin
AM_CFLAGS = -std=c11 $(WARNINGS)
EXTRA_DIST = README.md COPYING libregion/LICENSE docs scripts benchmarks
CLEANFILES =
check_PROGRAMS =

# libregion

common_sources = \
  libregion/back-end.h libregion/check.c libregion/check.h libregion/layout.h \
  libregion/region.c libregion/stats.c libregion/stats.h \
  libregion/profile/file.c libregion/profile/gauge.c libregion/profile/gauge.h \
  libregion/profile/profile.h libregion/profile/sample.c
region_sources = $(common_sources) \
  libregion/malloc/address-map.c libregion/malloc/address-map.h \
  libregion/malloc/allocate.c libregion/malloc/body.c libregion/malloc/body.h \
  libregion/malloc/free.c libregion/malloc/large.c libregion/malloc/makers.c \
  libregion/malloc/pages.c libregion/malloc/share.c libregion/malloc/thread.c \
  libregion/malloc/aligned.c libregion/malloc/usable-size.c

lib_LTLIBRARIES = libregion.la libregion-go.la
include_HEADERS = libregion/region.h
# For rbmm-gcc, which must not show programs the prefix's other headers.
driverincludedir = $(pkglibdir)/include
driverinclude_HEADERS = $(include_HEADERS)
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = libregion/libregion.pc

libregion_la_SOURCES = $(region_sources)
libregion_la_CFLAGS = $(AM_CFLAGS) -pthread -fno-semantic-interposition
libregion_la_LDFLAGS = -version-info 0:0:0

# The libgo back end is an archive apart, so that C programs need no libgo. It
# runs on goroutines' stacks, and panics unwind through it.
libregion_go_la_SOURCES = \
  libregion/go/allocate.c libregion/go/allocate.h \
  libregion/go/body.c libregion/go/body.h \
  libregion/go/closed.c libregion/go/heap-bits.h \
  libregion/go/goroutine.c libregion/go/headroom.c libregion/go/heap.c libregion/go/libgo.h \
  libregion/go/map-assign.c libregion/go/map-keys.h libregion/go/map-read.c \
  libregion/go/map-storage.c libregion/go/map.h \
  libregion/go/region-go.h libregion/go/text.c
libregion_go_la_SOURCES += \
  libregion/go/std/buffer.c libregion/go/std/bufio.c \
  libregion/go/std/builder.c libregion/go/std/container-heap.c \
  libregion/go/std/container-list.c libregion/go/std/errors.c \
  libregion/go/std/fmt.c libregion/go/std/format.c libregion/go/std/format.h \
  libregion/go/std/float.c \
  libregion/go/std/library.h libregion/go/std/room.c libregion/go/std/sort.c \
  libregion/go/std/split.c libregion/go/std/strconv.c \
  libregion/go/std/strings.c
libregion_go_la_CFLAGS = $(libregion_la_CFLAGS) -fsplit-stack -fexceptions
libregion_go_la_LDFLAGS = -static

if HAVE_GC
include $(srcdir)/libregion/gc/gc.am
endif

include $(srcdir)/libregion/lasting/lasting.am

# The plugin

core_sources = \
  plugin/analysis/array.c plugin/analysis/array.h \
  plugin/analysis/components.c plugin/analysis/components.h \
  plugin/analysis/constraints.c plugin/analysis/constraints.h \
  plugin/analysis/graph.c plugin/analysis/graph.h \
  plugin/analysis/parameters.c plugin/analysis/parameters.h \
  plugin/analysis/print.c plugin/analysis/print.h plugin/analysis/reach.c \
  plugin/analysis/program.c plugin/analysis/program.h \
  plugin/analysis/solve.c plugin/analysis/solve.h \
  plugin/analysis/summary.c plugin/analysis/summary.h \
  plugin/analysis/targets.c plugin/analysis/targets.h \
  plugin/analysis/trace.c plugin/analysis/trace.h \
  plugin/analysis/wording.c plugin/analysis/wording.h
model_sources = plugin/models/heap.c plugin/models/libc.c \
  plugin/models/libc-atomics.c plugin/models/libc-builtins.c \
  plugin/models/libc-math.c plugin/models/libc-stdio.c \
  plugin/models/libc-system.c plugin/models/libc-text.c \
  plugin/models/libc-threads.c plugin/models/kernel.c plugin/models/kernel.h \
  plugin/models/libc.h plugin/models/libgo.c \
  plugin/models/go-standard.c plugin/models/go-standard.h \
  plugin/models/model.c plugin/models/model.h
package_sources = plugin/models/go-library.c plugin/models/go-library.h \
  plugin/packages/format-read.c plugin/packages/format-write.c \
  plugin/packages/format.h \
  plugin/packages/archive.c plugin/packages/archive.h \
  plugin/packages/export.c plugin/packages/export.h \
  plugin/packages/imports.c plugin/packages/imports.h \
  plugin/packages/mangle.c plugin/packages/mangle.h \
  plugin/packages/scan.c plugin/packages/scan.h \
  plugin/packages/search.c plugin/packages/search.h \
  plugin/packages/sections.c plugin/packages/sections.h \
  plugin/packages/signature.c plugin/packages/signature.h \
  plugin/packages/tags.c plugin/packages/tags.h \
  plugin/packages/text.c plugin/packages/text.h

pkglib_LTLIBRARIES = rbmm.la rbmm-pass.la
plugin_cppflags = -isystem $(GCC_PLUGIN_INCLUDE) \
  -DRBMM_VERSION='"$(VERSION)"' -DBUILDING_GCC_MAJOR=$(gcc_major) \
  -DGCC_DIRECTORY_VERSION='"$(gcc_directory_version)"' \
  -DGCC_DIRECTORY_MACHINE='"$(gcc_directory_machine)"'
if HAVE_GC
plugin_cppflags += -DRBMM_HAVE_GC=1
endif
# GCC has a config.h of its own, and defines PACKAGE_NAME and its like.
DEFS =
AM_CXXFLAGS = -std=c++14 -fno-rtti -fno-exceptions $(WARNINGS) $(plugin_cppflags)
module_ldflags = -module -avoid-version -shared

rbmm_la_SOURCES = plugin/gimple/loader.cc
rbmm_la_LDFLAGS = $(module_ldflags)

rbmm_pass_la_SOURCES = $(core_sources) $(model_sources) $(package_sources) \
  plugin/options.h plugin/gimple/barrier.cc plugin/gimple/barrier.h \
  plugin/gimple/constant.cc plugin/gimple/constant.h \
  plugin/gimple/bind.cc plugin/gimple/clone.cc \
  plugin/gimple/costs.cc plugin/gimple/costs.h plugin/gimple/density.cc \
  plugin/gimple/density.h plugin/gimple/dispatch.cc plugin/gimple/dispatch.h \
  plugin/gimple/dispatch-c.cc plugin/gimple/explain.cc \
  plugin/gimple/lower-callback.cc plugin/gimple/symbols.cc \
  plugin/gimple/symbols.h plugin/gimple/dump.cc plugin/gimple/export.cc plugin/gimple/gcc-common.h \
  plugin/gimple/import.cc plugin/gimple/initialise.cc \
  plugin/gimple/initialise.h plugin/gimple/link-time.cc \
  plugin/gimple/link-time.h plugin/gimple/lower-libc.cc plugin/gimple/liveness.cc \
  plugin/gimple/liveness.h plugin/gimple/lower-call.cc \
  plugin/gimple/lower-call.h plugin/gimple/lower-container.cc \
  plugin/gimple/lower-model.cc plugin/gimple/lower-static.cc \
  plugin/gimple/lower-standard.cc plugin/gimple/stored.cc plugin/gimple/stored.h \
  plugin/gimple/lower-tagged.cc plugin/gimple/lower.cc \
  plugin/gimple/operand.cc plugin/gimple/operand.h plugin/gimple/pass.cc \
  plugin/gimple/placement.cc plugin/gimple/placement.h plugin/gimple/planner.h \
  plugin/gimple/progression.cc plugin/gimple/progression.h \
  plugin/gimple/propagate.cc plugin/gimple/regions.cc \
  plugin/gimple/rewrite-call.cc plugin/gimple/rewrite.cc \
  plugin/gimple/rewrite.h plugin/gimple/runtime.cc plugin/gimple/runtime.h \
  plugin/gimple/dead-frees.cc plugin/gimple/dead-loops.cc \
  plugin/gimple/fast-path.cc plugin/gimple/finite.cc \
  plugin/gimple/generations.cc plugin/gimple/generations.h \
  plugin/gimple/planes.cc plugin/gimple/planes.h \
  plugin/gimple/rewrite-free.cc plugin/gimple/sweepers.cc plugin/gimple/turns.cc \
  plugin/gimple/lasting.cc plugin/gimple/lasting.h \
  plugin/gimple/printers.cc \
  plugin/gimple/chain.cc plugin/gimple/chain.h \
  plugin/gimple/lifetime-notes.cc plugin/gimple/lifetime-notes.h \
  plugin/gimple/names.cc plugin/gimple/names.h \
  plugin/gimple/outcomes.cc plugin/gimple/outcomes.h plugin/gimple/places.cc \
  plugin/gimple/require.cc plugin/gimple/require.h \
  plugin/gimple/verdicts.cc plugin/gimple/verdicts.h \
  plugin/gimple/closed.cc plugin/gimple/strays.cc \
  plugin/gimple/signature.cc plugin/gimple/sparse.cc plugin/gimple/unit.cc \
  plugin/gimple/unit.h plugin/gimple/words.cc plugin/gimple/words.h
rbmm_pass_la_LIBADD = -lelf
# Our functions must never be taken for GCC's of the same name.
rbmm_pass_la_LDFLAGS = $(module_ldflags) -Wl,-Bsymbolic

include $(srcdir)/tools/drivers.am
include $(srcdir)/tools/prof/prof.am

# An installation inside the build tree, for the tests, the benchmarks and
# scripts/try. stage/bin holds its drivers.
stage.stamp: $(lib_LTLIBRARIES) $(pkglib_LTLIBRARIES) $(bin_PROGRAMS) \
  $(pkgconfig_DATA) $(include_HEADERS) $(goexport_DATA) $(dist_man1_MANS)
	$(AM_V_GEN)rm -rf stage && \
	$(MAKE) $(AM_MAKEFLAGS) install DESTDIR="$$PWD/stage/root" >stage.log 2>&1 || \
	  { cat stage.log; exit 1; }; \
	ln -s "root$(bindir)" stage/bin && ln -s "root$(libdir)" stage/lib && \
	ln -s "root$(includedir)" stage/include && touch $@
CLEANFILES += stage.stamp stage.log

# Tests

EXTRA_DIST += testsuite/run testsuite/run-one testsuite/c testsuite/go \
  testsuite/commands testsuite/inputs testsuite/suites testsuite/support

check_PROGRAMS += generate
generate_SOURCES = testsuite/random/generate.c testsuite/random/templates.h \
  testsuite/random/c-declarations.c testsuite/random/c-templates.c \
  testsuite/random/go-templates.c

if HAVE_CMOCKA
check_PROGRAMS += unit-analysis unit-format unit-models unit-packages \
  unit-region unit-region-asan unit-region-tsan
endif

sanitize_memory = -fsanitize=address,undefined -fno-sanitize-recover=all

unit_analysis_SOURCES = testsuite/unit/analysis.c testsuite/unit/unit.h \
  $(core_sources)
unit_analysis_CFLAGS = $(AM_CFLAGS) $(sanitize_memory)
unit_analysis_LDADD = -lcmocka

unit_models_SOURCES = testsuite/unit/models.c testsuite/unit/unit.h $(model_sources)
unit_models_CFLAGS = $(unit_analysis_CFLAGS)
unit_models_LDADD = -lcmocka

unit_format_SOURCES = testsuite/unit/format.c testsuite/unit/unit.h \
  $(package_sources) $(core_sources)
unit_format_CFLAGS = $(unit_analysis_CFLAGS)
unit_format_LDADD = $(unit_packages_LDADD)

if HAVE_CMOCKA
check_PROGRAMS += unit-fuzz
endif
unit_fuzz_SOURCES = testsuite/unit/fuzz.c testsuite/unit/unit.h \
  testsuite/fuzz/profile.c testsuite/fuzz/summary.c testsuite/fuzz/targets.h \
  $(prof_sources) $(core_sources) plugin/packages/format-read.c \
  plugin/packages/format-write.c plugin/packages/text.c
unit_fuzz_CFLAGS = $(unit_analysis_CFLAGS) \
  -fsanitize=float-cast-overflow,float-divide-by-zero
unit_fuzz_LDADD = -lcmocka $(rbmm_prof_LDADD)
EXTRA_DIST += testsuite/fuzz/libfuzzer.c

unit_packages_SOURCES = testsuite/unit/packages.c testsuite/unit/unit.h \
  $(package_sources) $(core_sources)
unit_packages_CFLAGS = $(unit_analysis_CFLAGS)
unit_packages_LDADD = -lcmocka -lelf

region_tests = testsuite/unit/region.c testsuite/unit/stress.c \
  testsuite/unit/stress.h

unit_region_SOURCES = $(region_tests) $(region_sources)
unit_region_CFLAGS = $(AM_CFLAGS) -pthread
unit_region_LDADD = -lcmocka

unit_region_asan_SOURCES = $(unit_region_SOURCES)
unit_region_asan_CFLAGS = $(unit_region_CFLAGS) $(sanitize_memory)
unit_region_asan_LDADD = -lcmocka

unit_region_tsan_SOURCES = $(unit_region_SOURCES)
unit_region_tsan_CFLAGS = $(unit_region_CFLAGS) -fsanitize=thread
unit_region_tsan_LDADD = -lcmocka

test-programs: stage.stamp $(check_PROGRAMS)

# ONLY picks tests by a regular expression: make check ONLY=figure3
check-local: test-programs
if !HAVE_CMOCKA
	@echo "make check needs cmocka; on Debian, install libcmocka-dev" >&2; exit 1
endif
	$(srcdir)/testsuite/run '$(ONLY)'

check-long: test-programs
	$(srcdir)/testsuite/run --long '$(ONLY)'

clean-local:
	rm -rf stage results bench-results

# Source packages that tests have downloaded.
distclean-local:
	rm -rf sources

bench: stage.stamp
	TARGET_GCC='$(TARGET_GCC)' TARGET_GCCGO='$(TARGET_GCCGO)' \
	  $(srcdir)/benchmarks/run "$$PWD/stage/bin"

bench-compile: stage.stamp
	ONLY='$(ONLY)' $(srcdir)/benchmarks/compile-time "$$PWD/stage/bin"

.PHONY: bench bench-compile bench-long-lived check-long test-programs
