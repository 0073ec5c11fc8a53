/* The differential equation, for Model Exchange. `supplied` and `dissipated` are its last two
 * states, so that the host integrates them as well as the others. */

static int continuous_states(const Instance *self) { return self->model.states + 2; }

static double *continuous_state(const Instance *self, int i) {
  int n = self->model.states;
  return i < n ? state(self, i) : &self->values[i == n ? SUPPLIED : DISSIPATED];
}

/* x in the model's order; NULL after an error. */
static double *ordered_state(Instance *self) {
  double *x = state_work(self, 0);
  for (int i = 0; x && i < self->model.states; i++) x[i] = *state(self, i);
  return x;
}

/* u' y, for these inputs and the present outputs. */
static double whole_power(Instance *self, const double *u) {
  double power = 0;
  for (int port = 0; port < self->model.ports; port++) power += u[port] * whole_output(self, port);
  return power;
}

/* (A x + B u, u' y, e' R e), with e = Q x. Leaves e and R e in the scratch vectors 1 and 2. */
static bool find_rates(Instance *self) {
  const Solver *solver = self->solver;
  int n = self->model.states;
  if (!self->rates) self->rates = take_reals(&self->pool, (size_t)n + 2);
  double *x = ordered_state(self), *effort = state_work(self, 1), *force = state_work(self, 2);
  if (!enough_memory(self, self->rates) || !x || !effort || !force) return false;
  solver->methods.flow(solver, x, self->rates);
  add_product(1, &self->model.b, self->u, self->rates);
  solver->methods.effort(solver, x, effort);
  const double *resisted = resisted_efforts(solver, x, self->u, effort);
  solver->methods.resist(solver, resisted, force);
  self->rates[n] = whole_power(self, self->u);
  self->rates[n + 1] = dot(resisted, force, effort_count(&self->model));
  self->cached |= HAS_RATES;
  return true;
}

/* How everything changes along a direction (dx, du). The vectors are scratch space. */
typedef struct {
  double *dx, *du, supplied, dissipated; /* the direction */
  double *rates, *y, energy, supply_rate, loss_rate;
} Variation;

/* A variation with a direction of zero, for the caller to fill. */
static bool begin_variation(Instance *self, Variation *v) {
  if (!find_rates(self) || !state_work(self, 3)) return false;
  *v = (Variation){.dx = self->state_work[0],
                   .du = self->port_work[0],
                   .rates = self->state_work[3],
                   .y = self->port_work[1]};
  clear_reals(v->dx, (size_t)self->model.states);
  clear_reals(v->du, (size_t)self->model.ports);
  return true;
}

static void vary(Instance *self, Variation *v) {
  const Solver *solver = self->solver;
  int n = self->model.states, ports = self->model.ports;
  double *effort = self->state_work[1], *force = self->state_work[2];
  v->energy = dot(effort, v->dx, n);
  solver->methods.effort(solver, v->dx, effort);
  for (int port = 0; port < ports; port++)
    v->y[port] =
        port_output(&self->model, port, v->dx, effort) + fed_through(&self->model, port, v->du);
  v->supply_rate = whole_power(self, v->du) + dot(self->u, v->y, ports);
  v->loss_rate =
      2 * dot(force, resisted_efforts(solver, v->dx, v->du, effort), effort_count(&self->model));
  solver->methods.flow(solver, v->dx, v->rates);
  add_product(1, &self->model.b, v->du, v->rates);
}
