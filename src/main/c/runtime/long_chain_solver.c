/* A tridiagonal sweep waits for each result before the next, so a long chain is cut into pieces of
 * `depth` masses. A block of LANES pieces is swept side by side, in loops that the compiler turns
 * into vector instructions, and is small enough to stay in the cache from the way in to the way
 * out.
 *
 * Mass (block * LANES + lane) * depth + row is kept at [block][row][lane]; x holds a row of p, then
 * its row of q. Places past the last mass hold loose unit masses at rest.
 *
 * Eliminating the rows from 1 on leaves a small tridiagonal system for the pieces' first masses.
 * Within one step a force reaches only so far, so that system needs only the rows near the cuts. */

enum { LONG_CHAIN = 5000 }; /* chains with more masses than this are long */
enum { MOST_DEPTH = 160 };
#define NEGLIGIBLE_LINK 0x1p-72

typedef struct {
  const double *mass, *stiffness, *damping, *inverse, *share;
  const double *link; /* to row 0; it decays along the piece, and is NULL once negligible */
} Row;

typedef struct {
  Row *rows;
  int linked; /* the rows from this one on do not reach row 0 */
  int near;   /* the rows before this one do not reach the next piece */
} ChainBlock;

typedef struct {
  ChainSolver chain;
  int count;
  ChainBlock *blocks;
  double *right;                               /* of one block */
  double *first, *first_inverse, *first_share; /* one for each piece */
} LongChain;

/* Room for rows of coefficients, of which only what is used is ever touched. */
typedef struct {
  double *free;
} RowStore;

/* Equal rows share one array, so the coefficients of a uniform chain stay in the cache. */
static const double *keep_row(const double *values, const double *previous, RowStore *store) {
  if (previous && memcmp(values, previous, LANES * sizeof(double)) == 0) return previous;
  copy_reals(store->free, values, LANES);
  return (store->free += LANES) - LANES;
}

static size_t places(const LongChain *self) { return self->chain.solver.slots / 2; }

static void long_load(Solver *solver) {
  LongChain *self = (LongChain *)solver;
  Pool *pool = &solver->coefficients;
  int depth = solver->depth;
  size_t pieces = (size_t)self->count * LANES;
  load_ends(&self->chain);
  self->blocks = take(pool, (size_t)self->count, sizeof(ChainBlock));
  self->right = take_reals(pool, (size_t)depth * LANES);
  self->first = take_reals(pool, pieces + 1);
  self->first_inverse = take_reals(pool, pieces);
  self->first_share = take_reals(pool, pieces);
  Row *rows = take(pool, places(self) / LANES, sizeof(Row)), previous = {0};
  RowStore store = {take_reals(pool, 3 * places(self))};
  for (int block = 0; !pool->failed && block < self->count; block++) {
    self->blocks[block].rows = rows;
    for (int row = 0; row < depth; row++) {
      double mass[LANES], stiffness[LANES], damping[LANES];
      for (int lane = 0; lane < LANES; lane++) {
        int i = (block * LANES + lane) * depth + row;
        mass[lane] = mass_at(&self->chain, i);
        stiffness[lane] = inner_stiffness(&self->chain, i);
        damping[lane] = damping_at(&self->chain, i);
      }
      previous.mass = keep_row(mass, previous.mass, &store);
      previous.stiffness = keep_row(stiffness, previous.stiffness, &store);
      previous.damping = keep_row(damping, previous.damping, &store);
      *rows++ = previous;
    }
  }
}

/* Eliminates as factor_tridiagonal does, with one more neighbour: the piece's first mass. Leaves in
 * `passed` what each piece adds to the ground of the next. */
