/* The two moves of the port contract, and what a master must know of them in advance. All need a
 * prepared instance, and return false after an error. */

static void add_impulse(const Instance *self, int port, double size, double *x) {
  const Sparse *b = &self->model.b;
  for (int k = b->start[port]; k < b->start[port + 1]; k++)
    x[slot(self->solver, b->row[k])] += b->value[k] * size;
}

static const double *outputs(Instance *self) {
  if (!(self->cached & HAS_Y)) self->solver->methods.output(self->solver, self->solver->x, self->y);
  self->cached |= HAS_Y;
  return self->y;
}

/* With any feedthrough of `u`. */
static double whole_output(Instance *self, int port) {
  double y = outputs(self)[port];
  return self->model.pencil.feedthrough ? y + fed_through(&self->model, port, self->u) : y;
}

/* x += B impulse. The work is the impulse times the mean of y before and after. */
static void kick(Instance *self, const double *impulse) {
  int ports = self->model.ports, port = 0;
  while (port < ports && impulse[port] == 0) port++;
  if (port == ports) return;
  double before = dot(impulse, outputs(self), ports);
  for (; port < ports; port++) add_impulse(self, port, impulse[port], self->solver->x);
  self->cached &= ~(unsigned)FROM_STATE;
  self->values[SUPPLIED] += (before + dot(impulse, outputs(self), ports)) / 2;
}

static bool was_factored(Instance *self, bool ok, double dt) {
  if (!ok)
    fail(self, "cannot factor the model for a step of %g s: out of memory or out of range", dt);
  return ok;
}

/* Moves x by `times` advances of `span` each, and books nothing. */
static bool integrate(Instance *self, double span, int times, const double *u, double *mean,
                      double *loss) {
  int substeps = (int)self->values[SUBSTEPS], count = substeps * times;
  double dt = span / substeps;
  bool ok = true;
  if (propagation_pays(self->model.states + self->model.ports, count) &&
      self->model.kind != DESCRIPTOR) {
    Propagator *found = NULL;
    for (int i = 0; i < 2; i++) {
      if (self->propagators[i].dt == dt && self->propagators[i].count == count)
        found = &self->propagators[i];
    }
    if (!found) {
      found = &self->propagators[self->oldest];
      self->oldest = 1 - self->oldest;
      ok = make_propagator(found, self->solver, dt, count);
    }
    if (ok) *loss = propagate(found, self->solver, u, mean);
  } else {
    ok = stepwise(self->solver, dt, count, u, mean, loss);
  }
  return was_factored(self, ok, dt);
}

static bool advance(Instance *self, double span, int times) {
  double loss;
  self->cached &= ~(unsigned)FROM_STATE;
  if (!integrate(self, span, times, self->u, self->mean, &loss)) return false;
  self->values[SUPPLIED] += times * span * dot(self->u, self->mean, self->model.ports);
  self->values[DISSIPATED] += loss;
  if (isfinite(self->values[SUPPLIED] + loss)) return true;
  fail(self, "the energy is no longer a finite number after a step of %g s", times * span);
  return false;
}

/* The mean output and the last output of an advance, without moving. It starts from the present
 * state with u = 0 if `port` is -1, and else from rest with a unit input on that port. */
static bool preview(Instance *self, double span, int port, double *mean, double *last) {
  Solver *solver = self->solver;
  double *x = solver->x, *trial = state_work(self, 0), *u = self->port_work[0], loss;
  if (!trial) return false;
  for (int i = 0; i < self->model.ports; i++) u[i] = i == port;
  if (port < 0) copy_reals(trial, x, solver->slots);
  if (port >= 0) clear_reals(trial, solver->slots);
  solver->x = trial;
  bool ok = integrate(self, span, 1, u, mean, &loss);
  solver->methods.output(solver, trial, last);
  solver->x = x;
  return ok;
}

