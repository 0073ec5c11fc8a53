/* Many midpoint steps of a small unit as one product. With z = (x, u), they give z += E z, a sum
 * of mean outputs W z, and a loss z' D z. Repeated squaring makes E, W and D from those of one
 * step. Keeping E apart from the identity saves its digits. */

enum { BLOCK = 4, MOST_PROPAGATED = 160 };

/* An entry this much smaller than the largest of its row changes no result. */
#define NEGLIGIBLE_ENTRY 0x1p-60

typedef struct {
  double dt; /* 0 while it is empty */
  int count;
  /* The rows of E, W and D in blocks of four, each with the columns that matter to it. */
  int blocks, *block_start, *columns;
  double *values;
  Pool pool;
} Propagator;

/* Square matrices, row by row. The rows of W past the ports are 0. */
typedef struct {
  double *e, *w, *d;
} StepMatrices;

/* Whether a product beats stepping, for a unit with this many states and ports. */
static bool propagation_pays(int size, int count) {
  return count >= 8 && size <= MOST_PROPAGATED && 6 * (int64_t)count >= size;
}

/* c += a b, or a' b. Row by row, this vectorises and skips the many zeros of a. */
static void add_dense_product(int size, const double *a, bool transposed, const double *b,
                              double *restrict c) {
  for (int i = 0; i < size; i++, c += size) {
    for (int k = 0; k < size; k++) {
      double factor = transposed ? a[k * size + i] : a[i * size + k];
      if (factor == 0) continue;
      for (int j = 0; j < size; j++) c[j] += factor * b[k * size + j];
    }
    for (int j = 0; j < size; j++) c[j] = flush(c[j]);
  }
}

static StepMatrices take_step_matrices(int size, Pool *pool) {
  size_t entries = (size_t)size * (size_t)size;
  return (StepMatrices){take_reals(pool, entries), take_reals(pool, entries),
                        take_reals(pool, entries)};
}

/* The steps `a`, then `b`: with T = I + a.e, add b.e T, b.w T and T' b.d T to those of `a`. */
static void compose(int size, StepMatrices a, StepMatrices b, StepMatrices both, double *scratch) {
  copy_reals(scratch, b.d, (size_t)size * (size_t)size);
  add_dense_product(size, b.d, false, a.e, scratch);
  for (int k = 0; k < size * size; k++) {
    both.e[k] = a.e[k] + b.e[k];
    both.w[k] = a.w[k] + b.w[k];
    both.d[k] = a.d[k] + scratch[k];
  }
  add_dense_product(size, b.e, false, a.e, both.e);
  add_dense_product(size, b.w, false, a.e, both.w);
  add_dense_product(size, a.e, true, scratch, both.d);
}

/* Fills `one` by stepping from each unit vector. Overwrites x, and `scratch`. */
static bool single_step(Solver *solver, double dt, StepMatrices one, StepMatrices scratch,
                        double *weights) {
  int n = solver->model->states, size = n + solver->model->ports;
  double *x = solver->x, *efforts = scratch.e, *forces = scratch.d;
  for (int j = 0; j < size; j++) {
    double start[MOST_PROPAGATED] = {0}, middle[MOST_PROPAGATED], mean[MOST_PROPAGATED];
    double effort[MOST_PROPAGATED], other[MOST_PROPAGATED], loss;
    start[j] = 1;
    copy_reals(x, start, (size_t)n);
    if (!stepwise(solver, dt, 1, start + n, mean, &loss)) return false;
    for (int i = 0; i < n; i++) {
      middle[i] = (x[i] + start[i]) / 2;
      one.e[i * size + j] = x[i] - start[i];
    }
    for (int port = 0; port < size - n; port++) one.w[port * size + j] = mean[port];
    if (j < n) {
      solver->methods.flow(solver, middle,
                           other); /* gives the same diagonal without cancellation */
      if (fabs(one.e[j * size + j]) < 0.25) one.e[j * size + j] = dt * other[j];
      solver->methods.effort(solver, start, other);
      weights[j] = other[j] > 0 ? sqrt(other[j]) : 0;
    }
    solver->methods.effort(solver, middle, effort);
    solver->methods.resist(solver, effort, other);
    for (int i = 0; i < n; i++) {
      efforts[i * size + j] = effort[i];
      forces[i * size + j] = dt * other[i];
    }
  }
  add_dense_product(size, efforts, true, forces, one.d);
  return true;
}

