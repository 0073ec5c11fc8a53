/* The multifrontal method of Duff and Reid. Up the elimination tree, each supernode sums its own
 * entries and what its children left over into a front, and eliminates what it safely can. A column
 * with no safe pivot waits for the parent. */

/* Hands out small pieces of a pool, without a header for each. */
typedef struct {
  Pool *pool;
  double *next;
  size_t left, chunk;
} Slab;

static void *cut(Slab *slab, size_t count, size_t size) {
  size_t reals = (count * size + sizeof(double) - 1) / sizeof(double);
  if (reals > slab->chunk / 4) return take_reals(slab->pool, reals);
  if (reals > slab->left) slab->next = take_reals(slab->pool, slab->left = slab->chunk);
  if (slab->pool->failed) return NULL;
  slab->left -= reals;
  slab->next += reals;
  return slab->next - reals;
}

static Trapezoid cut_trapezoid(Slab *slab, int parts, int size, int pivots) {
  return (Trapezoid){size, cut(slab, (size_t)size, sizeof(int)),
                     cut(slab, (size_t)parts * trapezoid_entries(size, pivots), sizeof(double))};
}

/* What a front leaves to its parent. */
typedef struct Remainder {
  struct Remainder *previous;
  int parent, size, delayed;
  int *rows, *columns;
  double values[]; /* part by part and column by column; if symmetric, from the diagonal down */
} Remainder;

typedef struct {
  Entries a;
  Tree tree;
  Groups own; /* the entries by the step that first needs them */
  Front front;
  int *row_place, *column_place; /* of each step in the front */
  int *places;
  Remainder *stack;
  Pool space; /* of the front */
  double *room;
  size_t reals;
} Multifrontal;

static int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static void join_front(Multifrontal *m, int row, int column) {
  Front *f = &m->front;
  int place = m->row_place[row];
  if (place < f->size && f->rows[place] == row) return;
  m->row_place[row] = f->size;
  f->rows[f->size] = row;
  f->columns[f->size++] = column;
}

/* Lists the rows and columns of the front: its own steps, the delayed ones, and then later ones. */
static void outline_front(Multifrontal *m, int first, int end) {
  Front *f = &m->front;
  f->size = 0;
  for (int k = first; k < end; k++) join_front(m, k, k);
  for (const Remainder *r = m->stack; r && r->parent < end; r = r->previous) {
    for (int i = 0; i < r->delayed; i++) join_front(m, r->rows[i], r->columns[i]);
  }
  f->summed = f->size;
  for (const Remainder *r = m->stack; r && r->parent < end; r = r->previous) {
    for (int i = r->delayed; i < r->size; i++) join_front(m, r->rows[i], r->rows[i]);
  }
  for (int at = m->own.start[first]; at < m->own.start[end]; at++) {
    int later = later_of(&m->a.at[m->own.item[at]]);
    join_front(m, later, later);
  }
  qsort(f->rows + f->summed, (size_t)(f->size - f->summed), sizeof(int), ascending);
  for (int i = f->summed; i < f->size; i++) f->columns[i] = f->rows[i];
  for (int i = 0; i < f->size; i++) m->row_place[f->rows[i]] = m->column_place[f->columns[i]] = i;
}

/* Lays out a front of zeros. Products overrun it by less than a tile. */
static bool clear_front(Multifrontal *m) {
  Front *f = &m->front;
  int stride = padded(f->size + TILE - 1) | TILE; /* an odd number of cache lines */
  size_t width = (size_t)stride, columns = (size_t)f->size + TILE_ROWS;
  size_t upper = f->weights ? (size_t)f->summed : 0;
  size_t reals = (columns + upper + 1) * width + columns * PANEL;
  if (reals > INT32_MAX) m->space.failed = true;
  if (!m->space.failed && reals > m->reals) {
    release(&m->space);
    m->reals = reals + reals / 2;
    m->room = take_reals(&m->space, (size_t)f->parts * m->reals);
  }
  if (m->space.failed) return false;
  for (int p = 0; p < f->parts; p++) {
    double *at = m->room + (size_t)p * reals;
    clear_reals(at, (columns + upper + 1) * width);
    f->lower.part[p] = (Dense){at, stride};
    f->upper.part[p] = (Dense){upper ? at + columns * width : at, stride};
    f->trial.part[p] = (Dense){at + (columns + upper) * width, stride};
    f->multipliers.part[p] = (Dense){f->trial.part[p].at + width, PANEL};
  }
  return true;
}

static void drop_remainder(Multifrontal *m) {
  Remainder *r = m->stack;
  m->stack = r->previous;
  free(r);
}

