/* Left-looking sparse LU (Gilbert and Peierls) of I - factor * A, with threshold pivoting. */

/* The diagonal is the pivot unless it is this much smaller than the best in its column. */
#define PIVOT_THRESHOLD 0.01

typedef struct {
  int size;
  const int *order;
  int *pivot_row;
  double *inverse_pivot, *work;
  Sparse lower, upper; /* both without their diagonals, and with the signs turned */
} Lu;

/* What is needed only while factoring. */
typedef struct {
  int *step_of; /* when each row became a pivot, or -1 */
  int *rows;    /* from `first` on, the rows that a column fills, each before those it changes */
  int first;
  int *seen, *path, *cursor;
  int lower_room, upper_room;
  Pool pool;
} Elimination;

static void visit(const Lu *lu, Elimination *e, int row, int depth, int stamp) {
  e->seen[row] = stamp;
  e->path[depth] = row;
  e->cursor[depth] = e->step_of[row] < 0 ? 0 : lu->lower.start[e->step_of[row]];
}

static void search(const Lu *lu, Elimination *e, int root, int stamp) {
  if (e->seen[root] == stamp) return;
  visit(lu, e, root, 0, stamp);
  for (int depth = 0; depth >= 0;) {
    int step = e->step_of[e->path[depth]];
    if (step < 0 || e->cursor[depth] == lu->lower.start[step + 1]) {
      e->rows[--e->first] = e->path[depth--];
    } else {
      int next = lu->lower.row[e->cursor[depth]++];
      if (e->seen[next] != stamp) visit(lu, e, next, ++depth, stamp);
    }
  }
}

/* Moves the first `count` entries to arrays with room for `room`. */
static bool relocate(Sparse *factor, int count, int room, Pool *pool) {
  int *row = take_ints(pool, (size_t)room);
  double *value = take_reals(pool, (size_t)room);
  if (pool->failed) return false;
  if (count > 0) {
    memcpy(row, factor->row, (size_t)count * sizeof(int));
    copy_reals(value, factor->value, (size_t)count);
  }
  factor->row = row;
  factor->value = value;
  return true;
}

/* Begins column `k`, with room for `more` entries. */
static bool begin_column(Sparse *factor, int k, int more, int *room, Pool *pool) {
  int count = factor->start[k + 1] = factor->start[k];
  if (count + more <= *room) return true;
  if (count + more > INT32_MAX / 4) return false;
  *room = 2 * (count + more);
  return relocate(factor, count, *room, pool);
}

static void append(Sparse *factor, int k, int row, double value) {
  if (value == 0) return;
  factor->row[factor->start[k + 1]] = row;
  factor->value[factor->start[k + 1]++] = value;
}

static bool eliminate(Lu *lu, Elimination *e, int k, const Sparse *a, double factor,
                      const double *weights) {
  int column = lu->order[k], best = -1;
  double *work = lu->work, largest = -1;
  e->first = lu->size;
  search(lu, e, column, k + 1);
  for (int i = a->start[column]; i < a->start[column + 1]; i++) search(lu, e, a->row[i], k + 1);
  if (!begin_column(&lu->lower, k, lu->size - e->first, &e->lower_room, &e->pool) ||
      !begin_column(&lu->upper, k, lu->size - e->first, &e->upper_room, &e->pool)) {
    return false;
  }
  work[column] = 1;
  add_column(-factor, a, column, work);
  for (int at = e->first; at < lu->size; at++) {
    int row = e->rows[at], step = e->step_of[row];
    if (step >= 0) {
      add_column(work[row], &lu->lower, step, work);
      append(&lu->upper, k, step, -work[row]);
      work[row] = 0;
    } else if (work[row] != 0 && fabs(work[row]) * weights[row] > largest) {
      largest = fabs(work[row]) * weights[row];
      best = row;
    }
  }
  if (best < 0) return false;
  if (work[column] != 0 && fabs(work[column]) * weights[column] >= PIVOT_THRESHOLD * largest)
    best = column;
  e->step_of[best] = k;
  lu->pivot_row[k] = best;
  lu->inverse_pivot[k] = 1 / work[best];
  work[best] = 0;
  for (int at = e->first; at < lu->size; at++) {
    append(&lu->lower, k, e->rows[at], -work[e->rows[at]] * lu->inverse_pivot[k]);
    work[e->rows[at]] = 0;
  }
  return true;
}

/* Rows are multiplied by `weights` before candidates for a pivot are compared. */
static bool lu_factor(Lu *lu, const Sparse *a, double factor, const int *order,
                      const double *weights, Pool *pool) {
  int size = a->columns;
  size_t n = (size_t)size;
  *lu = (Lu){.size = size, .order = order};
  lu->pivot_row = take_ints(pool, n);
  lu->inverse_pivot = take_reals(pool, n);
  lu->work = take_reals(pool, n);
  lu->lower.start = take_ints(pool, n + 1);
  lu->upper.start = take_ints(pool, n + 1);
  Elimination e = {0};
  e.step_of = take_ints(&e.pool, n);
  e.rows = take_ints(&e.pool, n);
  e.seen = take_ints(&e.pool, n);
  e.path = take_ints(&e.pool, n);
  e.cursor = take_ints(&e.pool, n);
  bool ok = !pool->failed && !e.pool.failed;
  for (int i = 0; ok && i < size; i++) e.step_of[i] = -1;
  for (int k = 0; ok && k < size; k++) ok = eliminate(lu, &e, k, a, factor, weights);
  for (int i = 0; ok && i < lu->lower.start[size]; i++)
    lu->lower.row[i] = e.step_of[lu->lower.row[i]];
  ok = ok && relocate(&lu->lower, lu->lower.start[size], lu->lower.start[size], pool) &&
       relocate(&lu->upper, lu->upper.start[size], lu->upper.start[size], pool);
  release(&e.pool);
  return ok;
}

/* Replaces the right-hand side by the solution. */
static void lu_solve(const Lu *lu, double *b) {
  double *work = lu->work;
  for (int k = 0; k < lu->size; k++) work[k] = b[lu->pivot_row[k]];
  for (int k = 0; k < lu->size; k++) add_column(work[k], &lu->lower, k, work);
  for (int k = lu->size - 1; k >= 0; k--) {
    double value = b[lu->order[k]] = work[k] * lu->inverse_pivot[k];
    add_column(value, &lu->upper, k, work);
  }
}

/* The same for the transposed matrix. */
static void lu_solve_transposed(const Lu *lu, double *b) {
  double *work = lu->work;
  for (int k = 0; k < lu->size; k++)
    work[k] = (b[lu->order[k]] + column_dot(&lu->upper, k, work)) * lu->inverse_pivot[k];
  for (int k = lu->size - 1; k >= 0; k--)
    b[lu->pivot_row[k]] = work[k] += column_dot(&lu->lower, k, work);
}
