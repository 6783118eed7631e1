main: main.o libchain.a

libchain.a: chain.o
	ar rcD $@ $^