static void sum_front(Multifrontal *m, int first, int end) {
  const Front *f = &m->front;
  for (int at = m->own.start[first]; at < m->own.start[end]; at++) {
    const Entry *e = &m->a.at[m->own.item[at]];
    int i = m->row_place[e->row], j = m->column_place[e->column];
    if (!f->weights) i = m->row_place[later_of(e)], j = m->row_place[earlier_of(e)];
    for (int p = 0; p < f->parts; p++)
      row_of(f->lower.part[p], j)[i] += p ? e->value.im : e->value.re;
  }
  for (; m->stack && m->stack->parent < end; drop_remainder(m)) {
    const Remainder *r = m->stack;
    const double *value = r->values;
    for (int i = 0; i < r->size; i++) m->places[i] = m->row_place[r->rows[i]];
    for (int p = 0; p < f->parts; p++) {
      for (int j = 0; j < r->size; j++) {
        double *to = row_of(f->lower.part[p], m->column_place[r->columns[j]]);
        for (int i = f->weights ? 0 : j; i < r->size; i++) to[m->places[i]] += *value++;
      }
    }
  }
}

/* Packs the columns from `first` to `end`: from the diagonal down, or else from the row `first`. */
static void pack_columns(const Front *f, const Planes *a, int first, int end, bool from_diagonal,
                         double *to) {
  for (int p = 0; p < f->parts; p++) {
    for (int j = first; j < end; j++) {
      int top = from_diagonal ? j : first;
      copy_reals(to, row_of(a->part[p], j) + top, (size_t)(f->size - top));
      to += f->size - top;
    }
  }
}

static bool keep_factors(const Multifrontal *m, Lu *lu, Slab *slab) {
  const Front *f = &m->front;
  if (f->pivots == 0) return true;
  Supernode *node = &lu->supernode[lu->supernodes++];
  node->pivots = f->pivots;
  for (int s = 0; s < (f->weights ? 2 : 1); s++) {
    Trapezoid side = cut_trapezoid(slab, f->parts, f->size, f->pivots);
    if (slab->pool->failed) return false;
    for (int i = 0; i < f->size; i++) side.index[i] = m->tree.index[(s ? f->columns : f->rows)[i]];
    pack_columns(f, s ? &f->upper : &f->lower, 0, f->pivots, true, side.values);
    node->side[s] = node->side[1] = side;
  }
  return true;
}

static bool keep_remainder(Multifrontal *m, int parent) {
  const Front *f = &m->front;
  int size = f->size - f->pivots;
  size_t n = (size_t)size, reals = (size_t)f->parts * (f->weights ? n * n : n * (n + 1) / 2);
  if (size == 0) return true;
  Remainder *r = malloc(sizeof *r + reals * sizeof(double) + 2 * n * sizeof(int));
  if (!r) m->space.failed = true;
  if (!r) return false;
  r->previous = m->stack;
  r->parent = parent;
  r->size = size;
  r->delayed = f->summed - f->pivots;
  r->rows = memcpy(r->values + reals, f->rows + f->pivots, n * sizeof(int));
  r->columns = memcpy(r->rows + n, f->columns + f->pivots, n * sizeof(int));
  pack_columns(f, &f->lower, f->pivots, f->size, !f->weights, r->values);
  m->stack = r;
  return true;
}

static bool eliminate_supernode(Multifrontal *m, int first, int end, Lu *lu, Slab *slab) {
  Front *f = &m->front;
  int parent = m->tree.parent[end - 1];
  outline_front(m, first, end);
  if (!clear_front(m)) return false;
  sum_front(m, first, end);
  eliminate_front(f);
  if (f->pivots < f->summed && (!f->weights || parent == m->a.size)) return false;
  return keep_factors(m, lu, slab) && keep_remainder(m, parent);
}

/* Adds to `lu` the supernodes of `a`, which has entries only at the `steps` indices of `order`.
 * With no `weights` it holds one half of a symmetric matrix. */
static bool factor_fronts(Lu *lu, Entries a, const int *order, int steps, const double *weights,
                          Slab *slab) {
  Pool pool = {0};
  size_t n = (size_t)steps;
  Multifrontal m = {.a = a, .front.parts = lu->parts};
  m.tree = elimination_tree(&m.a, order, steps, &pool);
  m.own = grouped(&m.a, earlier_of, &pool);
  m.front.rows = take_ints(&pool, n);
  m.front.columns = take_ints(&pool, n);
  m.row_place = take_ints(&pool, n);
  m.column_place = take_ints(&pool, n);
  m.places = take_ints(&pool, n);
  double *by_step = weights ? take_reals(&pool, n) : NULL;
  bool ok = !pool.failed;
  for (int k = 0; ok && by_step && k < steps; k++) by_step[k] = weights[m.tree.index[k]];
  m.front.weights = by_step;
  for (int first = 0, end; ok && first < steps; first = end) {
    end = supernode_end(&m.tree, first, steps);
    ok = eliminate_supernode(&m, first, end, lu, slab);
  }
  if (pool.failed || m.space.failed) slab->pool->failed = true;
  while (m.stack) drop_remainder(&m);
  release(&m.space);
  release(&pool);
  return ok;
}