/* Row `i` of: E for x, then W, then D folded onto its upper triangle, then zeros. */
static void stacked_row(const Model *model, StepMatrices all, int i, const double *weights,
                        double *row) {
  int n = model->states, size = n + model->ports, d = i - size;
  double largest = 0;
  clear_reals(row, (size_t)size);
  if (i < size) copy_reals(row, i < n ? all.e + i * size : all.w + (i - n) * size, (size_t)size);
  for (int j = d; d >= 0 && j < size; j++)
    row[j] = all.d[d * size + j] + (j == d ? 0 : all.d[j * size + d]);
  for (int j = 0; j < n; j++) {
    if (weights[j] > 0 && fabs(row[j]) / weights[j] > largest) largest = fabs(row[j]) / weights[j];
  }
  for (int j = 0; j < n; j++) {
    if (fabs(row[j]) < NEGLIGIBLE_ENTRY * largest * weights[j]) row[j] = 0;
  }
}

static bool pack(Propagator *self, const Model *model, StepMatrices all, const double *weights) {
  int size = model->states + model->ports, kept = 0;
  self->blocks = (2 * size + BLOCK - 1) / BLOCK;
  self->block_start = take_ints(&self->pool, (size_t)self->blocks + 1);
  self->columns = take_ints(&self->pool, (size_t)(self->blocks * size));
  self->values = take_reals(&self->pool, (size_t)(self->blocks * size * BLOCK));
  for (int block = 0; !self->pool.failed && block < self->blocks; block++) {
    double rows[BLOCK][MOST_PROPAGATED];
    for (int i = 0; i < BLOCK; i++) stacked_row(model, all, BLOCK * block + i, weights, rows[i]);
    for (int column = 0; column < size; column++) {
      bool matters = false;
      for (int i = 0; i < BLOCK; i++)
        matters |= (self->values[BLOCK * kept + i] = rows[i][column]) != 0;
      if (matters) self->columns[kept++] = column;
    }
    self->block_start[block + 1] = kept;
  }
  return !self->pool.failed;
}

static bool make_propagator(Propagator *self, Solver *solver, double dt, int count) {
  int n = solver->model->states, size = n + solver->model->ports, bit = 1;
  double state[MOST_PROPAGATED], weights[MOST_PROPAGATED];
  Pool pool = {0};
  StepMatrices one = take_step_matrices(size, &pool), all = one;
  StepMatrices spare[2] = {take_step_matrices(size, &pool), take_step_matrices(size, &pool)};
  double *scratch = take_reals(&pool, (size_t)(size * size));
  release(&self->pool);
  copy_reals(state, solver->x, (size_t)n);
  bool ok = !pool.failed && single_step(solver, dt, one, spare[0], weights);
  copy_reals(solver->x, state, (size_t)n);
  while (bit <= count / 2) bit *= 2;
  for (int turn = 0; ok && (bit /= 2) > 0;) {
    compose(size, all, all, spare[turn % 2], scratch);
    all = spare[turn++ % 2];
    if (count & bit) {
      compose(size, all, one, spare[turn % 2], scratch);
      all = spare[turn++ % 2];
    }
  }
  ok = ok && pack(self, solver->model, all, weights);
  self->dt = ok ? dt : 0;
  self->count = count;
  release(&pool);
  return ok;
}

KERNEL void multiply_block(const Propagator *self, int block, const double *z, double *product) {
#ifdef __GNUC__
  typedef double Four __attribute__((vector_size(BLOCK * sizeof(double))));
  Four sums = {0}, column;
  for (int k = self->block_start[block]; k < self->block_start[block + 1]; k++) {
    memcpy(&column, self->values + BLOCK * k, sizeof column);
    sums += column * z[self->columns[k]];
  }
#else
  double sums[BLOCK] = {0};
  for (int k = self->block_start[block]; k < self->block_start[block + 1]; k++) {
    for (int i = 0; i < BLOCK; i++) sums[i] += self->values[BLOCK * k + i] * z[self->columns[k]];
  }
#endif
  memcpy(product, &sums, sizeof sums);
}

KERNEL double multiply(const Propagator *self, Solver *solver, const double *u, double *mean) {
  int n = solver->model->states, ports = solver->model->ports;
  double z[MOST_PROPAGATED], product[2 * MOST_PROPAGATED];
  copy_reals(z, solver->x, (size_t)n);
  copy_reals(z + n, u, (size_t)ports);
  for (int block = 0; block < self->blocks; block++) {
    multiply_block(self, block, z, product + BLOCK * block);
  }
  for (int i = 0; i < n; i++) solver->x[i] = flush(z[i] + product[i]);
  for (int port = 0; port < ports; port++) mean[port] = product[n + port] / self->count;
  return dot(z, product + n + ports, n + ports);
}

#ifdef CHOOSES_AVX2
__attribute__((target("avx2"))) static double multiply_avx2(const Propagator *self, Solver *solver,
                                                            const double *u, double *mean) {
  return multiply(self, solver, u, mean);
}
#endif

/* Does what `stepwise` does, and returns the loss. */
static double propagate(const Propagator *self, Solver *solver, const double *u, double *mean) {
#ifdef CHOOSES_AVX2
  if (__builtin_cpu_supports("avx2")) return multiply_avx2(self, solver, u, mean);
#endif
  return multiply(self, solver, u, mean);
}
