/* The factors L D^-1 U' of a sparse matrix, real or complex, and solves with them. */

/* Columns of L or U that share their indices, the first of which are the pivots'. Each column runs
 * from its pivot's inverse down. All real parts come before the imaginary ones. */
typedef struct {
  int size;
  int *index;
  double *values;
} Trapezoid;

typedef struct {
  int pivots;
  Trapezoid side[2]; /* L, then U */
} Supernode;

typedef struct {
  double *re, *im;
} Vector;

typedef struct {
  int size, parts, supernodes;
  Supernode *supernode;
  Vector halfway, gathered;
} Lu;

static inline size_t trapezoid_entries(int size, int pivots) {
  return (size_t)pivots * (size_t)(2 * size - pivots + 1) / 2;
}

/* `parts` is a constant wherever these are inlined, so a real solve has no imaginary work. */
KERNEL Complex fetch(int parts, Vector v, int i) {
  return (Complex){v.re[i], parts > 1 ? v.im[i] : 0};
}

KERNEL void store(int parts, Vector v, int i, Complex value) {
  v.re[i] = value.re;
  if (parts > 1) v.im[i] = value.im;
}

KERNEL Complex product_in(int parts, Complex a, Complex b) {
  return parts > 1 ? product(a, b) : (Complex){a.re * b.re, 0};
}

/* Column t, to be indexed like the trapezoid's rows. */
KERNEL Vector trapezoid_column(int parts, const Trapezoid *side, int pivots, int t) {
  double *re = side->values + trapezoid_entries(side->size, t) - t;
  return (Vector){re, parts > 1 ? re + trapezoid_entries(side->size, pivots) : NULL};
}

/* Row i of the trapezoid is at index[i] in b, or at i if there is no index. */
KERNEL void forward(int parts, const Trapezoid *side, int pivots, const int *index, Vector b,
                    Vector halfway, int step) {
  for (int t = 0; t < pivots; t++) {
    Vector column = trapezoid_column(parts, side, pivots, t);
    Complex z = fetch(parts, b, index ? index[t] : t);
    store(parts, halfway, step + t, z);
    z = product_in(parts, z, fetch(parts, column, t));
    for (int i = t + 1; i < side->size; i++) {
      int at = index ? index[i] : i;
      store(parts, b, at,
            minus(fetch(parts, b, at), product_in(parts, fetch(parts, column, i), z)));
    }
  }
}

/* Summed in a fixed number of lanes, so that every processor rounds alike. */
KERNEL double lane_dot(const double *a, const double *b, int first, int end) {
  double lanes[TILE] = {0}, sum = 0;
  for (; end - first >= TILE; end -= TILE) {
    for (int i = 0; i < TILE; i++) lanes[i] += a[end - TILE + i] * b[end - TILE + i];
  }
  for (int i = 0; i < TILE / 2; i++) sum += lanes[i] + lanes[i + TILE / 2];
  while (end-- > first) sum += a[end] * b[end];
  return sum;
}

KERNEL void backward(int parts, const Trapezoid *side, int pivots, const int *index, Vector x,
                     Vector halfway, int step) {
  for (int t = pivots - 1, end = side->size; t >= 0; t--) {
    Vector u = trapezoid_column(parts, side, pivots, t);
    Complex z = fetch(parts, halfway, step + t);
    if (index) {
      for (int i = end - 1; i > t; i--)
        z = minus(z, product_in(parts, fetch(parts, u, i), fetch(parts, x, index[i])));
    } else {
      z.re -= lane_dot(u.re, x.re, t + 1, end);
      if (parts > 1) {
        z.re += lane_dot(u.im, x.im, t + 1, end);
        z.im -= lane_dot(u.re, x.im, t + 1, end) + lane_dot(u.im, x.re, t + 1, end);
      }
    }
    store(parts, x, index ? index[t] : t, product_in(parts, z, fetch(parts, u, t)));
  }
}

/* Whether it pays to gather a supernode's part of the vector for vector instructions. */
KERNEL bool is_wide(const Supernode *node) { return node->pivots >= 4 && node->side[0].size >= 16; }

KERNEL void substitute(int parts, const Lu *lu, bool transposed, Vector b) {
  Vector near = lu->gathered;
  const Supernode *node = lu->supernode;
  int step = 0;
  for (; node < lu->supernode + lu->supernodes; step += node++->pivots) {
    const Trapezoid *side = &node->side[transposed];
    if (node->pivots == 1) {
      forward(parts, side, 1, side->index, b, lu->halfway, step);
    } else if (!is_wide(node)) {
      forward(parts, side, node->pivots, side->index, b, lu->halfway, step);
    } else {
      for (int i = 0; i < side->size; i++) store(parts, near, i, fetch(parts, b, side->index[i]));
      forward(parts, side, node->pivots, NULL, near, lu->halfway, step);
      for (int i = node->pivots; i < side->size; i++)
        store(parts, b, side->index[i], fetch(parts, near, i));
    }
  }
  while (node > lu->supernode) {
    step -= (--node)->pivots;
    const Trapezoid *side = &node->side[!transposed];
    if (node->pivots == 1) {
      backward(parts, side, 1, side->index, b, lu->halfway, step);
    } else if (!is_wide(node)) {
      backward(parts, side, node->pivots, side->index, b, lu->halfway, step);
    } else {
      for (int i = node->pivots; i < side->size; i++)
        store(parts, near, i, fetch(parts, b, side->index[i]));
      backward(parts, side, node->pivots, NULL, near, lu->halfway, step);
      for (int i = 0; i < node->pivots; i++) store(parts, b, side->index[i], fetch(parts, near, i));
    }
  }
}

KERNEL void substitute_any(const Lu *lu, bool transposed, Vector b) {
  if (lu->parts == 1) {
    substitute(1, lu, transposed, b);
  } else {
    substitute(2, lu, transposed, b);
  }
}

#ifdef CHOOSES_AVX2
__attribute__((target("avx2"))) static void substitute_avx2(const Lu *lu, bool transposed,
                                                            Vector b) {
  substitute_any(lu, transposed, b);
}
#endif

static void solve_either(const Lu *lu, bool transposed, Vector b) {
#ifdef CHOOSES_AVX2
  if (__builtin_cpu_supports("avx2")) {
    substitute_avx2(lu, transposed, b);
    return;
  }
#endif
  substitute_any(lu, transposed, b);
}

/* Replaces the right-hand side by the solution. Real factors leave `im` alone; it may be NULL. */
static void lu_solve(const Lu *lu, double *re, double *im) {
  solve_either(lu, false, (Vector){re, im});
}

/* The same with the transpose of a real matrix. */
static void lu_solve_transposed(const Lu *lu, double *b) {
  solve_either(lu, true, (Vector){b, NULL});
}
