#include "model.h"

#include <string.h>

#ifdef NEIGHBOUR
double neighbour(void);
#else
static double neighbour(void) { return 0; }
#endif

void model_defaults(Model *m) {
  memset(m, 0, sizeof *m);
  m->real[MASS] = m->real[IN] = 1;
  m->real[PERIOD] = m->real[LONGEST_STEP] = m->real[STOP_AT] = 1e9;
}

void model_outputs(Model *m) {
  double *r = m->real;
  double stretch = r[X] - r[X_LINK] - r[Z];
  r[PULL] = r[LINK_STIFFNESS] * stretch + r[LINK_DAMPING] * (r[V] - r[V_LINK]);
  r[OUT] = r[OFFSET] + (r[GAIN] + r[SQUARE] * r[IN]) * r[IN] + (r[IN] > 0 ? -r[JUMP] : r[JUMP]);
  r[ENERGY] =
      (r[MASS] * r[V] * r[V] + r[STIFFNESS] * r[X] * r[X] + r[LINK_STIFFNESS] * stretch * stretch) /
      2;
  r[DIGEST] = neighbour() + m->integer[WHOLE] + 10 * m->integer[COLOUR] +
              100 * m->boolean[INTEGRATES] + 1000.0 * (double)strlen(m->string[TEXT]);
  m->integer[N_OUT] = m->integer[N_IN];
  m->boolean[ODD] = m->integer[TICKS] % 2;
}

void model_rates(Model *m, double rates[STATES]) {
  double *r = m->real;
  model_outputs(m);
  rates[0] = r[V];
  rates[1] = (r[FORCE] - r[STIFFNESS] * r[X] - r[DAMPING] * r[V] - r[PULL]) / r[MASS];
  rates[2] = m->boolean[INTEGRATES] ? r[V_LINK] : 0;
  rates[3] = r[PULL];
}

double model_next_tick(const Model *m) { return (m->integer[TICKS] + 1) * m->real[PERIOD]; }

void model_event(Model *m) {
  while (m->time >= model_next_tick(m)) m->integer[TICKS]++;
  if (m->boolean[BOUNCES] && m->real[X] <= 0 && m->real[V] < 0) m->real[V] = -m->real[V];
  m->integer[EDGES] += m->boolean[B_IN] && !m->boolean[B_OUT];
  m->boolean[B_OUT] = m->boolean[B_IN];
}

/* The classical Runge-Kutta method. */
static void runge_kutta(Model *m, double h) {
  static const double ahead[] = {0.5, 0.5, 1, 0}, weight[] = {1, 2, 2, 1};
  double *x = m->real + X, from[STATES], sum[STATES] = {0}, rates[STATES];
  memcpy(from, x, sizeof from);
  for (int stage = 0; stage < 4; stage++) {
    model_rates(m, rates);
    for (int i = 0; i < STATES; i++) {
      sum[i] += weight[stage] * rates[i];
      x[i] = from[i] + ahead[stage] * h * rates[i];
    }
  }
  for (int i = 0; i < STATES; i++) x[i] = from[i] + h / 6 * sum[i];
}

void model_advance(Model *m, double step) {
  double *r = m->real, x = r[X], impulse = r[IMPULSE];
  for (int i = 0; i < 32; i++) runge_kutta(m, step / 32);
  r[WORK] += r[FORCE] * (r[X] - x) - r[V_LINK] * (r[IMPULSE] - impulse);
  m->time += step;
  model_event(m);
}
