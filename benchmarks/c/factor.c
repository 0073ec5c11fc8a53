/* Factors one matrix once and solves with it, by the solver that is chosen when this is compiled.
 * Prints the seconds of factoring, the peak memory in kB, and the first entry of the solution for
 * the first unit vector. portsplit.benchmark.Factoring writes the file. */
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
  int size, entries, symmetric;
  int *start, *row, *order;
  double *value;
} Problem;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Each `solve` replaces b by the solution, and returns when the factors were ready. */
#if defined(SUPERLU)
#include <superlu/slu_ddefs.h>

/* With its defaults, or with what its guide advises for a symmetric matrix. */
static double solve(Problem p, double *b) {
  superlu_options_t options;
  SuperMatrix a, permuted, lower, upper, right;
  SuperLUStat_t statistics;
  GlobalLU_t memory;
  int *columns = intMalloc(p.size), *rows = intMalloc(p.size), *tree = intMalloc(p.size), failed;
  set_default_options(&options);
  if (p.symmetric) {
    options.ColPerm = MMD_AT_PLUS_A;
    options.SymmetricMode = YES;
    options.DiagPivotThresh = 0.001;
  }
  StatInit(&statistics);
  dCreate_CompCol_Matrix(&a, p.size, p.size, p.entries, p.value, p.row, p.start, SLU_NC, SLU_D,
                         SLU_GE);
  dCreate_Dense_Matrix(&right, p.size, 1, b, p.size, SLU_DN, SLU_D, SLU_GE);
  get_perm_c(options.ColPerm, &a, columns);
  sp_preorder(&options, &a, columns, tree, &permuted);
  dgstrf(&options, &permuted, sp_ienv(2), sp_ienv(1), tree, NULL, 0, columns, rows, &lower, &upper,
         &memory, &statistics, &failed);
  double ready = now();
  if (failed) exit(1);
  dgstrs(NOTRANS, &lower, &upper, columns, rows, &right, &statistics, &failed);
  return ready;
}
#elif defined(CHOLMOD)
#include <suitesparse/cholmod.h>

static double solve(Problem p, double *b) {
  cholmod_common common;
  size_t n = (size_t)p.size;
  cholmod_start(&common);
  cholmod_sparse a = {.nrow = n,
                      .ncol = n,
                      .nzmax = (size_t)p.entries,
                      .p = p.start,
                      .i = p.row,
                      .x = p.value,
                      .stype = 1,
                      .xtype = CHOLMOD_REAL,
                      .sorted = 1,
                      .packed = 1};
  cholmod_dense right = {.nrow = n, .ncol = 1, .nzmax = n, .d = n, .x = b, .xtype = CHOLMOD_REAL};
  cholmod_factor *factor = cholmod_analyze(&a, &common);
  if (!cholmod_factorize(&a, factor, &common)) exit(1);
  double ready = now();
  memcpy(b, cholmod_solve(CHOLMOD_A, factor, &right, &common)->x, n * sizeof *b);
  return ready;
}
#else
#include "../../src/main/c/runtime/runtime.c"

static double solve(Problem p, double *b) {
  Pool pool = {0};
  Lu lu;
  Sparse a = {p.size, p.start, p.row, p.value};
  double *weights = p.symmetric ? NULL : take_reals(&pool, (size_t)p.size);
  for (int i = 0; weights && i < p.size; i++) weights[i] = 1;
  if (!lu_factor(&lu, p.size, &(Term){&a, {1, 0}}, 1, p.order, weights, &pool)) exit(1);
  double ready = now();
  lu_solve(&lu, b, NULL);
  return ready;
}
#endif

static void *read_items(FILE *file, int count, size_t size) {
  void *items = calloc((size_t)count, size);
  if (!file || !items || fread(items, size, (size_t)count, file) != (size_t)count) exit(2);
  return items;
}

static long peak_kilobytes(void) {
  FILE *status = fopen("/proc/self/status", "r");
  char line[200];
  long peak = 0;
  while (status && fgets(line, sizeof line, status)) sscanf(line, "VmHWM: %ld", &peak);
  return peak;
}

int main(int count, char **arguments) {
  FILE *file = count == 2 ? fopen(arguments[1], "rb") : NULL;
  int *head = read_items(file, 3, sizeof(int));
  Problem p = {.size = head[0], .entries = head[1], .symmetric = head[2]};
  p.start = read_items(file, p.size + 1, sizeof(int));
  p.row = read_items(file, p.entries, sizeof(int));
  p.order = read_items(file, p.size, sizeof(int));
  p.value = read_items(file, p.entries, sizeof(double));
  double *b = calloc((size_t)p.size, sizeof *b), began = now();
  b[0] = 1;
  double seconds = solve(p, b) - began;
  printf("%.6f %ld %.17g\n", seconds, peak_kilobytes(), b[0]);
  return 0;
}