static void factor_block(LongChain *self, int index, double half, double *passed, RowStore *store) {
  ChainBlock *block = &self->blocks[index];
  int depth = self->chain.solver.depth, piece = index * LANES;
  double inverse[LANES], share[LANES] = {0};
  double *first = self->first_inverse + piece, *to_first = self->first_share + piece;
  for (int lane = 0; lane < LANES; lane++) {
    first[lane] = ground_at(&self->chain, (piece + lane) * depth, half);
    to_first[lane] = half * half * block->rows[0].stiffness[lane];
    passed[lane] = 0;
  }
  block->rows[0].share = keep_row(share, NULL, store);
  bool linked = true;
  for (int r = 1; r < depth; r++) {
    Row *row = &block->rows[r];
    row->link = linked ? keep_row(to_first, NULL, store) : NULL;
    if (linked) block->linked = r + 1;
    linked = false;
    for (int lane = 0; lane < LANES; lane++) {
      double own = ground_at(&self->chain, (piece + lane) * depth + r, half) + passed[lane];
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
    row->inverse = keep_row(inverse, row[-1].inverse, store);
    row->share = keep_row(share, row[-1].share, store);
  }
}

/* The last row from which next to nothing is passed on to the following piece. */
static int near_row(const ChainBlock *block, int depth) {
  int near = depth;
  for (int lane = 0; lane < LANES; lane++) {
    int row = depth;
    for (double reach = 1; reach > NEGLIGIBLE_LINK;) reach *= block->rows[--row].share[lane];
    if (row < near) near = row;
  }
  return near;
}

static bool long_factor(Solver *solver, double dt) {
  LongChain *self = (LongChain *)solver;
  RowStore store = {take_reals(&solver->factors, 3 * places(self))};
  if (!store.free) return false;
  double *passed = self->first + 1;
  for (int block = 0; block < self->count; block++) {
    factor_block(self, block, dt / 2, passed + block * LANES, &store);
    self->blocks[block].near = near_row(&self->blocks[block], solver->depth);
  }
  for (int piece = 1; piece < self->count * LANES; piece++)
    self->first_inverse[piece] += passed[piece - 1];
  factor_tridiagonal(self->count * LANES, self->first_inverse, self->first_share);
  return true;
}

KERNEL double *block_state(const LongChain *self, int block) {
  return self->chain.solver.x + (size_t)block * (size_t)self->chain.solver.depth * 2 * LANES;
}

/* The positions of the masses that follow those of the last row: each next piece's first. */
KERNEL void following(const LongChain *self, int block, double *q) {
  copy_reals(q, block_state(self, block) + LANES + 1, LANES - 1);
  q[LANES - 1] = block + 1 < self->count ? block_state(self, block + 1)[LANES] : 0;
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

/* Adds a block's part to the right-hand sides of the first masses, and begins the next block's. */
KERNEL void reduce_block(const LongChain *self, int index, double half) {
  const ChainBlock *block = &self->blocks[index];
  int depth = self->chain.solver.depth;
  const double *x = block_state(self, index);
  double *first = self->first + index * LANES, end[LANES], right[LANES];
  double sum[LANES], carry[LANES] = {0};
  following(self, index, end);
  eliminate_row(block->rows, half, x, x + 3 * LANES, carry, sum);
  for (int r = 1; r < depth; r++) {
    if (r == block->linked && r < block->near) {
      r = block->near;
      clear_reals(carry, LANES);
    }
    const Row *row = &block->rows[r];
    const double *p = x + r * 2 * LANES;
    eliminate_row(row, half, p, r + 1 < depth ? p + 3 * LANES : end, carry, right);
    if (row->link) {
      for (int l = 0; l < LANES; l++) sum[l] += row->link[l] * row->inverse[l] * right[l];
    }
  }
  copy_reals(first + 1, carry, LANES);
  for (int l = 0; l < LANES; l++) first[l] += sum[l];
}

/* Turns the right-hand sides of the first masses into their mean velocities. */
KERNEL void solve_first(const LongChain *self) {
  int pieces = self->count * LANES;
  double *first = self->first, passed = 0, next = 0;
  for (int i = 0; i < pieces; i++) passed = self->first_share[i] * (first[i] += passed);
  first[pieces] = 0;
  for (int i = pieces - 1; i >= 0; i--) {
    next = self->first_inverse[i] * first[i] + self->first_share[i] * next;
    first[i] = flush(next);
  }
}

/* Turns a row's right-hand sides into mean velocities, given those of the next row in `v`. */
KERNEL void substitute_row(const Row *row, double *restrict right, double *restrict v) {
  const double *inverse = row->inverse, *share = row->share;
  for (int l = 0; l < LANES; l++) right[l] = v[l] = flush(inverse[l] * right[l] + share[l] * v[l]);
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

/* Asks for a row of the block whose turn is next. */
KERNEL void fetch_row(const double *p) {
#ifdef __GNUC__
  for (int l = 0; l < 2 * LANES; l += 8) __builtin_prefetch(p + l, 1, 2);
#else
  (void)p;
#endif
}

/* Steps a block, given the velocities of the first masses. Returns its sum of r v^2. */
KERNEL double sweep_block(LongChain *self, int index, double dt) {
  const Row *rows = self->blocks[index].rows;
  int depth = self->chain.solver.depth, last = self->chain.last - index * LANES * depth;
  double *right = self->right;
  const double *first = self->first + index * LANES;
  double *x = block_state(self, index), end[LANES], carry[LANES] = {0}, v[LANES], loss[LANES] = {0};
  following(self, index, end);
  for (int r = 0; r < depth; r++) {
    const double *p = x + r * 2 * LANES;
    eliminate_row(&rows[r], dt / 2, p, r + 1 < depth ? p + 3 * LANES : end, carry,
                  right + r * LANES);
  }
  for (int r = 1; r < self->blocks[index].linked; r++) {
    for (int l = 0; l < LANES; l++) right[r * LANES + l] += rows[r].link[l] * first[l];
  }
  for (int l = 0; l < LANES; l++) v[l] = first[l + 1];
  for (int r = depth - 1; r > 0; r--) {
    if (index + 1 < self->count) fetch_row(x + (2 * depth - 1 - r) * 2 * LANES);
    substitute_row(&rows[r], right + r * LANES, v);
    move_row(&rows[r], dt, v, x + r * 2 * LANES, loss);
  }
  move_row(rows, dt, first, x, loss);
  copy_reals(right, first, LANES);
  if (last < LANES * depth) self->chain.tail_velocity = right[last % depth * LANES + last / depth];
  return total(loss);
}

KERNEL double sweep_blocks(ChainSolver *chain, double dt) {
  LongChain *self = (LongChain *)chain;
  double loss = 0;
  self->first[0] = 0;
  for (int block = 0; block < self->count; block++) reduce_block(self, block, dt / 2);
  solve_first(self);
  for (int block = 0; block < self->count; block++) loss += sweep_block(self, block, dt);
  chain->head_velocity = self->first[0];
  return loss;
}

KERNEL void add_row_energy(const Row *row, const double *p, const double *next,
                           double *restrict sums) {
  const double *mass = row->mass, *stiffness = row->stiffness;
  for (int l = 0; l < LANES; l++) {
    double stretch = next[l] - p[LANES + l];
    sums[l] += p[l] * p[l] / mass[l] + stiffness[l] * stretch * stretch;
  }
}

/* The last block is summed first, since a sweep has just left it in the cache. */
KERNEL double sum_energy(const Solver *solver) {
  const LongChain *self = (const LongChain *)solver;
  double sums[LANES] = {0}, end[LANES];
  for (int block = self->count - 1; block >= 0; block--) {
    following(self, block, end);
    const Row *row = self->blocks[block].rows, *last = row + solver->depth - 1;
    const double *p = block_state(self, block);
    for (; row < last; row++, p += 2 * LANES) {
      if (block > 0) fetch_row(p - solver->depth * 2 * LANES);
      add_row_energy(row, p, p + 3 * LANES, sums);
    }
    add_row_energy(row, p, end, sums);
  }
  return energy_with_ends(&self->chain, total(sums));
}

#define LONG_KERNELS(set, attributes)                                   \
  attributes static double sweep_##set(ChainSolver *chain, double dt) { \
    return sweep_blocks(chain, dt);                                     \
  }                                                                     \
  attributes static double energy_##set(const Solver *solver) { return sum_energy(solver); }

LONG_KERNELS(plain, )
#ifdef CHOOSES_AVX2
LONG_KERNELS(avx2, __attribute__((target("avx2"))))
LONG_KERNELS(avx512, __attribute__((target("avx512f"))))
#endif

static Solver *new_long_chain_solver(const Model *model, Pool *pool) {
  LongChain *self = take(pool, 1, sizeof *self);
  if (!self) return NULL;
  Solver *solver = &self->chain.solver;
  solver->methods = (SolverMethods){long_load,    long_factor,  chain_step, energy_plain,
                                    chain_output, chain_effort, chain_flow, chain_resist};
  int rows = (model->states / 2 + LANES - 1) / LANES;
  self->count = (rows + MOST_DEPTH - 1) / MOST_DEPTH;
  solver->depth = (rows + self->count - 1) / self->count;
  solver->slots = (size_t)self->count * (size_t)solver->depth * 2 * LANES + 1;
  self->chain.sweep = sweep_plain;
#ifdef CHOOSES_AVX2
  if (__builtin_cpu_supports("avx512f")) {
    self->chain.sweep = sweep_avx512;
    solver->methods.energy = energy_avx512;
  } else if (__builtin_cpu_supports("avx2")) {
    self->chain.sweep = sweep_avx2;
    solver->methods.energy = energy_avx2;
  }
#endif
  return solver;
}
