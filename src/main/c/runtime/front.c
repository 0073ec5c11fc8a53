/* Elimination in a front: the dense matrix of the rows and columns that a supernode touches. It
 * becomes L D^-1 U', where the columns of L and U are those of the pivots, not scaled. Pivots are
 * taken in panels, so that nearly all the work is one matrix product for each panel. */

/* The diagonal is the pivot unless it is this much smaller than the best in its column. */
#define PIVOT_THRESHOLD 0.01

enum { PANEL = 32 };

/* Real and imaginary parts. Each row of a Dense holds a column of the matrix. */
typedef struct {
  Dense part[2];
} Planes;

typedef struct {
  int parts;             /* 1 if it is real, else 2 */
  const double *weights; /* of the rows, by step; NULL if it is symmetric and needs no pivoting */
  int size;
  int summed; /* the first rows and columns, to which nothing more will be added */
  int pivots, panel;
  int *rows, *columns; /* their steps */
  Planes lower;        /* the matrix, or only its lower half; the pivots' columns become L */
  Planes upper;        /* U, which is `lower` in a symmetric front */
  Planes trial, multipliers;
  Complex inverse[PANEL]; /* of the panel's pivots */
} Front;

static inline double size_of(Complex a) { return fabs(a.re) + fabs(a.im); }

static inline Complex entry_of(const Front *f, const Planes *a, int i, int j) {
  return (Complex){row_of(a->part[0], j)[i], f->parts > 1 ? row_of(a->part[1], j)[i] : 0};
}

static inline Complex inverse_of(Complex a) {
  return a.im == 0 ? (Complex){1 / a.re, 0} : reciprocal(a);
}

/* Subtracts the panel's share, `left` D^-1 `right`', from `count` columns. They begin at the next
 * pivot, as do their rows, and stand in `to` from its column `first` on. */
static void subtract_panel(Front *f, const Planes *left, const Planes *right, int count,
                           const Planes *to, int first) {
  int k = f->pivots, depth = k - f->panel;
  if (depth == 0 || count == 0) return;
  for (int p = 0; p < f->parts; p++) { /* the product goes by whole tiles */
    Dense beyond = from(f->multipliers.part[p], count, 0);
    clear_reals(beyond.at, (size_t)(-count & (TILE_ROWS - 1)) * PANEL);
  }
  for (int p = 0; p < f->parts; p++) {
    for (int j = 0; j < count; j++) {
      for (int t = 0; t < depth; t++) {
        Complex z = product(entry_of(f, right, k + j, f->panel + t), f->inverse[t]);
        row_of(f->multipliers.part[0], j)[t] = p == 0 ? -z.re : z.im;
        if (f->parts > 1) row_of(f->multipliers.part[1], j)[t] = p == 0 ? -z.im : -z.re;
      }
    }
    for (int q = 0; q < f->parts; q++) {
      add_up((Product){count, depth, f->size - k, f->multipliers.part[q],
                       from(left->part[p], f->panel, k), from(to->part[q], first, k),
                       !f->weights && count > 1});
    }
  }
}

/* Exchanges `count` values, which lie `stride` apart. */
static void exchange(double *a, double *b, int count, size_t stride) {
  for (size_t i = 0; i < (size_t)count * stride; i += stride) {
    double kept = a[i];
    a[i] = b[i];
    b[i] = kept;
  }
}

static void exchange_steps(int *steps, int a, int b) {
  int kept = steps[a];
  steps[a] = steps[b];
  steps[b] = kept;
}

static void exchange_rows(Front *f, int a, int b) {
  exchange_steps(f->rows, a, b);
  for (int p = 0; p < f->parts; p++) {
    Dense lower = f->lower.part[p];
    exchange(lower.at + a, lower.at + b, f->size, (size_t)lower.stride);
  }
}

static void exchange_columns(Front *f, int a, int b) {
  exchange_steps(f->columns, a, b);
  for (int p = 0; p < f->parts; p++) {
    Dense lower = f->lower.part[p], upper = f->upper.part[p];
    exchange(row_of(lower, a), row_of(lower, b), f->size, 1);
    exchange(upper.at + a, upper.at + b, f->pivots, (size_t)upper.stride);
  }
}

/* The summed row that is a safe pivot in the trial column, or -1. */
static int pivot_row(const Front *f) {
  int k = f->pivots, best = -1, diagonal = -1;
  if (!f->weights) return size_of(entry_of(f, &f->trial, k, 0)) > 0 ? k : -1;
  double largest = 0, at_best = -1, at_diagonal = -1;
  for (int i = k; i < f->size; i++) {
    double size = size_of(entry_of(f, &f->trial, i, 0)), weighted = size * f->weights[f->rows[i]];
    if (weighted > largest) largest = weighted;
    if (i >= f->summed || size == 0) continue;
    if (weighted > at_best) best = i, at_best = weighted;
    if (f->rows[i] == f->columns[k]) diagonal = i, at_diagonal = weighted;
  }
  if (at_diagonal >= PIVOT_THRESHOLD * largest) return diagonal;
  return at_best >= PIVOT_THRESHOLD * largest ? best : -1;
}

static void copy_column(const Front *f, const Planes *to, int j, const Planes *source, int i) {
  for (int p = 0; p < f->parts; p++) {
    copy_reals(row_of(to->part[p], j) + f->pivots, row_of(source->part[p], i) + f->pivots,
               (size_t)(f->size - f->pivots));
  }
}

/* Makes the next column of L and of U. False, with nothing changed, if it has no safe pivot. */
static bool take_pivot(Front *f) {
  int k = f->pivots;
  copy_column(f, &f->trial, 0, &f->lower, k);
  subtract_panel(f, &f->lower, &f->upper, 1, &f->trial, 0);
  int row = pivot_row(f);
  if (row < 0 || !isfinite(size_of(entry_of(f, &f->trial, row, 0)))) return false;
  copy_column(f, &f->lower, k, &f->trial, 0);
  if (row != k) exchange_rows(f, k, row);
  Complex inverse = f->inverse[k - f->panel] = inverse_of(entry_of(f, &f->lower, k, k));
  if (f->weights) {
    for (int p = 0; p < f->parts; p++) {
      double *to = row_of(f->upper.part[p], k);
      for (int j = k; j < f->size; j++) to[j] = row_of(f->lower.part[p], j)[k];
    }
    subtract_panel(f, &f->upper, &f->lower, 1, &f->upper, k);
  }
  for (int p = 0; p < f->parts; p++)
    row_of(f->lower.part[p], k)[k] = row_of(f->upper.part[p], k)[k] = p ? inverse.im : inverse.re;
  f->pivots++;
  return true;
}

/* Eliminates the summed columns that have a safe pivot. The diagonals of L and U hold D^-1. */
static void eliminate_front(Front *f) {
  int candidates = f->summed;
  for (f->pivots = 0; f->pivots < candidates;) {
    for (f->panel = f->pivots; f->pivots < candidates && f->pivots < f->panel + PANEL;) {
      if (take_pivot(f)) continue;
      if (!f->weights) return;
      exchange_columns(f, f->pivots, --candidates);
    }
    subtract_panel(f, &f->lower, &f->upper, f->size - f->pivots, &f->lower, f->pivots);
  }
}
