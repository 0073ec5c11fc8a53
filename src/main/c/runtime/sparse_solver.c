/* The plain solver, for any model: a sparse LU of I - dt/2 A. */

typedef struct {
  Solver solver;
  double scale; /* of Q: a spring's stiffness, else 1. A spring's A and R are 0. */
  double *middle, *effort, *weights;
  Lu lu;
} SparseSolver;

static void sparse_load(Solver *solver) {
  SparseSolver *self = (SparseSolver *)solver;
  const Sparse *q = &solver->model->q;
  self->scale = solver->model->kind == SPRING ? parameter(solver, STIFFNESS, 0) : 1;
  self->middle = take_reals(&solver->coefficients, solver->slots);
  self->effort = take_reals(&solver->coefficients, solver->slots);
  self->weights = take_reals(&solver->coefficients, solver->slots);
  /* Times the root of Q's diagonal, all states have one unit: the root of an energy. */
  for (int j = 0; self->weights && j < q->columns; j++) {
    for (int k = q->start[j]; k < q->start[j + 1]; k++) {
      if (q->row[k] == j && q->value[k] > 0) self->weights[j] = sqrt(q->value[k]);
    }
  }
}

static bool sparse_factor(Solver *solver, double dt) {
  SparseSolver *self = (SparseSolver *)solver;
  const Model *model = solver->model;
  Term terms[] = {{NULL, {1, 0}}, {&model->a, {-dt / 2, 0}}};
  return lu_factor(&self->lu, model->states, terms, 2, model->order, self->weights,
                   &solver->factors);
}

static double sparse_step(Solver *solver, double dt, const double *u, double *sum) {
  SparseSolver *self = (SparseSolver *)solver;
  const Model *model = solver->model;
  double *x = solver->x, *middle = self->middle;
  copy_reals(middle, x, solver->slots);
  add_product(dt / 2, &model->b, u, middle);
  lu_solve(&self->lu, middle, NULL);
  for (int i = 0; i < model->states; i++) {
    middle[i] = flush(middle[i]);
    x[i] = 2 * middle[i] - x[i];
  }
  for (int port = 0; port < model->ports; port++)
    sum[port] += self->scale * column_dot(&model->qb, port, middle);
  for (int i = 0; i < model->states; i++) {
    if (model->r.start[i] < model->r.start[i + 1])
      self->effort[i] = column_dot(&model->q, i, middle);
  }
  return dt * quadratic_form(&model->r, self->effort);
}

static double sparse_energy(const Solver *solver) {
  return ((const SparseSolver *)solver)->scale * careful_form(&solver->model->q, solver->x) / 2;
}

static void sparse_output(const Solver *solver, const double *x, double *y) {
  for (int port = 0; port < solver->model->ports; port++) {
    y[port] = ((const SparseSolver *)solver)->scale * column_dot(&solver->model->qb, port, x);
  }
}

static void sparse_effort(const Solver *solver, const double *x, double *e) {
  clear_reals(e, solver->slots);
  add_product(((const SparseSolver *)solver)->scale, &solver->model->q, x, e);
}

static void sparse_flow(const Solver *solver, const double *x, double *rate) {
  clear_reals(rate, solver->slots);
  add_product(1, &solver->model->a, x, rate);
}

static void sparse_resist(const Solver *solver, const double *e, double *force) {
  clear_reals(force, solver->slots);
  add_product(1, &solver->model->r, e, force);
}

static Solver *new_sparse_solver(const Model *model, Pool *pool) {
  SparseSolver *self = take(pool, 1, sizeof *self);
  if (!self) return NULL;
  self->solver.methods = (SolverMethods){sparse_load,   sparse_factor, sparse_step, sparse_energy,
                                         sparse_output, sparse_effort, sparse_flow, sparse_resist};
  self->solver.slots = (size_t)model->states;
  return &self->solver;
}
