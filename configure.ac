AC_INIT([rbmm], [0.1.0])
AC_CONFIG_SRCDIR([libregion/region.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_DEFUN([RBMM_MISSING],
  [AC_MSG_ERROR([$1 is missing; on Debian, install the package $2])])

AC_CANONICAL_HOST
AS_CASE([$host], [x86_64-*linux-gnu], [],
  [AC_MSG_ERROR([rbmm supports only x86-64 Linux with glibc, not $host])])

AC_PATH_PROG([TARGET_GCC], [gcc])
AC_ARG_VAR([TARGET_GCC], [the gcc that loads the plugin and that rbmm-gcc runs])
AS_IF([test -z "$TARGET_GCC"], [RBMM_MISSING([gcc], [gcc])])
gcc_version=`"$TARGET_GCC" -dumpfullversion`
gcc_major=${gcc_version%%.*}
AS_IF([test "x$gcc_major" != x12 && test "x$gcc_major" != x11],
  [AC_MSG_ERROR([$TARGET_GCC is GCC $gcc_version, but rbmm needs GCC 12, or 11 for C alone; on Debian, install the package gcc-12 and set TARGET_GCC=/usr/bin/gcc-12])])
AC_SUBST([gcc_major])
dnl As in the names of the directories that hold Go's standard library.
AC_SUBST([gcc_directory_version], [`"$TARGET_GCC" -dumpversion`])
AC_SUBST([gcc_directory_machine], [`"$TARGET_GCC" -dumpmachine`])

AC_PROG_CC
AC_PROG_CXX
AM_PROG_AR
LT_INIT([pic-only])
AS_IF([test "$enable_static" != yes || test "$enable_shared" != yes],
  [AC_MSG_ERROR([rbmm needs both static and shared libraries: the drivers link libregion.a, and the plugin is a shared object])])

AC_LANG_PUSH([C++])
AC_MSG_CHECKING([for a working C++ compiler])
AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <new>]])], [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no]); RBMM_MISSING([a C++ compiler], [g++])])
AC_CHECK_HEADER([gmp.h], [], [RBMM_MISSING([gmp.h], [libgmp-dev])])
AC_LANG_POP([C++])

AC_MSG_CHECKING([for GCC's plugin headers])
GCC_PLUGIN_INCLUDE=`"$TARGET_GCC" -print-file-name=plugin`/include
AS_IF([test -f "$GCC_PLUGIN_INCLUDE/gcc-plugin.h"],
  [AC_MSG_RESULT([$GCC_PLUGIN_INCLUDE])],
  [AC_MSG_RESULT([no]); RBMM_MISSING([gcc-plugin.h], [gcc-$gcc_major-plugin-dev])])
AC_SUBST([GCC_PLUGIN_INCLUDE])

AC_CHECK_HEADER([libiberty/libiberty.h], [],
  [RBMM_MISSING([libiberty], [libiberty-dev])])

AC_CHECK_HEADER([gelf.h], [], [RBMM_MISSING([libelf], [libelf-dev])])

AC_CHECK_HEADER([zlib.h], [], [RBMM_MISSING([zlib], [zlib1g-dev])])

AC_ARG_WITH([go], [AS_HELP_STRING([--without-go],
  [build for C alone; the default is to build for Go too if gccgo is there])],
  [], [with_go=check])
AC_ARG_VAR([TARGET_GCCGO], [the gccgo that rbmm-gccgo runs])
AS_IF([test "$with_go" != no],
  [AC_PATH_PROGS([TARGET_GCCGO], [gccgo gccgo-$gcc_major])])
have_go=no
AS_IF([test "$with_go" != no && test -n "$TARGET_GCCGO" && test $gcc_major = 12 &&
       test "`"$TARGET_GCCGO" -dumpfullversion 2>/dev/null`" = "$gcc_version"],
  [have_go=yes],
  [test "$with_go" = yes && test $gcc_major = 11], [AC_MSG_ERROR([Go needs GCC 12])],
  [test $gcc_major = 11], [],
  [test "$with_go" = yes], [RBMM_MISSING([gccgo $gcc_version], [gccgo])],
  [test "$with_go" != no],
  [AC_MSG_WARN([gccgo $gcc_version is missing, so this build is for C alone; on Debian, install the package gccgo])])
AC_CHECK_TOOL([OBJCOPY], [objcopy])
AM_CONDITIONAL([HAVE_GO], [test $have_go = yes])
AC_SUBST([have_go])

AC_ARG_WITH([gc], [AS_HELP_STRING([--without-gc],
  [leave out global=gc; the default is to build it if the Boehm collector is there])],
  [], [with_gc=check])
have_gc=no
AS_IF([test "$with_gc" != no], [AC_CHECK_HEADER([gc/gc.h], [have_gc=yes])])
AS_IF([test $have_gc = yes], [GC_LIBS="-lregion-gc -lgc"],
  [test "$with_gc" = yes], [RBMM_MISSING([the Boehm collector], [libgc-dev])],
  [test "$with_gc" != no],
  [AC_MSG_WARN([the Boehm collector is missing, so this build has no global=gc; on Debian, install the package libgc-dev])])
AM_CONDITIONAL([HAVE_GC], [test $have_gc = yes])
AC_SUBST([have_gc])
AC_SUBST([GC_LIBS])

AC_CHECK_LIB([cmocka], [_cmocka_run_group_tests], [have_cmocka=yes],
  [AC_MSG_WARN([cmocka is missing, and make check needs it; on Debian, install the package libcmocka-dev])])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])

AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
WARNINGS="-Wall -Wextra"
AS_IF([test "$enable_werror" = yes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

AC_CONFIG_FILES([Makefile libregion/libregion.pc testsuite/config.sh])
AC_OUTPUT
