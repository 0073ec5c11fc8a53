/* (I - g A) x = b for any model and a complex g, by the sparse LU. */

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

static void *factor_shifted_sparse(const Solver *solver, Complex shift, Pool *pool) {
  const Model *model = solver->model;
  const double *weights = ((const SparseSolver *)solver)->weights;
  Term terms[] = {{NULL, {1, 0}}, {&model->a, scaled(-1, shift)}};
  Lu *lu = take(pool, 1, sizeof *lu);
  return lu && lu_factor(lu, model->states, terms, 2, model->order, weights, pool) ? lu : NULL;
}

static void solve_shifted_sparse(const Solver *solver, const void *factors, double *restrict re,
                                 double *restrict im) {
  const Lu *lu = factors;
  lu_solve(lu, re, im);
  if (lu->parts == 1) lu_solve(lu, im, NULL);
  for (int i = 0; i < solver->model->states; i++) {
    re[i] = flush(re[i]);
    im[i] = flush(im[i]);
  }
}

static double sparse_loss(const Solver *solver, const double *x, const double *u) {
  (void)u;
  const Model *model = solver->model;
  double *effort = ((const SparseSolver *)solver)->effort;
  for (int i = 0; i < model->states; i++) {
    if (model->r.start[i] < model->r.start[i + 1]) effort[i] = column_dot(&model->q, i, x);
  }
  return quadratic_form(&model->r, effort);
}

static ShiftedMethods shifted_sparse_methods(void) {
  return (ShiftedMethods){sparse_rate, factor_shifted_sparse, solve_shifted_sparse, sparse_loss,
                          NULL};
}
