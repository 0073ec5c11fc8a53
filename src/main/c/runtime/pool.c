/* Memory that is released together. A failed allocation is remembered, so that a function can
 * take all it needs and then check once. */

typedef union Block {
  union Block *previous;
  char header[64]; /* room to align what follows to a cache line */
} Block;

typedef struct {
  Block *last;
  bool failed;
} Pool;

/* Zeroed memory for `count` items, or NULL. */
static void *take(Pool *pool, size_t count, size_t size) {
  Block *block = count < SIZE_MAX / 2 / size ? calloc(1, 2 * sizeof(Block) + count * size) : NULL;
  if (!block) {
    pool->failed = true;
    return NULL;
  }
  block->previous = pool->last;
  pool->last = block;
  return (char *)(block + 2) - (uintptr_t)block % sizeof(Block);
}

static double *take_reals(Pool *pool, size_t count) { return take(pool, count, sizeof(double)); }

static int *take_ints(Pool *pool, size_t count) { return take(pool, count, sizeof(int)); }

static void release(Pool *pool) {
  while (pool->last) {
    Block *block = pool->last;
    pool->last = block->previous;
    free(block);
  }
  pool->failed = false;
}

static void copy_reals(double *to, const double *from, size_t count) {
  memcpy(to, from, count * sizeof(double));
}

static void clear_reals(double *values, size_t count) { memset(values, 0, count * sizeof(double)); }
