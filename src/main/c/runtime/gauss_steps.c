/* Advances of a large unit by Gauss steps, which have as many stages as the input has moments.
 * Such a step gains the energy d sum U_k' Y_k, and loses d sum (Q X_k)' R (Q X_k). */

/* A master that controls its error moves between neighbouring steps. */
enum { KEPT_SHIFTS = 3 };

/* Up to this step times the rate, the stages are solved for as changes of x, so that a short step
 * adds no error of x's size. Beyond it, A x would be the larger source of error. */
#define INCREMENT_REACH 16

/* The factors of I - d lambda A, for an eigenvalue lambda of each pair of stages. */
typedef struct {
  double step; /* d; 0 while it is empty */
  uint64_t used;
  void *factors[MOST_MOMENTS / 2];
  Pool pool;
} Shifts;

typedef struct {
  const Solver *solver;
  GaussTable table;
  double rate;
  Shifts kept[KEPT_SHIFTS], *shifts;
  uint64_t uses;
  double *stage[MOST_MOMENTS],
      *slope[MOST_MOMENTS]; /* X, or X - x e_0, and F, in the table's basis */
  double *x, *work, *u, *y;
  Sparse *qb; /* the columns of Q B */
} GaussSteps;

/* NULL if out of memory. */
static GaussSteps *new_gauss_steps(const Solver *solver, int stages, double rate, Pool *pool) {
  GaussSteps *self = take(pool, 1, sizeof *self);
  if (!self) return NULL;
  size_t n = (size_t)solver->model->states, ports = (size_t)solver->model->ports;
  self->solver = solver;
  self->table = gauss_table(stages);
  self->rate = rate;
  for (int i = 0; i < stages + stages % 2; i++) {
    self->stage[i] = take_reals(pool, n);
    self->slope[i] = take_reals(pool, n);
  }
  self->work = take_reals(pool, n);
  self->x = take_reals(pool, n);
  self->u = take_reals(pool, (size_t)stages * ports);
  self->y = take_reals(pool, (size_t)stages * ports);
  self->qb = take(pool, ports, sizeof *self->qb);
  for (int port = 0; !pool->failed && port < (int)ports; port++) {
    if (solver->model->kind == DESCRIPTOR) {
      clear_reals(self->work, n);
      add_column(1, &solver->model->qb, port, self->work);
    } else {
      add_column(1, &solver->model->b, port, self->x);
      solver->methods.effort(solver, self->x, self->work);
    }
    self->qb[port] = nonzeros(self->work, (int)n, pool);
    clear_reals(self->x, n);
  }
  return pool->failed ? NULL : self;
}

static void release_shifts(GaussSteps *self) {
  for (int i = 0; i < KEPT_SHIFTS; i++) release(&self->kept[i].pool);
}

/* Makes `shifts` those for this step. False if out of memory or out of range. */
static bool shift_for(GaussSteps *self, double step) {
  Shifts *shifts = self->kept;
  for (Shifts *other = shifts; other < self->kept + KEPT_SHIFTS && shifts->step != step; other++) {
    if (other->step == step || other->used < shifts->used) shifts = other;
  }
  if (shifts->step != step) {
    release(&shifts->pool);
    shifts->step = 0;
    for (int i = 0; i < self->table.stages; i += 2) {
      shifts->factors[i / 2] = self->solver->shifted.factor(
          self->solver, scaled(step, eigenvalue(&self->table, i)), &shifts->pool);
      if (!shifts->factors[i / 2]) return false;
    }
    shifts->step = step;
  }
  shifts->used = ++self->uses;
  self->shifts = shifts;
  return step > 0;
}

/* to = factor * x + the sum of weights[j] * vectors[j], for j from `first` on. It goes piece by
 * piece, so that the sum stays in the cache. */
