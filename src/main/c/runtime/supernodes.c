/* The pattern of a factorisation: the elimination tree of A + A', and its supernodes, which are
 * runs of columns that fill nearly the same rows. */

typedef struct {
  int row, column;
  Complex value;
} Entry;

/* A square matrix as a list, in which repeated entries add up. */
typedef struct {
  int size, count;
  Entry *at;
} Entries;

/* The entries with the key k are item[start[k]] up to item[start[k + 1] - 1]. */
typedef struct {
  int *start, *item;
} Groups;

static int earlier_of(const Entry *e) { return e->row < e->column ? e->row : e->column; }

static int later_of(const Entry *e) { return e->row < e->column ? e->column : e->row; }

static inline Groups grouped(const Entries *a, int (*key)(const Entry *), Pool *pool) {
  Groups groups = {take_ints(pool, (size_t)a->size + 2), take_ints(pool, (size_t)a->count)};
  if (pool->failed) return groups;
  for (int e = 0; e < a->count; e++) groups.start[key(&a->at[e]) + 2]++;
  for (int k = 0; k < a->size; k++) groups.start[k + 2] += groups.start[k + 1];
  for (int e = 0; e < a->count; e++) groups.item[groups.start[key(&a->at[e]) + 1]++] = e;
  return groups;
}

static void renumber(Entries *a, const int *number) {
  for (Entry *e = a->at; e < a->at + a->count; e++) {
    e->row = number[e->row];
    e->column = number[e->column];
  }
}

/* For each step of the elimination. Every subtree is a run of steps that ends in its root. */
typedef struct {
  int *index;  /* in the caller's numbering */
  int *parent; /* the number of steps, for a root */
  int *below;  /* the entries of its column of L */
} Tree;

/* Row k of L lies on the paths from the entries of row k of A up to k. */
static bool grow_tree(const Entries *a, Tree tree) {
  Pool passing = {0};
  Groups rows = grouped(a, later_of, &passing);
  int *seen = take_ints(&passing, (size_t)a->size);
  for (int k = 0; !passing.failed && k < a->size; k++) {
    tree.parent[k] = a->size;
    seen[k] = k;
    for (int at = rows.start[k]; at < rows.start[k + 1]; at++) {
      for (int i = earlier_of(&a->at[rows.item[at]]); seen[i] != k; i = tree.parent[i]) {
        if (tree.parent[i] == a->size) tree.parent[i] = k;
        seen[i] = k;
        tree.below[i]++;
      }
    }
  }
  bool ok = !passing.failed;
  release(&passing);
  return ok;
}

/* Renumbers `a`, which has entries only at the `steps` indices of `order`, by steps. */
static Tree elimination_tree(Entries *a, const int *order, int steps, Pool *pool) {
  size_t n = (size_t)steps + 1;
  Tree given = {NULL, take_ints(pool, n), take_ints(pool, n)};
  Tree tree = {take_ints(pool, n), take_ints(pool, n), take_ints(pool, n)};
  int *number = take_ints(pool, (size_t)a->size + 1), *end = take_ints(pool, n);
  if (pool->failed) return tree;
  for (int k = 0; k < steps; k++) number[order[k]] = k;
  renumber(a, number);
  a->size = steps;
  if (!grow_tree(a, given)) pool->failed = true;
  if (pool->failed) return tree;
  /* `end` counts a step's descendants, and then marks where its next child's subtree ends. */
  for (int k = 0; k < steps; k++) end[given.parent[k]] += end[k] + 1;
  number[steps] = steps;
  for (int k = steps - 1; k >= 0; k--) {
    int step = number[k] = end[given.parent[k]] - 1;
    end[given.parent[k]] = step - end[k];
    end[k] = step;
    tree.index[step] = order[k];
    tree.parent[step] = number[given.parent[k]];
    tree.below[step] = given.below[k];
  }
  renumber(a, number);
  return tree;
}

/* Where the supernode ends that begins at `first`. A few stored zeros buy longer ones. */
static int supernode_end(const Tree *tree, int first, int steps) {
  int64_t filled = tree->below[first] + 1;
  int end = first + 1;
  for (; end < steps && tree->parent[end - 1] == end; end++) {
    int64_t width = end + 1 - first, stored = width * tree->below[end] + width * (width + 1) / 2;
    filled += tree->below[end] + 1;
    if (stored - filled > 4 + stored / 16) break;
  }
  return end;
}
