lib_LTLIBRARIES = libchain.la
libchain_la_SOURCES = chain.c
libchain_la_LDFLAGS = -export-symbols-regex '^chain_'

bin_PROGRAMS = main shared
main_LDADD = libchain.la
main_LDFLAGS = -static
shared_SOURCES = main.c
shared_LDADD = libchain.la