static void combine(const GaussSteps *self, double factor, const double *x, const double *weights,
                    double *const *vectors, int first, double *to) {
  enum { PIECE = 512 };
  if (factor == 0 && first >= self->table.stages) {
    clear_reals(to, (size_t)self->solver->model->states);
    return;
  }
  for (int start = 0, n = self->solver->model->states; start < n; start += PIECE) {
    int count = n - start < PIECE ? n - start : PIECE;
    double sum[PIECE];
    clear_reals(sum, (size_t)count);
    for (int j = first; j < self->table.stages; j++)
      add_scaled(weights[j], (Dense){vectors[j] + start, 0}, 1, count, (Dense){sum, 0});
    for (int i = 0; i < count; i++) to[start + i] = flush(factor * x[start + i] + sum[i]);
  }
}

/* Adds shift * B U to the pair of stages that begins at i. */
static void add_input(GaussSteps *self, int i, Complex shift, const double *u) {
  const Model *model = self->solver->model;
  const Square *inverse = &self->table.inverse;
  for (int port = 0; port < model->ports; port++) {
    Complex input = {0, 0};
    for (int k = 0; k < self->table.stages; k++) {
      input.re += inverse->at[i][k] * u[k * model->ports + port];
      input.im += inverse->at[i + 1][k] * u[k * model->ports + port];
    }
    input = product(shift, input);
    add_column(input.re, &model->b, port, self->stage[i]);
    add_column(input.im, &model->b, port, self->stage[i + 1]);
  }
}

static bool by_increments(const GaussSteps *self) {
  return self->shifts->step * self->rate <= INCREMENT_REACH;
}

/* Finds the stages and slopes of a step from x. u may be NULL. */
static void solve_stages(GaussSteps *self, const double *x, const double *u) {
  const Solver *solver = self->solver;
  const GaussTable *table = &self->table;
  int n = solver->model->states;
  bool increments = by_increments(self);
  if (increments) solver->methods.flow(solver, x, self->work);
  const double *source = increments ? self->work : x;
  for (int i = (table->stages - 1) / 2 * 2; i >= 0; i -= 2) {
    Complex lambda = eigenvalue(table, i), shift = scaled(self->shifts->step, lambda);
    Complex share = {table->inverse.at[i][0], table->inverse.at[i + 1][0]}, none = {0, 0};
    Complex given = increments ? none : share, driven = increments ? product(shift, share) : none;
    double *re = self->stage[i], *im = self->stage[i + 1];
    double *slope_re = self->slope[i], *slope_im = self->slope[i + 1];
    /* The slopes first hold the part of the stages that is known already. */
    combine(self, given.re, x, table->form.at[i], self->slope, i + 2, slope_re);
    combine(self, given.im, x, table->form.at[i + 1], self->slope, i + 2, slope_im);
    for (int k = 0; k < n; k++) {
      re[k] = slope_re[k] + driven.re * source[k];
      im[k] = slope_im[k] + driven.im * source[k];
    }
    if (u) add_input(self, i, shift, u);
    solver->shifted.solve(solver, self->shifts->factors[i / 2], re, im);
    Complex inverse = reciprocal(lambda);
    for (int k = 0; k < n; k++) {
      Complex slope = product(inverse, (Complex){re[k] - slope_re[k], im[k] - slope_im[k]});
      slope_re[k] = slope.re;
      slope_im[k] = slope.im;
    }
  }
}

/* Finds the moments of the output over the step from x that was solved last. */
static void observe_stages(GaussSteps *self, const double *x, const double *u) {
  int stages = self->table.stages, ports = self->solver->model->ports;
  for (int port = 0; port < ports; port++) {
    double seen[MOST_MOMENTS];
    for (int j = 0; j < stages; j++) seen[j] = column_dot(&self->qb[port], 0, self->stage[j]);
    for (int k = 0; k < stages; k++)
      self->y[k * ports + port] = dot(self->table.basis.at[k], seen, stages);
    for (int k = 0; u && k < stages; k++)
      self->y[k * ports + port] += fed_through(self->solver->model, port, u + k * ports);
    if (by_increments(self)) self->y[port] += column_dot(&self->qb[port], 0, x);
  }
}

