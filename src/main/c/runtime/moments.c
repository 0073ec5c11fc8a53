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
static bool prepare_moments(Instance *self) {
  Moments *m = &self->moments;
  int count = moment_count(self);
  size_t size = (size_t)port_moments(self);
  if (m->prepared == count) return true;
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
  m->z = take_reals(&m->pool, size * size);
  m->w = take_reals(&m->pool, size * size);
  self->cached &= ~(unsigned)HAS_A_MOMENTS;
  if (!m->pool.failed) m->prepared = count;
  return enough_memory(self, m->prepared);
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

/* The advance from rest with 1 in moment `j` of the input. */
static bool answer_unit_input(Instance *self, int j, double *y, double *end) {
  Moments *m = &self->moments;
  Advance advance = next_advance(self);
  if (m->exact) return within_reach(self, exact_column(m->exact, advance.span, j, y, end));
  clear_reals(end, (size_t)self->model.states);
  for (int i = 0; i < port_moments(self); i++) m->input[i] = i == j;
  advance.x = advance.end = end;
  advance.u = m->input;
  advance.y = y;
  return carry_out(self, &advance);
}

/* A vector as a sparse matrix of one column. */
static Sparse nonzeros(const double *values, int count, Pool *pool) {
  size_t entries = 0;
  for (int i = 0; i < count; i++) entries += values[i] != 0;
  Sparse column = {1, take_ints(pool, 2), take_ints(pool, entries), take_reals(pool, entries)};
  for (int i = 0; !pool->failed && i < count; i++) append(&column, 0, i, values[i]);
  return column;
}

/* Z, and W = G' Q G. G is kept sparse, since an input reaches little of a large unit in a step. */
static bool find_responses(Instance *self) {
  if (!prepare_moments(self)) return false;
  Moments *m = &self->moments;
  Advance advance = next_advance(self);
  if (m->described_span == advance.span && (m->exact || m->described_steps == advance.steps))
    return true;
  int size = port_moments(self);
  double *end = state_work(self, 0), *effort = state_work(self, 1);
  Pool pool = {0};
  Sparse *g = take(&pool, (size_t)size, sizeof *g);
  bool ok = end && effort && enough_memory(self, g);
  m->described_span = 0;
  for (int j = 0; ok && j < size; j++) {
    if (!(ok = answer_unit_input(self, j, m->z + j * size, end))) break;
    g[j] = nonzeros(end, self->model.states, &pool);
    ok = enough_memory(self, !pool.failed);
    self->solver->methods.effort(self->solver, end, effort);
    for (int i = 0; ok && i <= j; i++)
      m->w[i * size + j] = m->w[j * size + i] = column_dot(&g[i], 0, effort);
  }
  release(&pool);
  if (ok) m->described_span = advance.span;
  m->described_steps = advance.steps;
  return ok;
}

/* Entry `i` of Z u or of W u, for the present `uMoment`. */
static bool find_response(Instance *self, bool of_w, int i, double *value) {
  const Moments *m = &self->moments;
  int size = port_moments(self);
  *value = 0;
  if (i >= size || self->values[HORIZON] == 0) return true;
  if (!find_responses(self)) return false;
  const double *row = (of_w ? m->w : m->z) + i, *u = m->values + MOMENT_SCALARS;
  for (int j = 0; j < size; j++) {
    if (u[j] != 0) *value += row[j * size] * u[j];
  }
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
  if (values[GAUSS_STEPS] != values[NEXT_GAUSS_STEPS]) self->cached &= ~(unsigned)HAS_A_MOMENTS;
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
