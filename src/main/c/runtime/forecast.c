/* The `a` of a large unit with no solve. It is linear in the state, a = c' x, and c dies out away
 * from the port. With S = (I - dt/2 A)^-1, the step F = 2 S - I and b the port's column of B,
 *
 *     c = mean over the substeps k of (F^k S)' Q b
 *
 * which costs as much as a column of Z, once for each horizon. */

/* gain * (x[slot] - x[less]). A spring takes the difference first, as a step does, so that a chain
 * far from its origin keeps its digits. */
typedef struct {
  double gain;
  int slot, less; /* the latter is -1 if there is none */
} Summand;

typedef struct {
  double dt; /* 0 while it is empty */
  int count;
  bool pays;  /* false if c is so full that a solve is cheaper */
  int *start; /* where each port's terms begin, and where the last one's end */
  Summand *terms;
  int used, room;
  Pool pool;
} Forecast;

static void add_term(Forecast *self, double gain, size_t slot, int less) {
  if (gain == 0) return;
  self->pays &= self->used < self->room;
  if (self->pays) self->terms[self->used++] = (Summand){gain, (int)slot, less};
}

/* A chain runs backwards when its positions change sign. So c is Q times the state that a unit
 * input leaves from rest, with the positions' signs turned, over the span. Overwrites x. */
static void add_chain_terms(Forecast *self, Solver *solver, int port) {
  const ChainSolver *chain = (const ChainSolver *)solver;
  double u[3] = {0}, mean[3] = {0}, *g = solver->x;
  double scale = (port == 2 ? -1 : 1) / (self->dt * self->count);
  u[port] = 1;
  clear_reals(g, solver->slots);
  for (int k = 0; k < self->count; k++) chain_step(solver, self->dt, u, mean);
  size_t q = slot(solver, 1);
  for (int i = 0; self->pays && i <= chain->last; i++) {
    size_t p = slot(solver, 2 * i), next = i < chain->last ? slot(solver, 2 * i + 3) : q;
    if (g[p] != 0) add_term(self, scale * g[p] / mass_at(chain, i), p, -1);
    add_term(self, -scale * inner_stiffness(chain, i) * (g[next] - g[q]), next, (int)q);
    q = next;
  }
  add_term(self, -scale * chain->wall * g[q], q, -1);
  if (chain->sprung)
    add_term(self, -scale * chain->coupling * g[chain->stretch], chain->stretch, -1);
}

/* Overwrites x, and the solver's scratch. */
static void add_matrix_terms(Forecast *self, Solver *solver, int port) {
  const SparseSolver *sparse = (const SparseSolver *)solver;
  double *c = solver->x, *end = sparse->effort, *middle = sparse->middle;
  clear_reals(c, solver->slots);
  clear_reals(end, solver->slots);
  add_column(sparse->scale / self->count, &solver->model->qb, port, end);
  for (int k = 0; k < self->count; k++) {
    copy_reals(middle, end, solver->slots);
    lu_solve_transposed(&sparse->lu, middle);
    for (size_t i = 0; i < solver->slots; i++) {
      middle[i] = flush(middle[i]);
      c[i] += middle[i];
      end[i] = 2 * middle[i] - end[i];
    }
  }
  for (size_t i = 0; i < solver->slots; i++) add_term(self, c[i], i, -1);
  clear_reals(end, solver->slots);
}

/* About how many terms take as long as the solves that they save, with a bound for the memory. */
static int most_terms(const Solver *solver, int count) {
  double per_state = (solver->depth > 0 ? 0.25 : solver->model->kind == CHAIN ? 2 : 8) * count;
  return (int)fmin(fmin(per_state, 8) * solver->model->states, INT32_MAX);
}

/* Overwrites x. False if the solver cannot be factored, or if memory runs out. */
static bool make_forecast(Forecast *self, Solver *solver, double dt, int count) {
  int ports = solver->model->ports;
  release(&self->pool);
  *self = (Forecast){.count = count, .pays = true, .room = most_terms(solver, count)};
  self->start = take_ints(&self->pool, (size_t)ports + 1);
  self->terms = take(&self->pool, (size_t)self->room, sizeof(Summand));
  if (self->pool.failed || !factored(solver, dt)) return false;
  self->dt = dt;
  for (int port = 0; self->pays && port < ports; port++) {
    (solver->model->kind == CHAIN ? add_chain_terms : add_matrix_terms)(self, solver, port);
    self->start[port + 1] = self->used;
  }
  if (!self->pays) release(&self->pool);
  return true;
}

static double forecast(const Forecast *self, int port, const double *x) {
  double sum = 0;
  for (int k = self->start[port]; k < self->start[port + 1]; k++) {
    const Summand *term = &self->terms[k];
    sum += term->gain * (x[term->slot] - (term->less < 0 ? 0 : x[term->less]));
  }
  return sum;
}
