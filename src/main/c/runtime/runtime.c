/* The FMU runtime: one binary for every linear port-Hamiltonian unit, which reads its model from
 * resources/model.bin. Plain C99 with no global state. Compile this file alone:
 *
 *     cc -std=c99 -O2 -shared -fPIC runtime.c -o UNIT.so -lm
 *
 * It is one translation unit with only the FMI functions visible, so that several source FMUs can
 * be linked into one program. Each part uses only those above it. */
#if defined(_WIN32) && !defined(_CRT_SECURE_NO_WARNINGS)
#define _CRT_SECURE_NO_WARNINGS
#endif

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fmi2.h"

#ifdef _MSC_VER
#define restrict __restrict
#endif

/* Reading the model */
#include "pool.c"
#include "sparse.c"
#include "complex.c"
#include "resource.c"
#include "model.c"

/* Implicit midpoint steps */
#include "solver.c"
#include "dense.c"
#include "supernodes.c"
#include "front.c"
#include "lu_solve.c"
#include "multifrontal.c"
#include "sparse_lu.c"
#include "sparse_solver.c"
#include "pencil_solver.c"
#include "chain_solver.c"
#include "long_chain_solver.c"
#include "propagator.c"
#include "forecast.c"

/* Advances under a polynomial input */
#include "legendre.c"
#include "exact_flow.c"
#include "shifted_sparse.c"
#include "shifted_chain.c"
#include "gauss_table.c"
#include "gauss_steps.c"

/* One instance and its variables */
#include "instance.c"
#include "moves.c"
#include "derivatives.c"
#include "moments.c"
#include "signal.c"
#include "self_coupling.c"
#include "variables.c"

/* The FMI functions */
#include "fmi2_lifecycle.c"
#include "fmi2_values.c"
#include "fmi2_state.c"
#include "fmi2_cosimulation.c"
#include "fmi2_model_exchange.c"
