/* A tridiagonal sweep waits for each result before the next, so a long chain is cut into lanes
 * that are swept side by side, in loops that the compiler turns into vector instructions.
 *
 * Mass lane * depth + row is kept at [row][lane]; x holds a row of p, then its row of q.
 * Eliminating the rows from 1 on leaves a small tridiagonal system for row 0, the lanes' first
 * masses. Places past the last mass hold loose unit masses at rest. */

enum { LONG_CHAIN = 5000 }; /* chains with more masses than this are long */
#define NEGLIGIBLE_LINK 0x1p-72

typedef struct {
  const double *mass, *stiffness, *damping, *inverse, *share;
  const double *link; /* to row 0; it decays along the lane, and is NULL once negligible */
} Row;

typedef struct {
  ChainSolver chain;
  Row *rows;
  double *right;
  double first_inverse[LANES], first_share[LANES];
} LongChain;

/* Equal rows share one array, so the coefficients of a uniform chain stay in the cache. */
static const double *keep_row(const double *values, const double *previous, Pool *pool) {
  if (previous && memcmp(values, previous, LANES * sizeof(double)) == 0) return previous;
  double *kept = take_reals(pool, LANES);
  if (kept) copy_reals(kept, values, LANES);
  return kept;
}

static void long_load(Solver *solver) {
  LongChain *self = (LongChain *)solver;
  Pool *pool = &solver->coefficients;
  load_ends(&self->chain);
  self->rows = take(pool, (size_t)solver->depth, sizeof(Row));
  self->right = take_reals(pool, (size_t)solver->depth * LANES);
  Row previous = {0};
  for (int row = 0; !pool->failed && row < solver->depth; row++) {
    double mass[LANES], stiffness[LANES], damping[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      mass[lane] = mass_at(&self->chain, lane * solver->depth + row);
      stiffness[lane] = inner_stiffness(&self->chain, lane * solver->depth + row);
      damping[lane] = damping_at(&self->chain, lane * solver->depth + row);
    }
    previous.mass = keep_row(mass, previous.mass, pool);
    previous.stiffness = keep_row(stiffness, previous.stiffness, pool);
    previous.damping = keep_row(damping, previous.damping, pool);
    self->rows[row] = previous;
  }
}

/* Eliminates as factor_tridiagonal does, with one more neighbour: the lane's first mass. */
static bool long_factor(Solver *solver, double dt) {
  LongChain *self = (LongChain *)solver;
  double half = dt / 2, passed[LANES] = {0}, inverse[LANES], share[LANES];
  double *first = self->first_inverse, *to_first = self->first_share;
  for (int lane = 0; lane < LANES; lane++) {
    first[lane] = ground_at(&self->chain, lane * solver->depth, half);
    to_first[lane] = half * half * self->rows[0].stiffness[lane];
  }
  self->rows[0].share = take_reals(&solver->factors, LANES);
  bool linked = true;
  for (int r = 1; r < solver->depth; r++) {
    Row *row = &self->rows[r];
    row->link = linked ? keep_row(to_first, NULL, &solver->factors) : NULL;
    linked = false;
    for (int lane = 0; lane < LANES; lane++) {
      double own = ground_at(&self->chain, lane * solver->depth + r, half) + passed[lane];
      double next = half * half * row->stiffness[lane];
      inverse[lane] = 1 / (own + to_first[lane] + next);
      share[lane] = next * inverse[lane];
      passed[lane] = share[lane] * own;
      first[lane] += to_first[lane] * inverse[lane] * own;
      to_first[lane] *= share[lane];
      if (to_first[lane] < NEGLIGIBLE_LINK * (first[lane] < own ? first[lane] : own))
        to_first[lane] = 0;
      linked |= to_first[lane] != 0;
    }
    row->inverse = keep_row(inverse, row[-1].inverse, &solver->factors);
    row->share = keep_row(share, row[-1].share, &solver->factors);
  }
  for (int lane = 1; lane < LANES; lane++) first[lane] += passed[lane - 1];
  factor_tridiagonal(LANES, first, to_first);
  return !solver->factors.failed;
}

/* The positions of the masses that follow those of this row. In the last row that is row 0 moved
 * by one lane; the value past its end meets a stiffness of 0. */
KERNEL const double *following(const Solver *solver, int row) {
  return row + 1 < solver->depth ? solver->x + (size_t)(2 * row + 3) * LANES
                                 : solver->x + LANES + 1;
}

