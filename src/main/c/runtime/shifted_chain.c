/* (I - g A) x = b for a chain and a complex g, in O(n). With the positions eliminated,
 *
 *     (m + g r + g^2 K) v = b_p - g K b_q,    p = m v,    q = b_q + g v
 *
 * Divided by g, that matrix has a positive definite real part, so it needs no pivoting. */

typedef struct {
  Complex shift;
  struct {
    Complex inverse, share; /* 1 / pivot, and the link to the next mass over the pivot */
  } mass[];
} ShiftedChain;

/* The spring after mass `i`, which for the last mass goes to the wall. */
static double spring_after(const ChainSolver *chain, int i) {
  return i < 0 ? 0 : i < chain->last ? inner_stiffness(chain, i) : chain->wall;
}

static double chain_rate(const Solver *solver, Pool *pool) {
  const ChainSolver *chain = (const ChainSolver *)solver;
  double turning = 0, damping = 0, before = 0, own = sqrt(spring_after(chain, 0));
  (void)pool;
  for (int i = 0; i <= chain->last; i++) {
    double next = i < chain->last ? sqrt(spring_after(chain, i) + spring_after(chain, i + 1)) : 0;
    double row = own + (i == 0 ? sqrt(chain->coupling) : 0);
    if (before > 0) row += spring_after(chain, i - 1) / before;
    if (next > 0) row += spring_after(chain, i) / next;
    turning = fmax(turning, row / sqrt(mass_at(chain, i)));
    damping = fmax(damping, damping_at(chain, i) / mass_at(chain, i));
    before = own;
    own = next;
  }
  return turning + damping;
}

/* Eliminates as factor_tridiagonal does. */
static void *factor_shifted_chain(const Solver *solver, Complex shift, Pool *pool) {
  const ChainSolver *chain = (const ChainSolver *)solver;
  ShiftedChain *self = take(pool, 1, sizeof *self + (size_t)(chain->last + 1) * sizeof *self->mass);
  if (!self) return NULL;
  self->shift = shift;
  Complex square = product(shift, shift), passed = scaled(chain->coupling, square);
  for (int i = 0; i <= chain->last; i++) {
    Complex own = plus(passed, scaled(damping_at(chain, i), shift));
    Complex link = scaled(spring_after(chain, i), square);
    own.re += mass_at(chain, i);
    self->mass[i].inverse = reciprocal(plus(own, link));
    self->mass[i].share = product(link, self->mass[i].inverse);
    passed = product(self->mass[i].share, own);
  }
  return self;
}

static inline Complex flushed(Complex a) { return (Complex){flush(a.re), flush(a.im)}; }

static void solve_shifted_chain(const Solver *solver, const void *factors, double *restrict re,
                                double *restrict im) {
  const ChainSolver *chain = (const ChainSolver *)solver;
  const ShiftedChain *self = factors;
  int last = chain->last, stretch = 2 * last + 2;
  Complex shift = self->shift, none = {0, 0}, before = none, passed = none, v = none;
  if (chain->sprung)
    before = scaled(chain->coupling, product(shift, (Complex){re[stretch], im[stretch]}));
  for (int i = 0, p = 0; i <= last; i++, p += 2) {
    Complex next = i < last ? (Complex){re[p + 3], im[p + 3]} : none;
    Complex apart = minus(next, (Complex){re[p + 1], im[p + 1]});
    Complex pull = scaled(spring_after(chain, i), product(shift, apart));
    Complex right = flushed(plus(plus((Complex){re[p], im[p]}, minus(pull, before)), passed));
    passed = product(self->mass[i].share, right);
    before = pull;
    re[p] = right.re;
    im[p] = right.im;
  }
  for (int i = last, p = 2 * last; i >= 0; i--, p -= 2) {
    v = flushed(plus(product(self->mass[i].inverse, (Complex){re[p], im[p]}),
                     product(self->mass[i].share, v)));
    Complex moved = product(shift, v);
    re[p] = mass_at(chain, i) * v.re;
    im[p] = mass_at(chain, i) * v.im;
    re[p + 1] += moved.re;
    im[p + 1] += moved.im;
  }
  if (chain->sprung) {
    re[stretch] += product(shift, v).re;
    im[stretch] += product(shift, v).im;
  }
}

static double chain_loss(const Solver *solver, const double *x, const double *u) {
  (void)u;
  const ChainSolver *chain = (const ChainSolver *)solver;
  double sum = 0;
  for (int i = 0; i <= chain->last; i++) {
    double velocity = x[2 * i] / mass_at(chain, i);
    sum += damping_at(chain, i) * velocity * velocity;
  }
  return sum;
}

/* Puts each spring's stretch in the place of the position before it. That makes Q diagonal, so a
 * soft spring beside a stiff one keeps its digits, and so does a chain far from its origin. */
static void change_to_stretches(const Solver *solver, double *x, bool back) {
  int last = ((const ChainSolver *)solver)->last;
  for (int i = 0; !back && i < last; i++) x[2 * i + 1] -= x[2 * i + 3];
  for (int i = last - 1; back && i >= 0; i--) x[2 * i + 1] += x[2 * i + 3];
}

static ShiftedMethods shifted_chain_methods(void) {
  return (ShiftedMethods){chain_rate, factor_shifted_chain, solve_shifted_chain, chain_loss,
                          change_to_stretches};
}
