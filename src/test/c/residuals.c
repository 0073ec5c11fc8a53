/* Factors seeded random matrices with the runtime's sparse LU. For each family it prints the
 * largest backward error |b - A x| / (|A| |x|) of a solve, in units where all weights are 1. */
#include "../../main/c/runtime/runtime.c"

enum { MOST = 150, TRIALS = 60 };

typedef enum { MILD, STIFF, ZERO_DIAGONAL, FOLLOWERS, SYMMETRIC, SINGULAR, FAMILIES } Family;

static const char *const NAMES[] = {"mild",      "stiff",     "zero-diagonal",
                                    "followers", "symmetric", "singular"};

typedef struct {
  int n, order[MOST];
  double a[MOST][MOST], weights[MOST]; /* a is without units */
  uint64_t seed;
} Sample;

static double uniform(Sample *s) {
  s->seed = s->seed * 6364136223846793005u + 1442695040888963407u;
  return (double)(s->seed >> 11) * 0x1p-53;
}

static void shuffle(Sample *s) {
  for (int i = 0; i < s->n; i++) {
    s->order[i] = i;
    exchange_steps(s->order, i, (int)(uniform(s) * (i + 1)));
  }
}

static void link_states(Sample *s, Family family, int i, int j) {
  double value = (2 * uniform(s) - 1) * (family == MILD ? 1 : pow(10, 6 * uniform(s)));
  if (family == SYMMETRIC || family == FOLLOWERS) { /* a spring */
    int q = family == FOLLOWERS;
    if (q) i -= i % 2, j -= j % 2;
    if (q && i + 1 == s->n) return;
    s->a[i][i + q] -= fabs(value), s->a[j][j + q] -= fabs(value);
    s->a[i][j + q] += fabs(value), s->a[j][i + q] += fabs(value);
  } else {
    s->a[i][j] += value;
    if (family != ZERO_DIAGONAL) s->a[j][i] -= value;
  }
}

static void draw(Sample *s, Family family) {
  s->n = 1 + (int)(uniform(s) * MOST);
  double density = pow(s->n, -1.3 * uniform(s));
  memset(s->a, 0, sizeof s->a);
  for (int i = 0; i < s->n; i++) {
    s->weights[i] = family == SYMMETRIC ? 1 : pow(10, 20 * uniform(s) - 10);
    for (int j = 0; j < i; j++) {
      if (uniform(s) < density) link_states(s, family, i, j);
    }
    if (family == FOLLOWERS && i % 2) s->a[i][i - 1] = 1;
  }
  shuffle(s);
  for (int i = 0; family == ZERO_DIAGONAL && i < s->n; i++)
    s->a[s->order[i]][s->order[(i + 1) % s->n]] += 1e6 * (1 + uniform(s));
  for (int i = 0; family == SINGULAR && i < s->n; i++) s->a[i][s->n / 2] = 0;
  shuffle(s);
}

static Sparse with_units(const Sample *s, Pool *pool) {
  Sparse a = {s->n, take_ints(pool, MOST + 1), take_ints(pool, MOST * MOST),
              take_reals(pool, MOST * MOST)};
  for (int j = 0, k = 0; j < s->n; a.start[++j] = k) {
    for (int i = s->n - 1; i >= 0; i--) {
      if (s->a[i][j] == 0) continue;
      a.row[k] = i;
      a.value[k++] = s->a[i][j] * s->weights[j] / s->weights[i];
    }
  }
  return a;
}

/* Of a solve with diagonal I + factor A, or with its transpose. */
static double backward_error(Sample *s, const Lu *lu, double diagonal, Complex factor,
                             bool transposed) {
  double re[MOST], im[MOST], scale[MOST], residual = 0, norm = 0, size = 0;
  Complex b[MOST];
  for (int i = 0; i < s->n; i++) {
    b[i] = (Complex){uniform(s) - 0.5, factor.im == 0 ? 0 : uniform(s) - 0.5};
    scale[i] = transposed ? 1 / s->weights[i] : s->weights[i];
    re[i] = b[i].re / scale[i];
    im[i] = b[i].im / scale[i];
  }
  if (transposed) {
    lu_solve_transposed(lu, re);
  } else {
    lu_solve(lu, re, im);
  }
  for (int i = 0; i < s->n; i++) {
    double row = 0;
    for (int j = 0; j < s->n; j++) {
      Complex entry = scaled(transposed ? s->a[j][i] : s->a[i][j], factor);
      if (i == j) entry.re += diagonal;
      b[i] = minus(b[i], product(entry, scaled(scale[j], (Complex){re[j], im[j]})));
      row += size_of(entry);
    }
    residual += size_of(b[i]);
    norm = fmax(norm, row);
    size += scale[i] * size_of((Complex){re[i], im[i]});
  }
  return isnan(residual) ? INFINITY : residual / (norm * size);
}

/* A wrong verdict on singularity counts as an error of 1. */
static double trial_error(Sample *s, Family family, Complex factor) {
  Pool pool = {0};
  Lu lu;
  draw(s, family);
  Sparse a = with_units(s, &pool);
  bool identity = family != ZERO_DIAGONAL && family != SINGULAR;
  Term terms[] = {{&a, scaled(0.25, factor)}, {&a, scaled(0.75, factor)}, {NULL, {1, 0}}};
  bool ok = lu_factor(&lu, s->n, terms, 2 + identity, s->order,
                      family == SYMMETRIC ? NULL : s->weights, &pool);
  double error = ok == (family == SINGULAR) || pool.failed;
  if (ok) error = fmax(error, backward_error(s, &lu, identity, factor, false));
  if (ok && factor.im == 0) error = fmax(error, backward_error(s, &lu, identity, factor, true));
  release(&pool);
  return error;
}

int main(void) {
  Sample *s = calloc(1, sizeof *s);
  for (Family family = MILD; s && family < FAMILIES; family++) {
    for (int parts = 1; parts <= 2; parts++) {
      double worst = 0;
      for (int trial = 0; trial < TRIALS; trial++) {
        double step = family == FOLLOWERS ? pow(10, -6 * uniform(s)) : 1;
        worst = fmax(worst, trial_error(s, family, scaled(-step, (Complex){1, 2 * (parts - 1)})));
      }
      printf("%s-%s %.3e\n", NAMES[family], parts == 1 ? "real" : "complex", worst);
    }
  }
  free(s);
  return 0;
}