KERNEL void eliminate_row(const Row *row, double half, const double *p, const double *next,
                          double *restrict carry, double *restrict right) {
  const double *q = p + LANES, *stiffness = row->stiffness, *share = row->share;
  for (int l = 0; l < LANES; l++) {
    double pull = half * stiffness[l] * (next[l] - q[l]);
    right[l] = flush(p[l] + (pull + carry[l]));
    carry[l] = share[l] * right[l] - pull;
  }
}

KERNEL void move_row(const Row *row, double dt, const double *v, double *restrict p,
                     double *restrict loss) {
  const double *mass = row->mass, *damping = row->damping;
  for (int l = 0; l < LANES; l++) {
    p[l] = 2 * mass[l] * v[l] - p[l];
    p[LANES + l] += dt * v[l];
    loss[l] += damping[l] * v[l] * v[l];
  }
}

KERNEL double total(const double *lanes) {
  double sum = 0;
  for (int l = 0; l < LANES; l++) sum += lanes[l];
  return sum;
}

KERNEL double sweep_lanes(ChainSolver *chain, double dt) {
  const LongChain *self = (const LongChain *)chain;
  int depth = chain->solver.depth;
  double *x = chain->solver.x, first[LANES], carry[LANES] = {0}, v[LANES], loss[LANES] = {0};
  eliminate_row(self->rows, dt / 2, x, following(&chain->solver, 0), carry, first);
  for (int r = 1; r < depth; r++) {
    const Row *row = &self->rows[r];
    double *right = self->right + (size_t)r * LANES;
    eliminate_row(row, dt / 2, x + (size_t)r * 2 * LANES, following(&chain->solver, r), carry,
                  right);
    if (row->link) {
      for (int l = 0; l < LANES; l++) first[l] += row->link[l] * row->inverse[l] * right[l];
    }
  }

  for (int l = 1; l < LANES; l++)
    first[l] = (first[l] + carry[l - 1]) + self->first_share[l - 1] * first[l - 1];
  double next = 0;
  for (int l = LANES - 1; l >= 0; l--) {
    v[l] = flush(next);
    next = self->first_inverse[l] * first[l] + self->first_share[l] * next;
    first[l] = flush(next);
  }

  for (int r = depth - 1; r >= 0; r--) {
    const Row *row = &self->rows[r];
    double *restrict right = self->right + (size_t)r * LANES;
    if (row->link) {
      for (int l = 0; l < LANES; l++) right[l] += row->link[l] * first[l];
    }
    if (r == 0) {
      copy_reals(v, first, LANES);
    } else {
      for (int l = 0; l < LANES; l++)
        v[l] = flush(row->inverse[l] * right[l] + row->share[l] * v[l]);
    }
    move_row(row, dt, v, x + (size_t)r * 2 * LANES, loss);
    if (r == chain->last % depth) chain->tail_velocity = v[chain->last / depth];
  }
  chain->head_velocity = first[0];
  return total(loss);
}

static double long_sweep(ChainSolver *chain, double dt) { return sweep_lanes(chain, dt); }

#ifdef CHOOSES_AVX2
__attribute__((target("avx2"))) static double long_sweep_avx2(ChainSolver *chain, double dt) {
  return sweep_lanes(chain, dt);
}
#endif

static double long_energy(const Solver *solver) {
  const LongChain *self = (const LongChain *)solver;
  double sums[LANES] = {0};
  for (int r = 0; r < solver->depth; r++) {
    const Row *row = &self->rows[r];
    const double *p = solver->x + (size_t)r * 2 * LANES, *next = following(solver, r);
    for (int l = 0; l < LANES; l++) {
      double stretch = next[l] - p[LANES + l];
      sums[l] = (sums[l] + p[l] * p[l] / row->mass[l]) + row->stiffness[l] * stretch * stretch;
    }
  }
  return energy_with_ends(&self->chain, total(sums));
}

static Solver *new_long_chain_solver(const Model *model, Pool *pool) {
  LongChain *self = take(pool, 1, sizeof *self);
  if (!self) return NULL;
  Solver *solver = &self->chain.solver;
  solver->methods = (SolverMethods){long_load,    long_factor,  chain_step, long_energy,
                                    chain_output, chain_effort, chain_flow, chain_resist};
  solver->depth = (model->states / 2 + LANES - 1) / LANES;
  solver->slots = (size_t)solver->depth * 2 * LANES + 1;
  self->chain.sweep = long_sweep;
#ifdef CHOOSES_AVX2
  if (__builtin_cpu_supports("avx2")) self->chain.sweep = long_sweep_avx2;
#endif
  return solver;
}
