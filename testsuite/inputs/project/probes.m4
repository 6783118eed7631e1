AC_CHECK_FUNCS([strdup no_such_function])
AC_CHECK_LIB([m], [cos])
AC_CHECK_SIZEOF([long])
AC_C_BIGENDIAN
dnl LTO alone would drop the unused function, and let this link.
LDFLAGS="$LDFLAGS -Wl,-z,relro"
AC_LINK_IFELSE([AC_LANG_PROGRAM([[int absent(void); int unused(void) { return absent(); }]])],
  [AC_DEFINE([HAVE_ABSENT])])