/* M = B' Q B, column by column. */
static bool find_m(Instance *self) {
  if (self->cached & HAS_M) return true;
  double *x = state_work(self, 0);
  if (!x) return false;
  for (int port = 0; port < self->model.ports; port++) {
    clear_reals(x, self->solver->slots);
    add_impulse(self, port, 1, x);
    double *column = self->m + port * self->model.ports;
    self->solver->methods.output(self->solver, x, column);
    if (!self->model.pencil.feedthrough) continue;
    if (!state_work(self, 1)) return false; /* with feedthrough, C is not H B */
    self->solver->methods.effort(self->solver, x, self->state_work[1]);
    for (int i = 0; i < self->model.ports; i++)
      column[i] = column_dot(&self->model.b, i, self->state_work[1]);
  }
  self->cached |= HAS_M;
  return true;
}

static bool find_forecast(Instance *self, double span) {
  Solver *solver = self->solver;
  int count = (int)self->values[SUBSTEPS];
  double dt = span / count, *x = solver->x;
  if (self->forecast.dt == dt && self->forecast.count == count) return true;
  if (!state_work(self, 0)) return false;
  solver->x = state_work(self, 0);
  bool ok = make_forecast(&self->forecast, solver, dt, count);
  solver->x = x;
  return was_factored(self, ok, dt);
}

/* The mean output of an advance with u = 0. */
static bool free_mean(Instance *self, double span, double *mean) {
  bool large = self->model.states > MOST_PROPAGATED && self->model.kind != DESCRIPTOR;
  if (large && !find_forecast(self, span)) return false;
  if (!large || !self->forecast.pays) return preview(self, span, -1, mean, self->port_work[1]);
  for (int port = 0; port < self->model.ports; port++)
    mean[port] = forecast(&self->forecast, port, self->solver->x);
  return true;
}

/* The a of an advance by the horizon. In the limit of no time, that is y. */
static bool find_a(Instance *self) {
  if (self->cached & HAS_A) return true;
  double horizon = self->values[HORIZON];
  if (horizon == 0) copy_reals(self->a, outputs(self), (size_t)self->model.ports);
  if (horizon > 0 && !free_mean(self, horizon, self->a)) return false;
  self->cached |= HAS_A;
  return true;
}

/* The Z of an advance by the horizon, column by column. */
static bool find_z(Instance *self) {
  if (self->cached & HAS_Z) return true;
  int ports = self->model.ports;
  clear_reals(self->z, (size_t)(ports * ports));
  for (int port = 0; self->values[HORIZON] > 0 && port < ports; port++) {
    if (!preview(self, self->values[HORIZON], port, self->z + port * ports, self->port_work[1]))
      return false;
  }
  self->cached |= HAS_Z;
  return true;
}

/* The horizon counts from the end of a step on, so that a and Z have no feedthrough. */
static void take_up_horizon(Instance *self) {
  if (self->values[HORIZON] != self->values[NEXT_HORIZON])
    self->cached &= ~(unsigned)(HAS_A | HAS_Z | FROM_ADVANCE);
  self->values[HORIZON] = self->values[NEXT_HORIZON];
}

/* Times near `time` that differ by no more than this differ only by rounding. */
static double rounding(double time) { return 4 * DBL_EPSILON * fabs(time); }

static bool contract_step(Instance *self, double time, double step) {
  int times = (int)self->values[ADVANCES];
  double span = step / times, last = self->values[LAST_SPAN];
  if (self->values[SUBSTEPS] * times > INT32_MAX) {
    fail(self, "substeps times advances must be below 2^31");
    return false;
  }
  /* Masters that subtract times to get the step would otherwise cause a new factoring each time. */
  if (fabs(span - last) <= rounding(fabs(time) + step) && fabs(span - last) < 1e-6 * span)
    span = last;
  self->values[LAST_SPAN] = span;
  kick(self, self->impulse);
  take_up_horizon(self);
  /* A step that is lost in the clock's rounding moves nothing, and a singular E could not take it.
   */
  if (self->model.kind == DESCRIPTOR && step <= rounding(fabs(time) + self->values[HORIZON]))
    return true;
  return advance(self, span, times);
}
