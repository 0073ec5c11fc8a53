/* Products of small dense matrices. They are kept row by row, and worked on in tiles of four rows
 * and eight columns, so both their sizes are padded with zeros to a multiple of eight. */

enum { TILE = 8, TILE_ROWS = 4, LARGEST_DENSE = 192 };

typedef struct {
  double *at;
  int stride;
} Dense;

static int padded(int count) { return (count + TILE - 1) / TILE * TILE; }

static Dense take_dense(Pool *pool, int rows, int columns) {
  return (Dense){take_reals(pool, (size_t)(padded(rows) * padded(columns))), padded(columns)};
}

static inline double *row_of(Dense matrix, int row) { return matrix.at + row * matrix.stride; }

/* The part of a matrix that begins at this entry. */
static inline Dense from(Dense matrix, int row, int column) {
  return (Dense){row_of(matrix, row) + column, matrix.stride};
}

static void clear_dense(Dense matrix, int rows) {
  clear_reals(matrix.at, (size_t)(padded(rows) * matrix.stride));
}

static void transpose(Dense matrix, int rows, int columns, Dense to) {
  for (int i = 0; i < rows; i++) {
    for (int j = 0; j < columns; j++) row_of(to, j)[i] = row_of(matrix, i)[j];
  }
}

/* Copies the upper triangle to the lower one. */
static void mirror(Dense matrix, int size) {
  for (int i = 0; i < size; i++) {
    for (int j = 0; j < i; j++) row_of(matrix, i)[j] = row_of(matrix, j)[i];
  }
}

/* One row of a tile. */
#ifdef __GNUC__
typedef double HalfStrip __attribute__((vector_size(TILE / 2 * sizeof(double))));
typedef struct {
  HalfStrip left, right;
} Strip;

KERNEL void add_to_strip(Strip *sum, double factor, const double *values) {
  HalfStrip left, right;
  memcpy(&left, values, sizeof left);
  memcpy(&right, values + TILE / 2, sizeof right);
  sum->left += left * factor;
  sum->right += right * factor;
}

KERNEL void add_strip(const Strip *sum, double *to) {
  Strip total = *sum;
  add_to_strip(&total, 1, to);
  HalfStrip left = (total.left + TINY) - TINY, right = (total.right + TINY) - TINY;
  memcpy(to, &left, sizeof left);
  memcpy(to + TILE / 2, &right, sizeof right);
}
#else
typedef struct {
  double left[TILE / 2], right[TILE / 2];
} Strip;

KERNEL void add_to_strip(Strip *sum, double factor, const double *values) {
  for (int j = 0; j < TILE / 2; j++) {
    sum->left[j] += values[j] * factor;
    sum->right[j] += values[TILE / 2 + j] * factor;
  }
}

KERNEL void add_strip(const Strip *sum, double *to) {
  for (int j = 0; j < TILE; j++)
    to[j] = flush((j < TILE / 2 ? sum->left[j] : sum->right[j - TILE / 2]) + to[j]);
}
#endif

/* c += a b, where a has `rows` and `inner` columns. If `upper`, tiles below the diagonal are left
 * out. Zeros of a cost nearly nothing, so a sparse or banded factor belongs on the left. */
typedef struct {
  int rows, inner, columns;
  Dense a, b, c;
  bool upper;
} Product;

KERNEL void multiply_tiles(const Product *p) {
  for (int i = 0; i < p->rows; i += TILE_ROWS) {
    double factors[LARGEST_DENSE][TILE_ROWS];
    const double *rows[LARGEST_DENSE];
    int count = 0;
    for (int k = 0; k < p->inner; k++) {
      double size = 0;
      for (int r = 0; r < TILE_ROWS; r++) size += fabs(factors[count][r] = row_of(p->a, i + r)[k]);
      rows[count] = row_of(p->b, k);
      count += size != 0;
    }
    for (int j = p->upper ? i / TILE * TILE : 0; count > 0 && j < p->columns; j += TILE) {
      Strip first = {{0}, {0}}, second = first, third = first, fourth = first;
      for (int k = 0; k < count; k++) {
        add_to_strip(&first, factors[k][0], rows[k] + j);
        add_to_strip(&second, factors[k][1], rows[k] + j);
        add_to_strip(&third, factors[k][2], rows[k] + j);
        add_to_strip(&fourth, factors[k][3], rows[k] + j);
      }
      add_strip(&first, row_of(p->c, i) + j);
      add_strip(&second, row_of(p->c, i + 1) + j);
      add_strip(&third, row_of(p->c, i + 2) + j);
      add_strip(&fourth, row_of(p->c, i + 3) + j);
    }
  }
}

