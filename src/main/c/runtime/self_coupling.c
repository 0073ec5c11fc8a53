/* Coupling inside a plain fixed-step master. Each FMU publishes as `ahead` what the next step's
 * inputs depend on: in Strang splitting, its y after the free first half, and else the moments of
 * its y with no input. From its own and its neighbours' `ahead` it computes its own inputs.
 * `clock` proves that those are of the same instant. */

static bool self_coupled(const Instance *self) { return self->model.coupling.step > 0; }

/* NULL after an error. */
static const double *own_ahead(Instance *self) {
  if (self->model.coupling.moments > 0) return find_a_moments(self) ? self->moments.a : NULL;
  if (!(self->cached & HAS_AHEAD) &&
      !preview(self, self->model.coupling.step / 2, -1, self->port_work[1], self->ahead))
    return NULL;
  self->cached |= HAS_AHEAD;
  return self->ahead;
}

/* The square root of a port's diagonal entry of M. |M_ij| is at most the product of two. */
static double port_scale(const Instance *self, int port) {
  return sqrt(fabs(self->model.coupling.m[port * (self->model.ports + 1)]));
}

/* S holds only for the M of every unit that it was made with. */
static bool check_m(Instance *self) {
  int ports = self->model.ports;
  if (!find_m(self)) return false;
  for (int i = 0; i < ports * ports; i++) {
    double slack = 1e-12 * port_scale(self, i / ports) * port_scale(self, i % ports);
    if (!(fabs(self->m[i] - self->model.coupling.m[i]) <= slack)) {
      fail(self,
           "the masses and springs at the ports of a self-coupling FMU are built into its "
           "neighbours too; set them back, or change them in the system file and export again");
      return false;
    }
  }
  return true;
}

/* With moments, S holds only for the Z that it was made with, and every parameter is part of Z. */
static bool check_z(Instance *self) {
  const Model *model = &self->model;
  bool same = has_exact_flow(model) || self->values[SUBSTEPS] == model->substeps;
  for (int i = 0; i < model->first[QUANTITIES]; i++)
    same &= self->parameters[i] == model->parameters[i];
  if (!same) {
    fail(self,
         "the parameters of an FMU that couples itself by moments are built into its neighbours "
         "too; set them back, or change them in the system file and export again");
  }
  return same;
}

static bool check_coupling(Instance *self) {
  return self->model.coupling.moments > 0 ? check_z(self) : check_m(self);
}

/* Whether `ahead` is what the neighbours assume before they have heard from this unit. */
static bool starts_as_exported(Instance *self) {
  const Model *model = &self->model;
  bool same = true;
  if (model->coupling.moments > 0) {
    for (int i = 0; i < model->states; i++)
      same &=
          (model->pencil.constrained ? self->start[i] : *state(self, i)) == model->start_state[i];
  } else {
    if (!own_ahead(self)) return false;
    double size = sqrt(fabs(2 * self->solver->methods.energy(self->solver)));
    for (int port = 0; port < model->ports; port++) {
      double slack = 1e-12 * size * port_scale(self, port); /* |y| is at most sqrt(2 H M) */
      same &= fabs(self->ahead[port] - model->coupling.first_ahead[port]) <= slack;
    }
  }
  if (!same) {
    fail(self,
         "start values or parameters were changed, but the neighbours cannot know; have the "
         "master copy outputs to inputs before the first step, or change them in the system "
         "file and export again");
  }
  return same;
}

/* The neighbours' `ahead` for the next step; NULL after an error. Some masters copy nothing before
 * the first step. Then every unit assumes the exported values, and vouches for its own. */
static const double *neighbours_ahead(Instance *self) {
  const SelfCoupling *coupling = &self->model.coupling;
  int silent = 0, loose = 0;
  for (int i = 0; i < coupling->neighbours; i++) silent += self->clocks[i] == 0;
  if (silent > 0 && silent == coupling->neighbours && self->values[CLOCK] == 1)
    return starts_as_exported(self) ? coupling->first_ahead + coupling->own : NULL;
  for (int i = 0; i < coupling->links; i++) loose += self->links[i] == NOT_CONNECTED;
  if (silent > 0 || loose > 0) {
    fail(self,
         "an input has no value; connect each from.UNIT.NAME to the output NAME of that unit");
    return NULL;
  }
  for (int i = 0; i < coupling->neighbours; i++) {
    if (self->clocks[i] != self->values[CLOCK]) {
      fail(self,
           "expected the neighbours' values for step %.15g, but got those for step %.15g; set the "
           "master to Jacobi (parallel) stepping, which copies all outputs and then steps all FMUs",
           self->values[CLOCK], self->clocks[i]);
      return NULL;
    }
  }
  return self->links;
}

static bool strang_step(Instance *self, double now) {
  const SelfCoupling *coupling = &self->model.coupling;
  int ports = self->model.ports, column = 0;
  double h = coupling->step, *impulse = self->port_work[2];
  const double *links = neighbours_ahead(self);
  if (!links || !advance(self, h / 2, 1)) return false;
  const double *ahead = outputs(self);
  clear_reals(impulse, (size_t)ports);
  for (int i = 0; i < ports; i++) add_column(h * ahead[i], &coupling->s, column++, impulse);
  for (int i = 0; i < coupling->links; i++)
    add_column(h * links[i], &coupling->s, column++, impulse);
  for (int i = 0; i < coupling->signals; i++) {
    add_column(h * signal_over(&coupling->signal[i], now, h), &coupling->s, column++, impulse);
  }
  kick(self, impulse);
  self->values[CLOCK]++;
  return advance(self, h / 2, 1);
}

static bool step_by_moments(Instance *self, double now) {
  const SelfCoupling *coupling = &self->model.coupling;
  const double *links = neighbours_ahead(self), *ahead = links ? own_ahead(self) : NULL;
  if (!ahead) return false;
  double *u = self->moments.input, moments[MOST_MOMENTS];
  int column = 0;
  clear_reals(u, (size_t)coupling->own);
  for (int i = 0; i < coupling->own; i++) add_column(ahead[i], &coupling->s, column++, u);
  for (int i = 0; i < coupling->links; i++) add_column(links[i], &coupling->s, column++, u);
  for (int i = 0; i < coupling->signals; i++) {
    signal_moments(&coupling->signal[i], now, coupling->step, coupling->moments, moments);
    for (int k = 0; k < coupling->moments; k++) add_column(moments[k], &coupling->s, column++, u);
  }
  self->values[CLOCK]++;
  return advance_by_moments(self, u);
}

static bool self_coupled_step(Instance *self, double time, double step) {
  double h = self->model.coupling.step, steps = self->values[CLOCK] - 1;
  double now = self->values[START_TIME] + steps * h;
  /* A step printed to seven digits, and what a master's t += h has gathered by now. */
  double slack = 1e-6 * h + (steps + 1) * rounding(fabs(time) + h) / 4;
  if (slack > h / 10) slack = h / 10;
  if (fabs(step - h) <= slack)
    return (self->model.coupling.moments > 0 ? step_by_moments : strang_step)(self, now);
  double drift = slack + 1e-6 * h * steps;
  if (step <= drift && step <= h / 10 && fabs(time + step - now) <= drift)
    return true; /* a sliver at the end */
  fail(self,
       "expected a step of %.15g s, but got %.15g s; set the master's fixed step to %.15g and its "
       "stop time to a whole number of steps, or export again with another --step",
       h, step, h);
  return false;
}
