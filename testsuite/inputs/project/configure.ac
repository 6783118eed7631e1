AC_INIT([chain], [1])
AM_INIT_AUTOMAKE([foreign no-dependencies])
LT_INIT
m4_include([probes.m4])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
