/* The solver for descriptor and second-order models, as `Pencil` describes them. No inverse of E is
 * formed: (I - z E^-1 A) x = b is solved as (E - z A) x = E b. The functions that take a Model
 * serve models of every kind. */

typedef struct {
  Solver solver;
  double *middle, *work, *efforts;
  Lu lu, constraints;
} PencilSolver;

static void pencil_load(Solver *solver) {
  PencilSolver *self = (PencilSolver *)solver;
  const Pencil *pencil = &solver->model->pencil;
  Pool *pool = &solver->coefficients;
  Term term = {&pencil->t, {1, 0}};
  self->middle = take_reals(pool, solver->slots);
  self->work = take_reals(pool, solver->slots);
  self->efforts = take_reals(pool, solver->slots + (size_t)solver->model->ports);
  if (!lu_factor(&self->constraints, solver->model->states, &term, 1, pencil->t_order,
                 pencil->t_weights, pool))
    pool->failed = true;
}

/* The solution of T z = matrix x, in the solver's scratch. */
static const double *solve_constraints(const Solver *solver, const Sparse *matrix,
                                       const double *x) {
  const PencilSolver *self = (const PencilSolver *)solver;
  clear_reals(self->work, solver->slots);
  add_product(1, matrix, x, self->work);
  lu_solve(&self->constraints, self->work, NULL);
  return self->work;
}

/* x += z, less the places that hold lambda. */
static void add_solution(const Solver *solver, const double *z, double *x) {
  const int *start = solver->model->pencil.hidden.start;
  for (int i = 0; i < solver->model->states; i++) {
    if (start[i] == start[i + 1]) x[i] = flush(x[i] + z[i]);
  }
}

/* Moves x to the state that it would jump to at once. After a step that removes only round-off,
 * which would otherwise ring for ever. */
static void meet_constraints(const Solver *solver, double *x) {
  const Pencil *pencil = &solver->model->pencil;
  if (!pencil->constrained) return;
  add_solution(solver, solve_constraints(solver, &pencil->violation, x), x);
  if (pencil->hidden.start[pencil->hidden.columns] > 0)
    add_product(1, &pencil->hidden, solve_constraints(solver, &pencil->differential, x), x);
}

/* What the inputs add at once to an output. */
static double fed_through(const Model *model, int port, const double *u) {
  return model->pencil.feedthrough ? column_dot(&model->pencil.d_rows, port, u) : 0;
}

/* What they add to a state. */
static double jump(const Model *model, int state, const double *u) {
  return model->pencil.feedthrough ? column_dot(&model->pencil.jump_rows, state, u) : 0;
}

/* How many efforts `resist` acts on. */
static int effort_count(const Model *model) {
  return model->states + (model->kind == DESCRIPTOR ? model->ports : 0);
}

/* Those efforts. Except in a pencil they are Q x, which is given. u may be NULL. */
static const double *resisted_efforts(const Solver *solver, const double *x, const double *u,
                                      const double *qx) {
  const Model *model = solver->model;
  if (model->kind != DESCRIPTOR) return qx;
  double *efforts = ((const PencilSolver *)solver)->efforts;
  clear_reals(efforts, (size_t)effort_count(model));
  add_product(1, &model->pencil.f, x, efforts);
  if (u) add_product(1, &model->pencil.g, u, efforts);
  return efforts;
}

/* An output less any feedthrough, from x in the model's order and Q x. */
static double port_output(const Model *model, int port, const double *x, const double *qx) {
  return model->kind == DESCRIPTOR ? column_dot(&model->qb, port, x)
                                   : column_dot(&model->b, port, qx);
}

static double pencil_loss(const Solver *solver, const double *x, const double *u) {
  return quadratic_form(&solver->model->r, resisted_efforts(solver, x, u, NULL));
}

/* The factors of E - z A, or in second order those of the symmetric M + z D + z^2 K. */
static bool factor_pencil(const Model *model, Complex z, Lu *lu, Pool *pool) {
  const Pencil *pencil = &model->pencil;
  Term terms[] = {
      {&pencil->terms[0], {1, 0}}, {&pencil->terms[1], z}, {&pencil->terms[2], product(z, z)}};
  return lu_factor(lu, model->states - pencil->positions, terms, 3, model->order, pencil->weights,
                   pool);
}

/* v = E v, for the states that are not positions. */
static void apply_mass(const Solver *solver, double *v) {
  const Sparse *mass = &solver->model->pencil.terms[0];
  double *work = ((const PencilSolver *)solver)->work;
  copy_reals(work, v, (size_t)mass->columns);
  clear_reals(v, (size_t)mass->columns);
  add_product(1, mass, work, v);
}

