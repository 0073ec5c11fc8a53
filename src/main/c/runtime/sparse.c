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

/* A vector as a matrix of one column. */
static Sparse nonzeros(const double *values, int count, Pool *pool) {
  size_t entries = 0;
  for (int i = 0; i < count; i++) entries += values[i] != 0;
  Sparse column = {1, take_ints(pool, 2), take_ints(pool, entries), take_reals(pool, entries)};
  for (int i = 0; !pool->failed && i < count; i++) {
    if (values[i] == 0) continue;
    column.row[column.start[1]] = i;
    column.value[column.start[1]++] = values[i];
  }
  return column;
}

static double upper_half(double value) {
  double shifted = (0x1p27 + 1) * value;
  return shifted - (shifted - value);
}

/* What rounding takes from a b, by Dekker's products of halves. */
static double product_error(double a, double b) {
  double a1 = upper_half(a), b1 = upper_half(b);
  return (a1 * b1 - a * b) + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
}

/* The quadratic form, with each column summed in twice the precision. For a stiff free body far
 * from the origin, the terms of Q x cancel almost wholly. */
static double careful_form(const Sparse *matrix, const double *x) {
  double total = 0;
  for (int j = 0; j < matrix->columns; j++) {
    double sum = 0, lost = 0;
    for (int k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
      double term = matrix->value[k] * x[matrix->row[k]], next = sum + term, taken = next - sum;
      lost += product_error(matrix->value[k], x[matrix->row[k]]) +
              ((sum - (next - taken)) + (term - taken));
      sum = next;
    }
    total += x[j] * (sum + lost);
  }
  return total;
}

static double dot(const double *a, const double *b, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++) sum += a[i] * b[i];
  return sum;
}
