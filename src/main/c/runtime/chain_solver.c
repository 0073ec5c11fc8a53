/* Midpoint steps of a chain in O(n). With the positions eliminated, the mean velocities solve
 *
 *     (m + dt/2 r + dt^2/4 K) v = p - dt/2 K q + dt/2 f
 *
 * `chain_step` handles both ends: the ports, the wall and the coupling spring. A sweep handles the
 * free chain between them. */

/* The factors of diag(ground) + L, where L is the Laplacian of a path with the weights `link`.
 * Eliminating in these terms never subtracts, so a light mass between stiff springs keeps all its
 * digits at any step size. Ground becomes 1 / pivot, and link becomes link / pivot. */
static void factor_tridiagonal(int count, double *ground, double *link) {
  double passed = 0;
  for (int i = 0; i < count; i++) {
    double own = ground[i] + passed;
    ground[i] = 1 / (own + link[i]);
    link[i] *= ground[i];
    passed = link[i] * own;
  }
}

typedef struct ChainSolver {
  Solver solver;
  int last;
  bool sprung;
  double head_mass, tail_mass, coupling, wall;
  size_t tail_p, tail_q, stretch; /* slots */
  /* Steps the masses with no force but their springs and dampers. Returns the sum of r v^2, and
   * leaves the mean velocities of both ends. */
  double (*sweep)(struct ChainSolver *, double dt);
  double head_velocity, tail_velocity;
} ChainSolver;

static double mass_at(const ChainSolver *chain, int i) {
  return i <= chain->last ? parameter(&chain->solver, MASS, i) : 1;
}

static double damping_at(const ChainSolver *chain, int i) {
  return i <= chain->last ? parameter(&chain->solver, DAMPING, i) : 0;
}

/* The spring from mass `i` to the next mass; 0 if there is none. */
static double inner_stiffness(const ChainSolver *chain, int i) {
  return i < chain->last ? parameter(&chain->solver, STIFFNESS, i) : 0;
}

/* What mass `i` puts on the diagonal, apart from its inner springs. */
static double ground_at(const ChainSolver *chain, int i, double half) {
  double springs = (i == 0 ? chain->coupling : 0) + (i == chain->last ? chain->wall : 0);
  return mass_at(chain, i) + half * (damping_at(chain, i) + half * springs);
}

static void load_ends(ChainSolver *chain) {
  const Solver *solver = &chain->solver;
  int last = chain->last = solver->model->states / 2 - 1;
  chain->sprung = solver->model->ports == 3;
  chain->head_mass = mass_at(chain, 0);
  chain->tail_mass = mass_at(chain, last);
  chain->coupling = chain->sprung ? parameter(solver, COUPLING_STIFFNESS, 0) : 0;
  chain->wall = solver->model->wall ? parameter(solver, STIFFNESS, last) : 0;
  chain->tail_p = slot(solver, 2 * last);
  chain->tail_q = slot(solver, 2 * last + 1);
  chain->stretch = slot(solver, 2 * last + 2);
}

static double chain_step(Solver *solver, double dt, const double *u, double *sum) {
  ChainSolver *chain = (ChainSolver *)solver;
  double *x = solver->x, half = dt / 2, head = x[0], tail = x[chain->tail_p];
  double pulled = chain->sprung ? x[chain->stretch] + half * u[2] : 0;
  x[0] += half * (u[0] - chain->coupling * pulled);
  x[chain->tail_p] += half * (u[1] - chain->wall * x[chain->tail_q]);
  double loss = dt * chain->sweep(chain, dt);
  x[0] = 2 * chain->head_mass * chain->head_velocity - head;
  x[chain->tail_p] = 2 * chain->tail_mass * chain->tail_velocity - tail;
  sum[0] += chain->head_velocity;
  sum[1] += chain->tail_velocity;
  if (chain->sprung) {
    sum[2] += chain->coupling * (pulled + half * chain->head_velocity);
    x[chain->stretch] += dt * (chain->head_velocity + u[2]);
  }
  return loss;
}

/* The energy, given the sum of p^2/m and k dq^2 over the masses and the springs between them. */
static double energy_with_ends(const ChainSolver *chain, double inner) {
  const double *x = chain->solver.x;
  double end = x[chain->tail_q], stretch = chain->sprung ? x[chain->stretch] : 0;
  return (inner + chain->wall * end * end + chain->coupling * stretch * stretch) / 2;
}

static void chain_output(const Solver *solver, const double *x, double *y) {
  const ChainSolver *chain = (const ChainSolver *)solver;
  y[0] = x[0] / chain->head_mass;
  y[1] = x[chain->tail_p] / chain->tail_mass;
  if (chain->sprung) y[2] = chain->coupling * x[chain->stretch];
}

