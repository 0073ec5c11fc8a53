/* The advance of version 2 of the port contract, and what a master must know of it in advance. All
 * need a prepared instance, and return false after an error. */

static int moment_count(const Instance *self) { return (int)self->moments.values[MOMENT_COUNT]; }

/* How many moments the ports have together. */
static int port_moments(const Instance *self) { return moment_count(self) * self->model.ports; }

static bool find_rate(Instance *self) {
  if (self->cached & HAS_RATE) return true;
  Pool pool = {0};
  self->moments.rate = self->solver->shifted.rate(self->solver, &pool);
  bool ok = !pool.failed;
  release(&pool);
  if (ok) self->cached |= HAS_RATE;
  return enough_memory(self, ok);
}

/* Sets up the method for the present parameters and number of moments. */
static bool set_up_moments(Instance *self) {
  Moments *m = &self->moments;
  int count = moment_count(self);
  size_t size = (size_t)port_moments(self);
  if (!find_rate(self)) return false;
  release_moments(m);
  if (has_exact_flow(&self->model)) {
    m->exact = new_exact_flow(self->solver, count, m->rate, &m->pool);
  } else {
    m->gauss = new_gauss_steps(self->solver, count, m->rate, &m->pool);
  }
  m->input = take_reals(&m->pool, size);
  m->output = take_reals(&m->pool, size);
  m->a = take_reals(&m->pool, size);
  m->zu = take_reals(&m->pool, size);
  m->wu = take_reals(&m->pool, size);
  m->z = take_reals(&m->pool, size * size);
  m->w = take_reals(&m->pool, size * size);
  self->cached &= ~(unsigned)FROM_ADVANCE;
  if (!m->pool.failed) m->prepared = count;
  return enough_memory(self, m->prepared);
}

static inline bool prepare_moments(Instance *self) {
  return self->moments.prepared == moment_count(self) || set_up_moments(self);
}

/* An advance by the horizon, with the rest left to the caller. */
static Advance next_advance(const Instance *self) {
  double steps = self->moments.values[GAUSS_STEPS];
  return (Advance){.span = self->values[HORIZON],
                   .steps = (int)(steps > 0 ? steps : self->values[SUBSTEPS])};
}

static bool within_reach(Instance *self, bool ok) {
  if (!ok) {
    fail(self, "cannot prepare an advance of %g s: out of memory or out of range",
         self->values[HORIZON]);
  }
  return ok;
}

static bool carry_out(Instance *self, const Advance *advance) {
  const Moments *m = &self->moments;
  return within_reach(
      self, m->exact ? flow_exactly(m->exact, advance) : take_gauss_steps(m->gauss, advance));
}

/* x in the model's order, which may be a copy; NULL after an error. */
static double *present_state(Instance *self) {
  return self->solver->depth == 0 ? self->solver->x : ordered_state(self);
}

/* The moments of the whole input: `u` and `uMoment`. */
static const double *input_moments(Instance *self) {
  Moments *m = &self->moments;
  copy_reals(m->input, m->values + MOMENT_SCALARS, (size_t)port_moments(self));
  for (int port = 0; port < self->model.ports; port++) m->input[port] += self->u[port];
  return m->input;
}

/* The moments of y over the next advance with no input. In the limit of no time, y is constant. */
static bool find_a_moments(Instance *self) {
  if (!prepare_moments(self)) return false;
  if (self->cached & HAS_A_MOMENTS) return true;
  Advance advance = next_advance(self);
  advance.y = self->moments.a;
  if (advance.span == 0) {
    clear_reals(advance.y, (size_t)port_moments(self));
    copy_reals(advance.y, outputs(self), (size_t)self->model.ports);
  } else if (!(advance.x = present_state(self)) || !carry_out(self, &advance)) {
    return false;
  }
  self->cached |= HAS_A_MOMENTS;
  return true;
}

/* Z and W. */
static bool find_responses(Instance *self) {
  Moments *m = &self->moments;
  Advance advance = next_advance(self);
  if (m->described_span == advance.span && (m->exact || m->described_steps == advance.steps))
    return true;
  bool ok = m->exact ? exact_responses(m->exact, advance.span, m->z, m->w)
                     : gauss_responses(m->gauss, advance, m->z, m->w);
  m->described_span = ok ? advance.span : 0;
  m->described_steps = advance.steps;
  return within_reach(self, ok);
}

