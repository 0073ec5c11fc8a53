/* CVODE with root finding on x' = A x - b f, where f is a stop and friction, as in Rattling.java. */
#include <cvode/cvode.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

enum { GAP, STOP_STIFFNESS, FRICTION, FRICTION_STIFFNESS };
/* At a loose tolerance, noise makes roots without end. */
enum { ROOTS = 5, MOST_ROOTS = 5000, MOST_STEPS = 1000000 };

/* The rows of A, and then those of the stretch, of its rate, and of b. */
typedef struct {
  int size;
  const int *start, *column;
  const double *value, *law;
  double anchor; /* where the slider stood at the last root */
} Model;

static double row(const Model *m, int i, const double *x) {
  double sum = 0;
  for (int k = m->start[i]; k < m->start[i + 1]; k++) sum += m->value[k] * x[m->column[k]];
  return sum;
}

static double clamp(double value, double limit) { return fmax(-limit, fmin(limit, value)); }

static double grip(const Model *m, double s) {
  return clamp(m->law[FRICTION_STIFFNESS] * (s - m->anchor), m->law[FRICTION]);
}

static int rates(double time, N_Vector state, N_Vector rate, void *data) {
  (void)time;
  const Model *m = data;
  const double *x = NV_DATA_S(state);
  double *y = NV_DATA_S(rate), s = row(m, m->size, x);
  double force = m->law[STOP_STIFFNESS] * (s - clamp(s, m->law[GAP])) + grip(m, s);
  for (int i = 0; i < m->size; i++) y[i] = row(m, i, x);
  for (int k = m->start[m->size + 2]; k < m->start[m->size + 3]; k++)
    y[m->column[k]] -= m->value[k] * force;
  return 0;
}

/* The slider's two roots lie just within its limits, so that a reversal does not start on one. */
static int roots(double time, N_Vector state, double *g, void *data) {
  (void)time;
  const Model *m = data;
  double s = row(m, m->size, NV_DATA_S(state));
  double pull = m->law[FRICTION_STIFFNESS] * (s - m->anchor) / m->law[FRICTION];
  g[0] = s - m->law[GAP];
  g[1] = s + m->law[GAP];
  g[2] = row(m, m->size + 1, NV_DATA_S(state));
  g[3] = pull - (1 - 1e-9);
  g[4] = -pull - (1 - 1e-9);
  return 0;
}

/* Takes x from the time 0 to `stop`, by BDF or by Adams. Returns 0 unless that fails. */
int integrate(int stiff, int size, const int *start, const int *column, const double *value,
              const double *law, double *x, double stop, double tolerance) {
  Model m = {size, start, column, value, law, 0};
  m.anchor = row(&m, size, x);
  SUNContext context;
  if (SUNContext_Create(NULL, &context)) return 1;
  N_Vector state = N_VMake_Serial(size, x, context);
  N_VEnableFusedOps_Serial(state, SUNTRUE);
  void *solver = CVodeCreate(stiff ? CV_BDF : CV_ADAMS, context);
  SUNNonlinearSolver iteration = stiff ? NULL : SUNNonlinSol_FixedPoint(state, 0, context);
  SUNMatrix dense = stiff ? SUNDenseMatrix(size, size, context) : NULL;
  SUNLinearSolver lu = stiff ? SUNLinSol_Dense(state, dense, context) : NULL;
  int directions[ROOTS] = {0, 0, 0, 1, 1};
  int failed = CVodeInit(solver, rates, 0, state) || CVodeSetUserData(solver, &m) ||
               CVodeSetErrFile(solver, NULL) || CVodeSStolerances(solver, tolerance, tolerance) ||
               CVodeSetMaxNumSteps(solver, MOST_STEPS) || CVodeRootInit(solver, ROOTS, roots) ||
               CVodeSetRootDirection(solver, directions) ||
               (stiff ? CVodeSetLinearSolver(solver, lu, dense)
                      : CVodeSetNonlinearSolver(solver, iteration));
  int found = 0;
  for (double reached = 0; !failed && reached < stop;) {
    int status = CVode(solver, stop, state, &reached, CV_NORMAL);
    failed = status < 0;
    if (status == CV_ROOT_RETURN) {
      double s = row(&m, size, x);
      m.anchor = s - grip(&m, s) / law[FRICTION_STIFFNESS];
      failed = ++found > MOST_ROOTS || CVodeReInit(solver, reached, state);
    }
  }
  CVodeFree(&solver);
  SUNNonlinSolFree(iteration);
  SUNLinSolFree(lu);
  SUNMatDestroy(dense);
  N_VDestroy(state);
  SUNContext_Free(&context);
  return failed;
}
