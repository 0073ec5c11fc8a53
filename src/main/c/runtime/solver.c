/* One unit's state, and implicit midpoint steps on it:
 *
 *     (I - dt/2 A) mid = x + dt/2 B u,    x = 2 mid - x
 *
 * A step loses dt (Q mid)' R (Q mid), and has the mean output B' Q mid. The package
 * portsplit.solver has the same solvers in Java. */

/* A KERNEL is compiled for any x86-64 and again for AVX, and the processor decides which runs.
 * All round alike. MinGW cannot align the stack for AVX, so Windows keeps to SSE2. */
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define CHOOSES_AVX2
#define KERNEL static inline __attribute__((always_inline))
#else
#define KERNEL static inline
#endif

typedef struct Solver Solver;

typedef struct {
  /* Takes up the parameters, with memory from `coefficients`. */
  void (*load)(Solver *);
  /* Prepares steps of this length, with memory from `factors`. False if that fails. */
  bool (*factor)(Solver *, double dt);
  /* Takes one step, adds its mean output to `sum`, and returns the energy lost. */
  double (*step)(Solver *, double dt, const double *u, double *sum);
  double (*energy)(const Solver *);
  /* y = B' Q x, for a state in the solver's layout. */
  void (*output)(const Solver *, const double *x, double *y);
  /* Q x, A x and R e, for vectors in the model's order. */
  void (*effort)(const Solver *, const double *x, double *e);
  void (*flow)(const Solver *, const double *x, double *rate);
  void (*resist)(const Solver *, const double *e, double *force);
} SolverMethods;

/* What advances with moments need besides. Vectors are in the model's order. */
typedef struct {
  /* A bound on the energy norm of A, with scratch memory from the pool. */
  double (*rate)(const Solver *, Pool *);
  /* The factors of I - shift A, with memory from the pool. NULL if that fails. */
  void *(*factor)(const Solver *, Complex shift, Pool *);
  /* Replaces a right-hand side by the solution. */
  void (*solve)(const Solver *, const void *factors, double *re, double *im);
  /* (Q x)' R (Q x), or the like of a pencil, in which u has a part. u may be NULL. */
  double (*loss)(const Solver *, const double *x, const double *u);
  /* Changes x to the coordinates that the exact flow works in, or back. NULL if there are none. */
  void (*change)(const Solver *, double *x, bool back);
} ShiftedMethods;

struct Solver {
  SolverMethods methods;
  ShiftedMethods shifted;
  const Model *model;
  const double *parameters;
  double *x;
  size_t slots; /* the length of x */
  int depth;    /* 0 if x is in the model's order; else see long_chain_solver.c */
  double factored_dt;
  Pool coefficients, factors;
};

enum { LANES = 32 };

/* Where state `i` of the model is kept in x. */
static size_t slot(const Solver *solver, int i) {
  int rows = 2 * solver->depth;
  if (rows == 0) return (size_t)i;
  if (i / 2 == solver->model->states / 2) return solver->slots - 1; /* the stretch */
  int piece = i / rows;
  return (size_t)(piece / LANES * rows + i % rows) * LANES + (size_t)(piece % LANES);
}

/* Turns sizes below 1e-136 into 0. A pulse in a long chain would otherwise decay into subnormal
 * numbers, which many processors handle very slowly; this way the host's floating-point mode is
 * never touched. */
#define TINY 0x1p-400
static inline double flush(double value) { return (value + TINY) - TINY; }

/* A parameter of mass `i`, whether it was given once or per mass. */
static double parameter(const Solver *solver, Quantity quantity, int i) {
  const Model *model = solver->model;
  return solver
      ->parameters[model->first[quantity] + (parameter_count(model, quantity) > 1 ? i : 0)];
}

/* Makes the solver ready for steps of this length. False if that fails. */
static inline bool factored(Solver *solver, double dt) {
  if (dt == solver->factored_dt) return true;
  release(&solver->factors);
  solver->factored_dt = 0;
  if (!solver->methods.factor(solver, dt)) return false;
  solver->factored_dt = dt;
  return true;
}

/* Takes `count` steps with u held, writes the mean output and the loss. False if out of memory. */
static bool stepwise(Solver *solver, double dt, int count, const double *u, double *mean,
                     double *loss) {
  if (!factored(solver, dt)) return false;
  int ports = solver->model->ports;
  double lost = 0;
  for (int port = 0; port < ports; port++) mean[port] = 0;
  for (int i = 0; i < count; i++) lost += solver->methods.step(solver, dt, u, mean);
  for (int port = 0; count > 1 && port < ports; port++) mean[port] /= count;
  *loss = lost;
  return true;
}
