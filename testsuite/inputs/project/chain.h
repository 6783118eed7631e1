/* A library whose objects are in regions only if it is analysed together with
   its caller. */
struct chain {
  struct chain *next;
  long value;
};

struct chain *chain_new(int count);
long chain_sum(const struct chain *chain);
void chain_free(struct chain *chain);