/* The energy that it loses. */
static double stage_loss(GaussSteps *self, const double *x, const double *u) {
  double sum = 0;
  for (int k = 0; k < self->table.stages; k++) {
    combine(self, k == 0 && by_increments(self), x, self->table.basis.at[k], self->stage, 0,
            self->work);
    sum += self->solver->shifted.loss(self->solver, self->work,
                                      u ? u + k * self->solver->model->ports : NULL);
  }
  return self->shifts->step * sum;
}

/* An advance, as `Advance` describes it. */
static bool take_gauss_steps(GaussSteps *self, const Advance *advance) {
  int stages = self->table.stages, ports = self->solver->model->ports;
  const double *x = advance->x;
  double *end = advance->end ? advance->end : self->x;
  if (!shift_for(self, advance->span / advance->steps)) return false;
  clear_reals(advance->y, (size_t)(stages * ports));
  if (advance->loss) *advance->loss = 0;
  for (int i = 0; i < advance->steps; i++, x = end) {
    Restriction part = equal_part(stages, i, advance->steps);
    if (advance->u) restrict_moments(&part, stages, ports, advance->u, self->u);
    const double *u = advance->u ? self->u : NULL;
    solve_stages(self, x, u);
    observe_stages(self, x, u);
    if (advance->loss) *advance->loss += stage_loss(self, x, u);
    add_part(&part, 1.0 / advance->steps, stages, ports, self->y, advance->y);
    if (!advance->end && i + 1 == advance->steps) break;
    combine(self, 1, x, self->table.basis.at[0], self->slope, 0, end);
    meet_constraints(self->solver, end);
  }
  return true;
}

/* Z and W = G' Q G of an advance, column by column. G is kept sparse, since an input reaches
 * little of a large unit in one advance. */
static bool gauss_responses(GaussSteps *self, Advance advance, double *z, double *w) {
  const Solver *solver = self->solver;
  int n = solver->model->states, size = self->table.stages * solver->model->ports;
  Pool pool = {0};
  Sparse *g = take(&pool, (size_t)size, sizeof *g);
  double *u = take_reals(&pool, (size_t)size);
  bool ok = !pool.failed;
  advance.u = u;
  advance.x = advance.end = self->x;
  for (int j = 0; ok && j < size; u[j++] = 0) {
    u[j] = 1;
    clear_reals(self->x, (size_t)n);
    advance.y = z + j * size;
    ok = take_gauss_steps(self, &advance);
    g[j] = nonzeros(self->x, n, &pool);
    ok = ok && !pool.failed;
    solver->methods.effort(solver, self->x, self->work);
    for (int i = 0; ok && i <= j; i++)
      w[i * size + j] = w[j * size + i] = column_dot(&g[i], 0, self->work);
  }
  release(&pool);
  return ok;
}

/* A bound on the energy norm of an advance's error, from its first step. The top coefficient of
 * the step's polynomial, taken twice over, bounds |R(z) - exp z| / 4 in the left half plane. */
static bool bound_gauss_error(GaussSteps *self, const Advance *advance, double *bound) {
  const Solver *solver = self->solver;
  int s = self->table.stages;
  double top[MOST_MOMENTS];
  if (!shift_for(self, advance->span / advance->steps)) return false;
  for (int j = 0; j < s; j++) top[j] = xi(s) * sqrt(2 * s + 1) * self->table.basis.at[s - 1][j];
  Restriction part = equal_part(s, 0, advance->steps);
  restrict_moments(&part, s, solver->model->ports, advance->u, self->u);
  for (int pass = 0; pass < 2; pass++) {
    solve_stages(self, pass ? self->x : advance->x, pass ? NULL : self->u);
    combine(self, 0, advance->x, top, self->slope, 0, self->x);
  }
  solver->methods.effort(solver, self->x, self->work);
  *bound = 4.0 * advance->steps * sqrt(fabs(dot(self->x, self->work, solver->model->states)));
  return true;
}