/* Z u and W u, for the present `uMoment`. In the limit of no time, both are 0. */
static bool find_answers(Instance *self) {
  if (!prepare_moments(self)) return false;
  if (self->cached & HAS_ANSWERS) return true;
  const Moments *m = &self->moments;
  const double *u = m->values + MOMENT_SCALARS;
  int size = port_moments(self);
  clear_reals(m->zu, (size_t)size);
  clear_reals(m->wu, (size_t)size);
  for (int j = 0; self->values[HORIZON] > 0 && j < size; j++) {
    if (u[j] == 0) continue;
    if (!find_responses(self)) return false;
    for (int i = 0; i < size; i++) {
      m->zu[i] += m->z[j * size + i] * u[j];
      m->wu[i] += m->w[j * size + i] * u[j];
    }
  }
  self->cached |= HAS_ANSWERS;
  return true;
}

static bool find_step_error(Instance *self, double *bound) {
  Advance advance = next_advance(self);
  *bound = 0;
  if (moment_count(self) == 0 || has_exact_flow(&self->model) || advance.span == 0) return true;
  if (!prepare_moments(self) || !(advance.x = present_state(self))) return false;
  advance.u = input_moments(self);
  return within_reach(self, bound_gauss_error(self->moments.gauss, &advance, bound));
}

/* Advances by the horizon under the input with these moments. Needs prepare_moments. */
static bool advance_by_moments(Instance *self, const double *u) {
  Advance advance = next_advance(self);
  double loss, *x = present_state(self);
  advance.x = advance.end = x;
  advance.u = u;
  advance.y = self->moments.output;
  advance.loss = &loss;
  self->cached &= ~(unsigned)FROM_STATE;
  if (!x || !carry_out(self, &advance)) return false;
  if (self->moments.exact) meet_constraints(self->solver, x);
  for (int i = 0; x != self->solver->x && i < self->model.states; i++) *state(self, i) = x[i];
  copy_reals(self->mean, advance.y, (size_t)self->model.ports);
  self->values[SUPPLIED] += advance.span * dot(u, advance.y, port_moments(self));
  self->values[DISSIPATED] += loss;
  if (isfinite(self->values[SUPPLIED] + loss)) return true;
  fail(self, "the energy is no longer a finite number after a step of %g s", advance.span);
  return false;
}

/* Takes up `horizon` and `gaussSteps`. */
static void take_up_advance(Instance *self) {
  double *values = self->moments.values;
  if (values[GAUSS_STEPS] != values[NEXT_GAUSS_STEPS]) self->cached &= ~(unsigned)FROM_ADVANCE;
  values[GAUSS_STEPS] = values[NEXT_GAUSS_STEPS];
  take_up_horizon(self);
}

static bool moment_step(Instance *self, double time, double step) {
  double span = self->values[HORIZON], stop = self->values[STOP_TIME];
  /* Rehearsals take a little of the clock, which the next step makes up for. */
  double slack = 1e-3 * span + 1e-9 * (fabs(time) + (stop < DBL_MAX ? fabs(stop) : 0));
  if (span == 0 || fabs(step - span) > slack) {
    fail(self,
         "with moments, expected a step of the horizon that was taken up last, %.15g s, but got "
         "%.15g s; leave moments at 0 unless the master couples by them",
         span, step);
    return false;
  }
  for (int port = 0; port < self->model.ports; port++) {
    if (self->impulse[port] == 0) continue;
    fail(self, "an impulse needs moments = 0; leave it at 0");
    return false;
  }
  return prepare_moments(self) && advance_by_moments(self, input_moments(self));
}

/* fmi2DoStep of an FMU that meets the port contract. */
static bool port_step(Instance *self, double time, double step) {
  bool ok = self->moments.values[REHEARSE] != 0 ||
            (moment_count(self) > 0 ? moment_step : contract_step)(self, time, step);
  take_up_advance(self);
  return ok;
}
