/* The model of the test FMU. portsplit.testing.ForeignFmu lists the variables in the same order.
 *
 *   mass v' = force - stiffness x - damping v - pull      x' = v      impulse' = pull
 *   pull = linkStiffness (x - xLink - z) + linkDamping (v - vLink)    z' = vLink if it integrates
 *   out = offset + gain in + square in^2 + (in > 0 ? -jump : jump)
 *
 * Time events: ticks counts the periods. State events: if it bounces, v turns round at x = 0. */
#ifndef FOREIGN_MODEL_H
#define FOREIGN_MODEL_H

/* clang-format off */
enum {
  MASS, STIFFNESS, DAMPING, X0, V0, LINK_STIFFNESS, LINK_DAMPING, OFFSET, GAIN, SQUARE, JUMP,
  PERIOD, NOISE, LONGEST_STEP, FAULT_AT, STOP_AT,
  FORCE, X_LINK, V_LINK, IN,
  X, V, Z, IMPULSE, PULL, OUT, ENERGY, WORK, DIGEST,
  REALS
};
/* clang-format on */
enum { FAULT_STATUS, WHOLE, COLOUR, N_IN, TICKS, N_OUT, EDGES, INTEGERS };
enum { BOUNCES, INTEGRATES, DROPS, B_IN, ODD, B_OUT, BOOLEANS };
enum { FAULT_IN, TEXT, STRINGS };
enum { STATES = 4, LONGEST_STRING = 64 };

typedef struct {
  double time, real[REALS];
  int integer[INTEGERS], boolean[BOOLEANS];
  char string[STRINGS][LONGEST_STRING];
} Model;

void model_defaults(Model *m);
void model_outputs(Model *m);
void model_rates(Model *m, double rates[STATES]);
double model_next_tick(const Model *m);
void model_event(Model *m);
/* Its own solver, whose error is far below that of any coupling. */
void model_advance(Model *m, double step);

#endif