static void chain_effort(const Solver *solver, const double *x, double *e) {
  const ChainSolver *chain = (const ChainSolver *)solver;
  double before = 0;
  for (int i = 0; i <= chain->last; i++) {
    double q = x[2 * i + 1];
    double pull =
        i < chain->last ? inner_stiffness(chain, i) * (x[2 * i + 3] - q) : -chain->wall * q;
    e[2 * i] = x[2 * i] / mass_at(chain, i);
    e[2 * i + 1] = before - pull;
    before = pull;
  }
  if (chain->sprung) e[2 * chain->last + 2] = chain->coupling * x[2 * chain->last + 2];
}

static void chain_flow(const Solver *solver, const double *x, double *rate) {
  const ChainSolver *chain = (const ChainSolver *)solver;
  chain_effort(solver, x, rate);
  for (int i = 0; i <= chain->last; i++) {
    double velocity = rate[2 * i];
    rate[2 * i] = -rate[2 * i + 1] - damping_at(chain, i) * velocity;
    rate[2 * i + 1] = velocity;
  }
  if (chain->sprung) {
    rate[0] -= rate[2 * chain->last + 2];
    rate[2 * chain->last + 2] = rate[1];
  }
}

static void chain_resist(const Solver *solver, const double *e, double *force) {
  const ChainSolver *chain = (const ChainSolver *)solver;
  clear_reals(force, (size_t)solver->model->states);
  for (int i = 0; i <= chain->last; i++) force[2 * i] = damping_at(chain, i) * e[2 * i];
}

/* A short chain: one sweep along it and one back, with the state in the model's order. */
typedef struct {
  ChainSolver chain;
  double *mass, *stiffness, *damping, *right, *inverse, *share;
} ShortChain;

static void short_load(Solver *solver) {
  ShortChain *self = (ShortChain *)solver;
  load_ends(&self->chain);
  size_t masses = (size_t)self->chain.last + 1;
  self->mass = take_reals(&solver->coefficients, 6 * masses);
  if (!self->mass) return;
  self->stiffness = self->mass + masses;
  self->damping = self->stiffness + masses;
  self->right = self->damping + masses;
  self->inverse = self->right + masses;
  self->share = self->inverse + masses;
  for (int i = 0; i <= self->chain.last; i++) {
    self->mass[i] = mass_at(&self->chain, i);
    self->stiffness[i] = inner_stiffness(&self->chain, i);
    self->damping[i] = damping_at(&self->chain, i);
  }
}

static bool short_factor(Solver *solver, double dt) {
  ShortChain *self = (ShortChain *)solver;
  double half = dt / 2;
  for (int i = 0; i <= self->chain.last; i++) {
    self->inverse[i] = ground_at(&self->chain, i, half);
    self->share[i] = half * half * self->stiffness[i];
  }
  factor_tridiagonal(self->chain.last + 1, self->inverse, self->share);
  return true;
}

static double short_sweep(ChainSolver *chain, double dt) {
  const ShortChain *self = (const ShortChain *)chain;
  double *restrict x = chain->solver.x, *restrict right = self->right;
  double half = dt / 2, before = 0, passed = 0, next = 0, loss = 0;
  int last = chain->last;
  for (int i = 0; i < last; i++) {
    double pull = half * self->stiffness[i] * (x[2 * i + 3] - x[2 * i + 1]);
    right[i] = (x[2 * i] + (pull - before)) + passed;
    passed = self->share[i] * right[i];
    before = pull;
  }
  right[last] = (x[2 * last] - before) + passed;
  chain->tail_velocity = flush(self->inverse[last] * right[last]);
  for (int i = last; i >= 0; i--) {
    next = self->inverse[i] * right[i] + self->share[i] * next;
    double v = flush(next);
    x[2 * i] = 2 * self->mass[i] * v - x[2 * i];
    x[2 * i + 1] += dt * v;
    loss += self->damping[i] * v * v;
  }
  chain->head_velocity = flush(next);
  return loss;
}

static double short_energy(const Solver *solver) {
  const ShortChain *self = (const ShortChain *)solver;
  const double *x = solver->x;
  int last = self->chain.last;
  double sum = x[2 * last] * x[2 * last] / self->mass[last];
  for (int i = 0; i < last; i++) {
    double stretch = x[2 * i + 3] - x[2 * i + 1];
    sum += x[2 * i] * x[2 * i] / self->mass[i] + self->stiffness[i] * stretch * stretch;
  }
  return energy_with_ends(&self->chain, sum);
}

static Solver *new_short_chain_solver(const Model *model, Pool *pool) {
  ShortChain *self = take(pool, 1, sizeof *self);
  if (!self) return NULL;
  Solver *solver = &self->chain.solver;
  solver->methods = (SolverMethods){short_load,   short_factor, chain_step, short_energy,
                                    chain_output, chain_effort, chain_flow, chain_resist};
  solver->slots = (size_t)model->states;
  self->chain.sweep = short_sweep;
  return solver;
}