/* Replaces b by the solution of (E - z A) x = E b; `im` is NULL if all is real. In second order,
 * that is (M + z D + z^2 K) v = M b_v - z K b_q, and q = b_q + z v. */
static void solve_pencil(const Solver *solver, const Lu *lu, Complex z, double *re, double *im) {
  const Pencil *pencil = &solver->model->pencil;
  int n = pencil->positions;
  apply_mass(solver, re + n);
  if (im) apply_mass(solver, im + n);
  for (int j = 0; j < n; j++) {
    Complex force = {column_dot(&pencil->terms[2], j, re),
                     im ? column_dot(&pencil->terms[2], j, im) : 0};
    force = product(z, force);
    re[n + j] -= force.re;
    if (im) im[n + j] -= force.im;
  }
  lu_solve(lu, re + n, im ? im + n : NULL);
  if (im && lu->parts == 1) lu_solve(lu, im + n, NULL);
  for (int i = n; i < solver->model->states; i++) {
    re[i] = flush(re[i]);
    if (im) im[i] = flush(im[i]);
  }
  for (int i = 0; i < n; i++) {
    Complex move = product(z, (Complex){re[n + i], im ? im[n + i] : 0});
    re[i] += move.re;
    if (im) im[i] += move.im;
  }
}

static bool pencil_factor(Solver *solver, double dt) {
  return factor_pencil(solver->model, (Complex){dt / 2, 0}, &((PencilSolver *)solver)->lu,
                       &solver->factors);
}

static double pencil_step(Solver *solver, double dt, const double *u, double *sum) {
  PencilSolver *self = (PencilSolver *)solver;
  const Model *model = solver->model;
  double *x = solver->x, *middle = self->middle;
  copy_reals(middle, x, solver->slots);
  add_product(dt / 2, &model->b, u, middle);
  solve_pencil(solver, &self->lu, (Complex){dt / 2, 0}, middle, NULL);
  for (int i = 0; i < model->states; i++) x[i] = 2 * middle[i] - x[i];
  meet_constraints(solver, x);
  for (int port = 0; port < model->ports; port++)
    sum[port] += column_dot(&model->qb, port, middle) + fed_through(model, port, u);
  return dt * pencil_loss(solver, middle, u);
}

static double pencil_energy(const Solver *solver) {
  return careful_form(&solver->model->q, solver->x) / 2;
}

static void pencil_output(const Solver *solver, const double *x, double *y) {
  for (int port = 0; port < solver->model->ports; port++)
    y[port] = column_dot(&solver->model->qb, port, x);
}

static void pencil_effort(const Solver *solver, const double *x, double *e) {
  clear_reals(e, solver->slots);
  add_product(1, &solver->model->q, x, e);
}

static void pencil_flow(const Solver *solver, const double *x, double *rate) {
  clear_reals(rate, solver->slots);
  add_solution(solver, solve_constraints(solver, &solver->model->pencil.differential, x), rate);
  meet_constraints(solver, rate);
}

static void pencil_resist(const Solver *solver, const double *e, double *force) {
  clear_reals(force, (size_t)effort_count(solver->model));
  add_product(1, &solver->model->r, e, force);
}

static Solver *new_pencil_solver(const Model *model, Pool *pool) {
  PencilSolver *self = take(pool, 1, sizeof *self);
  if (!self) return NULL;
  self->solver.methods = (SolverMethods){pencil_load,   pencil_factor, pencil_step, pencil_energy,
                                         pencil_output, pencil_effort, pencil_flow, pencil_resist};
  self->solver.slots = (size_t)model->states;
  return &self->solver;
}

typedef struct {
  Complex shift;
  Lu lu;
} ShiftedPencil;

static double pencil_rate(const Solver *solver, Pool *pool) {
  (void)pool;
  return solver->model->pencil.rate;
}

static void *factor_shifted_pencil(const Solver *solver, Complex shift, Pool *pool) {
  ShiftedPencil *self = take(pool, 1, sizeof *self);
  if (!self) return NULL;
  self->shift = shift;
  return factor_pencil(solver->model, shift, &self->lu, pool) ? self : NULL;
}

static void solve_shifted_pencil(const Solver *solver, const void *factors, double *re,
                                 double *im) {
  const ShiftedPencil *self = factors;
  solve_pencil(solver, &self->lu, self->shift, re, im);
}

static ShiftedMethods shifted_pencil_methods(void) {
  return (ShiftedMethods){pencil_rate, factor_shifted_pencil, solve_shifted_pencil, pencil_loss,
                          NULL};
}
