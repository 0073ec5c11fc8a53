/* Sparse matrices, column by column. */

typedef struct {
  int columns;
  int *start; /* where each column begins in `row` and `value`, and where the last one ends */
  int *row;
  double *value;
} Sparse;

static double column_dot(const Sparse *matrix, int column, const double *x) {
  double sum = 0;
  for (int k = matrix->start[column]; k < matrix->start[column + 1]; k++) {
    sum += matrix->value[k] * x[matrix->row[k]];
  }
  return sum;
}

/* y += factor * column */
static void add_column(double factor, const Sparse *matrix, int column, double *y) {
  for (int k = matrix->start[column], end = matrix->start[column + 1]; k < end; k++) {
    y[matrix->row[k]] += matrix->value[k] * factor;
  }
}

/* y += factor * matrix * x */
static void add_product(double factor, const Sparse *matrix, const double *x, double *y) {
  for (int j = 0; j < matrix->columns; j++) add_column(factor * x[j], matrix, j, y);
}

/* x' * matrix * x */
static double quadratic_form(const Sparse *matrix, const double *x) {
  double sum = 0;
  for (int j = 0; j < matrix->columns; j++) sum += x[j] * column_dot(matrix, j, x);
  return sum;
}

static double dot(const double *a, const double *b, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++) sum += a[i] * b[i];
  return sum;
}
