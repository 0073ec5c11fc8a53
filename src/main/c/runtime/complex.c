/* Complex numbers, which C compilers need not offer, and do not all round alike. */

typedef struct {
  double re, im;
} Complex;

static inline Complex plus(Complex a, Complex b) { return (Complex){a.re + b.re, a.im + b.im}; }

static inline Complex minus(Complex a, Complex b) { return (Complex){a.re - b.re, a.im - b.im}; }

static inline Complex scaled(double factor, Complex a) {
  return (Complex){factor * a.re, factor * a.im};
}

static inline Complex product(Complex a, Complex b) {
  return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* Scaled first, so that the squares stay in range. */
static inline Complex reciprocal(Complex a) {
  double scale = 1 / (fabs(a.re) + fabs(a.im));
  Complex unit = scaled(scale, a);
  return scaled(scale / (unit.re * unit.re + unit.im * unit.im), (Complex){unit.re, -unit.im});
}
