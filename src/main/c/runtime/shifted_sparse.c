/* (I - g A) x = b for any model and a complex g, by the real sparse LU. With 1/g = (1 + i t) / f,
 *
 *     (I - f (A - i t/f)) x = (1 + i t) b
 *
 * In real and imaginary parts, that is the midpoint matrix of a passive unit of twice the size. */

typedef struct {
  Complex turn; /* 1 + i t */
  Lu lu;
  double *parts;
} ShiftedSparse;

static double largest(const double *values, int count) {
  double most = 0;
  for (int i = 0; i < count; i++) most = fmax(most, values[i]);
  return most;
}

/* Moves the entries of a scattered column, in the rows of this column of `pattern`, to row sums. */
static void gather_sizes(const Sparse *pattern, int column, double scale, double *values,
                         double *sums) {
  for (int k = pattern->start[column]; k < pattern->start[column + 1]; k++) {
    sums[pattern->row[k]] += fabs(values[pattern->row[k]]) * scale;
    values[pattern->row[k]] = 0;
  }
}

static double sparse_rate(const Solver *solver, Pool *pool) {
  const Model *model = solver->model;
  const Sparse *q = &model->q;
  const double *weights = ((const SparseSolver *)solver)->weights;
  size_t n = (size_t)model->states;
  double *column = take_reals(pool, n), rate = 0;
  for (int with_a = 0; with_a < 2; with_a++) { /* R Q, then J Q = A + R Q */
    double *sums = take_reals(pool, n);
    if (pool->failed) return 0;
    for (int j = 0; j < model->states; j++) {
      if (weights[j] == 0) continue;
      if (with_a) add_column(1, &model->a, j, column);
      for (int k = q->start[j]; k < q->start[j + 1]; k++)
        add_column(q->value[k], &model->r, q->row[k], column);
      gather_sizes(&model->a, j, 1 / weights[j], column, sums);
      for (int k = q->start[j]; k < q->start[j + 1]; k++)
        gather_sizes(&model->r, q->row[k], 1 / weights[j], column, sums);
    }
    for (size_t i = 0; i < n; i++) sums[i] *= weights[i];
    rate += largest(sums, model->states);
  }
  return rate;
}

/* A - i spin, with the real and the imaginary part of each state side by side. */
static Sparse real_form(const Sparse *a, double spin, Pool *pool) {
  int size = 2 * a->columns;
  size_t entries = 2 * (size_t)a->start[a->columns] + (size_t)size;
  Sparse both = {size, take_ints(pool, (size_t)size + 1), take_ints(pool, entries),
                 take_reals(pool, entries)};
  for (int j = 0; !pool->failed && j < size; j++) {
    both.start[j + 1] = both.start[j];
    for (int k = a->start[j / 2]; k < a->start[j / 2 + 1]; k++)
      append(&both, j, 2 * a->row[k] + j % 2, a->value[k]);
    append(&both, j, j ^ 1, j % 2 ? spin : -spin);
  }
  return both;
}

static void *factor_shifted_sparse(const Solver *solver, Complex shift, Pool *pool) {
  const Model *model = solver->model;
  size_t size = 2 * (size_t)model->states;
  Complex inverse = reciprocal(shift);
  Pool passing = {0};
  Sparse a = real_form(&model->a, inverse.im, &passing);
  double *weights = take_reals(&passing, size);
  int *order = take_ints(pool, size);
  ShiftedSparse *self = take(pool, 1, sizeof *self);
  bool ok = !passing.failed && !pool->failed;
  for (size_t i = 0; ok && i < size; i++) {
    weights[i] = ((const SparseSolver *)solver)->weights[i / 2];
    order[i] = 2 * model->order[i / 2] + (int)(i % 2);
  }
  if (ok) {
    self->turn = (Complex){1, inverse.im / inverse.re};
    self->parts = take_reals(pool, size);
    ok = lu_factor(&self->lu, &a, 1 / inverse.re, order, weights, pool);
  }
  release(&passing);
  return ok ? self : NULL;
}

static void solve_shifted_sparse(const Solver *solver, const void *factors, double *restrict re,
                                 double *restrict im) {
  const ShiftedSparse *self = factors;
  for (int i = 0; i < solver->model->states; i++) {
    Complex right = product(self->turn, (Complex){re[i], im[i]});
    self->parts[2 * i] = right.re;
    self->parts[2 * i + 1] = right.im;
  }
  lu_solve(&self->lu, self->parts);
  for (int i = 0; i < solver->model->states; i++) {
    re[i] = flush(self->parts[2 * i]);
    im[i] = flush(self->parts[2 * i + 1]);
  }
}

static double sparse_loss(const Solver *solver, const double *x) {
  const Model *model = solver->model;
  double *effort = ((const SparseSolver *)solver)->effort;
  for (int i = 0; i < model->states; i++) {
    if (model->r.start[i] < model->r.start[i + 1]) effort[i] = column_dot(&model->q, i, x);
  }
  return quadratic_form(&model->r, effort);
}

static ShiftedMethods shifted_sparse_methods(void) {
  return (ShiftedMethods){sparse_rate, factor_shifted_sparse, solve_shifted_sparse, sparse_loss};
}
