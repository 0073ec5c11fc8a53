/* The Gauss method of s stages, in moments: X = x e_0 + T F, with F = d (A X + B U) and the
 * tridiagonal T that integrates s moments. In the basis of T's real Schur form, its stages are
 * solved pair by pair, each pair as one complex vector. T's eigenvectors would free the pairs of
 * each other, but lose four digits at s = 8. */

typedef struct {
  double at[MOST_MOMENTS][MOST_MOMENTS];
} Square;

/* T = basis form inverse. The form is block upper triangular, and its diagonal blocks multiply
 * by a complex number: (re, -im; im, re). For an odd s, the last pair has only a real part. */
typedef struct {
  int stages;
  Square basis, form, inverse;
} GaussTable;

/* The product of the leading parts of this size. */
static Square times(int size, const Square *a, const Square *b) {
  Square c = {{{0}}};
  for (int i = 0; i < size; i++) {
    for (int j = 0; j < size; j++) {
      for (int k = 0; k < size; k++) c.at[i][j] += a->at[i][k] * b->at[k][j];
    }
  }
  return c;
}

/* Replaces rows i and j by their combinations with the matrix (m0, m1; m2, m3). */
static void mix_rows(Square *a, int i, int j, const double *m) {
  for (int k = 0; k < MOST_MOMENTS; k++) {
    double first = a->at[i][k], second = a->at[j][k];
    a->at[i][k] = m[0] * first + m[1] * second;
    a->at[j][k] = m[2] * first + m[3] * second;
  }
}

static void mix_columns(Square *a, int i, int j, const double *m) {
  for (int k = 0; k < MOST_MOMENTS; k++) {
    double first = a->at[k][i], second = a->at[k][j];
    a->at[k][i] = first * m[0] + second * m[2];
    a->at[k][j] = first * m[1] + second * m[3];
  }
}

/* Multiplies vectors i and i + 1 of the basis by the matrix m. */
static void change_basis(GaussTable *table, int i, const double *m) {
  double determinant = m[0] * m[3] - m[1] * m[2];
  double undo[] = {m[3] / determinant, -m[1] / determinant, -m[2] / determinant,
                   m[0] / determinant};
  mix_columns(&table->basis, i, i + 1, m);
  mix_columns(&table->form, i, i + 1, m);
  mix_rows(&table->form, i, i + 1, undo);
  mix_rows(&table->inverse, i, i + 1, undo);
}

/* A step of the QR algorithm on the leading part of this size, shifted by the eigenvalues of its
 * last block, which has one row if the size is odd. */
static void qr_step(GaussTable *table, int size) {
  const Square *h = &table->form;
  int last = size - 1, first = size % 2 ? last : last - 1;
  double trace = h->at[first][first] + h->at[last][last];
  double determinant = h->at[first][first] * h->at[last][last] -
                       (first < last ? h->at[first][last] * h->at[last][first] : 0);
  Square shifted = first < last ? times(size, h, h) : *h;
  for (int i = 0; i < size; i++) {
    for (int j = 0; first < last && j < size; j++) shifted.at[i][j] -= trace * h->at[i][j];
    shifted.at[i][i] += first < last ? determinant : -trace / 2;
  }
  for (int j = 0; j < first; j++) {
    for (int i = last - 1; i >= j; i--) {
      double a = shifted.at[i][j], b = shifted.at[i + 1][j], length = sqrt(a * a + b * b);
      if (fabs(b) <= 0x1p-70 * length) continue;
      mix_rows(&shifted, i, i + 1, (double[]){a / length, b / length, -b / length, a / length});
      change_basis(table, i, (double[]){a / length, -b / length, b / length, a / length});
    }
  }
}

/* Whether the rows from `first` to `size` have nothing left of their diagonal block. */
static bool split_off(const GaussTable *table, int first, int size) {
  double sum = 0;
  for (int i = first; i < size; i++) {
    for (int j = 0; j < first; j++) sum += fabs(table->form.at[i][j]);
  }
  return sum < 0x1p-55;
}

static GaussTable gauss_table(int stages) {
  GaussTable table = {.stages = stages, .form = {{{0.5}}}};
  for (int k = 0; k < stages; k++) {
    table.basis.at[k][k] = table.inverse.at[k][k] = 1;
    if (k > 0) table.form.at[k - 1][k] = -(table.form.at[k][k - 1] = xi(k));
  }
  for (int size = stages, first; size > 0; size = first) {
    first = (size - 1) / 2 * 2;
    for (int i = 0; i < 100 && !split_off(&table, first, size); i++) qr_step(&table, size);
  }
  for (int i = 0; i + 1 < stages; i += 2) {
    const double *upper = table.form.at[i] + i, *lower = table.form.at[i + 1] + i;
    double skew = (upper[0] - lower[1]) / 2, im = sqrt(-upper[1] * lower[0] - skew * skew);
    change_basis(&table, i, (double[]){1, skew / im, 0, lower[0] / im});
  }
  return table;
}

/* The eigenvalue of the pair that begins at stage i. */
static Complex eigenvalue(const GaussTable *table, int i) {
  return (Complex){table->form.at[i][i], i + 1 < table->stages ? table->form.at[i + 1][i] : 0};
}