/* The same for one row of a. If `upper`, each tile of b is taken only above the diagonal tile. */
KERNEL void multiply_row(const Product *p) {
  const double *a = p->a.at;
  for (int j = 0; j < p->columns; j += TILE) {
    int inner = p->upper ? j : p->inner, k = 0;
    Strip even = {{0}, {0}}, odd = even;
    for (; k + 1 < inner; k += 2) {
      add_to_strip(&even, a[k], row_of(p->b, k) + j);
      add_to_strip(&odd, a[k + 1], row_of(p->b, k + 1) + j);
    }
    if (k < inner) add_to_strip(&even, a[k], row_of(p->b, k) + j);
    add_strip(&even, p->c.at + j);
    add_strip(&odd, p->c.at + j);
  }
}

KERNEL void multiply_any(const Product *p) {
  if (p->rows == 1) {
    multiply_row(p);
  } else {
    multiply_tiles(p);
  }
}

#ifdef CHOOSES_AVX2
__attribute__((target("avx2"))) static void multiply_any_avx2(const Product *p) { multiply_any(p); }
#endif

static void add_up(Product product) {
#ifdef CHOOSES_AVX2
  if (__builtin_cpu_supports("avx2")) {
    multiply_any_avx2(&product);
    return;
  }
#endif
  multiply_any(&product);
}

/* c += a b */
static void add_matrix_product(int rows, int inner, int columns, Dense a, Dense b, Dense c) {
  add_up((Product){rows == 1 ? 2 : rows, inner, columns, a, b, c, false});
}

/* The same for a symmetric result, of which only the upper triangle is right afterwards. */
static void add_upper_product(int size, int inner, Dense a, Dense b, Dense c) {
  add_up((Product){size == 1 ? 2 : size, inner, size, a, b, c, true});
}

/* y = z' b, for the first rows of b. y is padded. */
static void combine_rows(int rows, int columns, double *z, Dense b, double *y) {
  clear_reals(y, (size_t)padded(columns));
  add_up((Product){1, rows, columns, {z, 0}, b, {y, 0}, false});
}

/* z' b z, for a symmetric b and a padded z. */
static double symmetric_form(int size, double *z, Dense b) {
  double above[LARGEST_DENSE], within[LARGEST_DENSE], sums[TILE] = {0};
  clear_reals(above, (size_t)padded(size));
  add_up((Product){1, size, size, {z, 0}, b, {above, 0}, true});
  for (int j = 0; j < size; j += TILE) {
    combine_rows(TILE, TILE, z + j, from(b, j, j), within + j);
    for (int i = 0; i < TILE; i++) sums[i] += z[j + i] * (2 * above[j + i] + within[j + i]);
  }
  double sum = 0;
  for (int i = 0; i < TILE; i++) sum += sums[i];
  return sum;
}

KERNEL void add_rows(double factor, Dense matrix, int rows, int columns, Dense to) {
  for (int i = 0; i < rows; i++) {
    const double *restrict source = row_of(matrix, i);
    double *restrict target = row_of(to, i);
    for (int j = 0; j < columns; j++) target[j] += factor * source[j];
  }
}

#ifdef CHOOSES_AVX2
__attribute__((target("avx2"))) static void add_rows_avx2(double factor, Dense matrix, int rows,
                                                          int columns, Dense to) {
  add_rows(factor, matrix, rows, columns, to);
}
#endif

/* to += factor * matrix */
static inline void add_scaled(double factor, Dense matrix, int rows, int columns, Dense to) {
  if (factor == 0) return;
  if (columns == matrix.stride && columns == to.stride) {
    columns *= rows; /* as one long row */
    rows = 1;
  }
#ifdef CHOOSES_AVX2
  if (columns >= TILE && __builtin_cpu_supports("avx2")) {
    add_rows_avx2(factor, matrix, rows, columns, to);
    return;
  }
#endif
  add_rows(factor, matrix, rows, columns, to);
}
