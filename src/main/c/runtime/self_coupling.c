/* Strang splitting inside a plain fixed-step master. Each FMU publishes as `ahead` the y that it
 * will have after the free first half of the next step. From its own and its neighbours' `ahead`
 * it computes its part of the coupled stage. `clock` proves that those are of the same instant. */

static bool self_coupled(const Instance *self) { return self->model.coupling.step > 0; }

static double signal_at(const Signal *signal, double time) {
  int low = 0, high = signal->points;
  if (high == 0)
    return signal->constant +
           signal->amplitude * sin(2 * 3.141592653589793 * signal->frequency * time);
  while (low < high) { /* ends on the first point after the time */
    int middle = low + (high - low) / 2;
    if (signal->times[middle] <= time) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  if (low == 0 || low == signal->points) return signal->values[low == 0 ? 0 : low - 1];
  const double *t = signal->times + low - 1, *v = signal->values + low - 1;
  return v[0] + (time - t[0]) / (t[1] - t[0]) * (v[1] - v[0]);
}

static bool find_ahead(Instance *self) {
  if (self->known & HAS_AHEAD) return true;
  if (!preview(self, self->model.coupling.step / 2, -1, self->port_work[1], self->ahead))
    return false;
  self->known |= HAS_AHEAD;
  return true;
}

/* S holds only for the M of every unit that it was made with. */
static bool check_m(Instance *self) {
  if (!find_m(self)) return false;
  for (int i = 0; i < self->model.ports * self->model.ports; i++) {
    double expected = self->model.coupling.m[i];
    if (fabs(self->m[i] - expected) > 1e-12 * fabs(expected)) {
      fail(self,
           "the masses and springs at the ports of a self-coupling FMU are built into its "
           "neighbours too; "
           "set them back, or change them in the system file and export again");
      return false;
    }
  }
  return true;
}

static bool check_clocks(Instance *self) {
  for (int i = 0; i < self->model.coupling.neighbours; i++) {
    if (self->clocks[i] < 0) {
      fail(self,
           "a from.*.clock input has no value yet; connect each from.UNIT.* input to that unit's "
           "output, "
           "and have the master copy outputs to inputs before the first step");
      return false;
    }
    if (self->clocks[i] != self->values[CLOCK]) {
      fail(self,
           "expected the neighbours' values after step %.0f, but got them after step %.0f; set the "
           "master to "
           "Jacobi (parallel) stepping, which copies all outputs and then steps all FMUs",
           self->values[CLOCK], self->clocks[i]);
      return false;
    }
  }
  return true;
}

static bool strang_step(Instance *self, double now) {
  const SelfCoupling *coupling = &self->model.coupling;
  int ports = self->model.ports, column = 0;
  double h = coupling->step, *impulse = self->port_work[2];
  if (!check_clocks(self) || !advance(self, h / 2, 1)) return false;
  const double *ahead = outputs(self);
  clear_reals(impulse, (size_t)ports);
  for (int i = 0; i < ports; i++) add_column(h * ahead[i], &coupling->s, column++, impulse);
  for (int i = 0; i < coupling->links; i++)
    add_column(h * self->links[i], &coupling->s, column++, impulse);
  for (int i = 0; i < coupling->signals; i++) {
    add_column(h * signal_at(&coupling->signal[i], now + h / 2), &coupling->s, column++, impulse);
  }
  kick(self, impulse);
  self->values[CLOCK]++;
  return advance(self, h / 2, 1);
}

static bool self_coupled_step(Instance *self, double time, double step) {
  double h = self->model.coupling.step, steps = self->values[CLOCK];
  double now = self->values[START_TIME] + steps * h;
  /* A step printed to seven digits, and what a master's t += h has gathered by now. */
  double slack = 1e-6 * h + (steps + 1) * rounding(fabs(time) + h) / 4;
  if (slack > h / 10) slack = h / 10;
  if (fabs(step - h) <= slack) return strang_step(self, now);
  double drift = slack + 1e-6 * h * steps;
  if (step <= drift && step <= h / 10 && fabs(time + step - now) <= drift)
    return true; /* a sliver at the end */
  fail(self,
       "expected a step of %.15g s, but got %.15g s; set the master's fixed step to %.15g and its "
       "stop time "
       "to a whole number of steps, or export again with another --step",
       h, step, h);
  return false;
}
