/* The Legendre polynomials P_k that are orthonormal on [0, 1]. A signal over a step is held as its
 * moments, the coefficients of these. Moment k of a port is kept at [k * ports + port]. */

/* The integral of P_k from 0 is xi_(k+1) P_(k+1) - xi_k P_(k-1), or for k = 0, xi_1 P_1 + 1/2. */
static double xi(int k) { return 0.5 / sqrt(4.0 * k * k - 1); }

/* The moments over a part of a step: part_l = sum of entry[l][k] whole_k, for k from l on. */
typedef struct {
  double entry[MOST_MOMENTS][MOST_MOMENTS];
} Restriction;

/* To the interval with this middle and length, by the recurrence
 * (2t - 1) P_k = beta_(k+1) P_(k+1) + beta_k P_(k-1). */
static Restriction restriction(int moments, double middle, double length) {
  Restriction r = {{{1}}};
  double beta[MOST_MOMENTS] = {0};
  for (int k = 1; k < moments; k++) beta[k] = 2 * k * xi(k);
  for (int k = 0; k + 1 < moments; k++) {
    for (int l = 0; l <= k + 1; l++) {
      double sum = (2 * middle - 1) * r.entry[l][k];
      if (l > 0) sum += length * beta[l] * r.entry[l - 1][k];
      if (l < k) sum += length * beta[l + 1] * r.entry[l + 1][k];
      if (k > 0) sum -= beta[k] * r.entry[l][k - 1];
      r.entry[l][k + 1] = sum / beta[k + 1];
    }
  }
  return r;
}

/* To part `i`, from 0, of `count` equal ones. */
static Restriction equal_part(int moments, int i, int count) {
  return restriction(moments, (i + 0.5) / count, 1.0 / count);
}

static void restrict_moments(const Restriction *r, int moments, int ports, const double *whole,
                             double *part) {
  clear_reals(part, (size_t)(moments * ports));
  for (int l = 0; l < moments; l++) {
    for (int k = l; k < moments; k++) {
      for (int i = 0; i < ports; i++) part[l * ports + i] += r->entry[l][k] * whole[k * ports + i];
    }
  }
}

/* Adds what a part of this length contributes to the moments over the whole step. */
static void add_part(const Restriction *r, double length, int moments, int ports,
                     const double *part, double *whole) {
  for (int l = 0; l < moments; l++) {
    for (int k = l; k < moments; k++) {
      double weight = length * r->entry[l][k];
      for (int i = 0; i < ports; i++) whole[k * ports + i] += weight * part[l * ports + i];
    }
  }
}

/* One advance under a polynomial input. Vectors of states are in the model's order. */
typedef struct {
  double span;
  int steps;       /* for a unit that takes Gauss steps */
  const double *x; /* where it starts */
  const double *u; /* the moments of the input; NULL for none */
  double *y;       /* receives the moments of the output */
  double *end;     /* receives the end state, unless NULL; it may be x */
  double *loss;    /* receives the energy lost, unless NULL */
} Advance;
