/* SUNDIALS 6 on an assembled system x' = A x, set up as its manual advises. */
#include <arkode/arkode_erkstep.h>
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunmatrix/sunmatrix_band.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

/* As in portsplit.benchmark.Sundials. */
enum { ARKODE_8, ADAMS_FIXED_POINT, ADAMS_NEWTON, BDF_NEWTON };

/* A, row by row. */
typedef struct {
  int size;
  const int *start, *column;
  const double *value;
} Matrix;

static int product(double time, N_Vector state, N_Vector rate, void *data) {
  (void)time;
  const Matrix *a = data;
  const double *x = NV_DATA_S(state);
  double *restrict y = NV_DATA_S(rate);
  for (int i = 0; i < a->size; i++) {
    double sum = 0;
    for (int k = a->start[i]; k < a->start[i + 1]; k++) sum += a->value[k] * x[a->column[k]];
    y[i] = sum;
  }
  return 0;
}

static int jacobian(double time, N_Vector state, N_Vector rate, SUNMatrix band, void *data,
                    N_Vector work1, N_Vector work2, N_Vector work3) {
  (void)time, (void)state, (void)rate, (void)work1, (void)work2, (void)work3;
  const Matrix *a = data;
  for (int i = 0; i < a->size; i++) {
    for (int k = a->start[i]; k < a->start[i + 1]; k++)
      SM_ELEMENT_B(band, i, a->column[k]) = a->value[k];
  }
  return 0;
}

static SUNMatrix band_for(const Matrix *a, SUNContext context) {
  int above = 0, below = 0;
  for (int i = 0; i < a->size; i++) {
    for (int k = a->start[i]; k < a->start[i + 1]; k++) {
      if (a->column[k] - i > above) above = a->column[k] - i;
      if (i - a->column[k] > below) below = i - a->column[k];
    }
  }
  return SUNBandMatrix(a->size, above, below, context);
}

static int arkode(Matrix *a, N_Vector x, double stop, double tolerance, SUNContext context) {
  double reached;
  void *solver = ERKStepCreate(product, 0, x, context);
  int failed = ERKStepSetUserData(solver, a) || ERKStepSetOrder(solver, 8) ||
               ERKStepSetErrFile(solver, NULL) ||
               ERKStepSStolerances(solver, tolerance, tolerance) ||
               ERKStepSetMaxNumSteps(solver, -1) || ERKStepSetStopTime(solver, stop) ||
               ERKStepEvolve(solver, stop, x, &reached, ARK_NORMAL) < 0;
  ERKStepFree(&solver);
  return failed;
}

static int cvode(int method, Matrix *a, N_Vector x, double stop, double tolerance,
                 SUNContext context) {
  double reached;
  void *solver = CVodeCreate(method == BDF_NEWTON ? CV_BDF : CV_ADAMS, context);
  SUNNonlinearSolver iteration =
      method == ADAMS_FIXED_POINT ? SUNNonlinSol_FixedPoint(x, 0, context) : NULL;
  SUNMatrix band = iteration ? NULL : band_for(a, context);
  SUNLinearSolver lu = band ? SUNLinSol_Band(x, band, context) : NULL;
  int failed =
      CVodeInit(solver, product, 0, x) || CVodeSetUserData(solver, a) ||
      CVodeSetErrFile(solver, NULL) || CVodeSStolerances(solver, tolerance, tolerance) ||
      CVodeSetMaxNumSteps(solver, -1) ||
      (iteration ? CVodeSetNonlinearSolver(solver, iteration)
                 : CVodeSetLinearSolver(solver, lu, band) || CVodeSetJacFn(solver, jacobian)) ||
      CVode(solver, stop, x, &reached, CV_NORMAL) < 0;
  CVodeFree(&solver);
  SUNNonlinSolFree(iteration);
  SUNLinSolFree(lu);
  SUNMatDestroy(band);
  return failed;
}

/* Takes x from the time 0 to `stop`. Returns 0 unless that fails. */
int integrate(int method, int size, const int *start, const int *column, const double *value,
              double *x, double stop, double tolerance) {
  Matrix a = {size, start, column, value};
  SUNContext context;
  if (SUNContext_Create(NULL, &context)) return 1;
  N_Vector state = N_VMake_Serial(size, x, context);
  N_VEnableFusedOps_Serial(state, SUNTRUE);
  int failed = method == ARKODE_8 ? arkode(&a, state, stop, tolerance, context)
                                  : cvode(method, &a, state, stop, tolerance, context);
  N_VDestroy(state);
  SUNContext_Free(&context);
  return failed;
}
