/* Strang splitting inside a plain fixed-step master. Each FMU publishes as `ahead` the y that it
 * will have after the free first half of the next step. From its own and its neighbours' `ahead`
 * it computes its part of the coupled stage. `clock` proves that those are of the same instant. */

static bool self_coupled(const Instance *self) { return self->model.coupling.step > 0; }

/* The number of a table's points at or before this time. */
static int points_passed(const Signal *table, double time) {
  int low = 0, high = table->points;
  while (low < high) {
    int middle = low + (high - low) / 2;
    if (table->times[middle] <= time) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/* A table's value on the piece that ends at this point. */
static double on_piece(const Signal *table, int piece, double time) {
  if (piece == 0 || piece == table->points) return table->values[piece == 0 ? 0 : piece - 1];
  const double *t = table->times + piece - 1, *v = table->values + piece - 1;
  return v[0] + (time - t[0]) / (t[1] - t[0]) * (v[1] - v[0]);
}

/* What stands for a signal over a step: its value in the middle, or a table's exact mean. */
static double signal_over(const Signal *signal, double from, double span) {
  double middle = from + span / 2, to = from + span, area = 0;
  if (signal->points == 0)
    return signal->constant +
           signal->amplitude * sin(2 * 3.141592653589793 * signal->frequency * middle);
  int piece = points_passed(signal, from);
  if (piece == signal->points || signal->times[piece] >= to) return on_piece(signal, piece, middle);
  for (double left = from; left < to; piece++) {
    double right = piece < signal->points && signal->times[piece] < to ? signal->times[piece] : to;
    if (right > left) area += (right - left) * on_piece(signal, piece, (left + right) / 2);
    left = right;
  }
  return area / (to - from);
}

static bool find_ahead(Instance *self) {
  if (self->cached & HAS_AHEAD) return true;
  if (!preview(self, self->model.coupling.step / 2, -1, self->port_work[1], self->ahead))
    return false;
  self->cached |= HAS_AHEAD;
  return true;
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

/* Whether `ahead` is what the neighbours assume before they have heard from this unit. */
static bool starts_as_exported(Instance *self) {
  if (!find_ahead(self)) return false;
  double size = sqrt(fabs(2 * self->solver->methods.energy(self->solver)));
  for (int port = 0; port < self->model.ports; port++) {
    double slack = 1e-12 * size * port_scale(self, port); /* |y| is at most sqrt(2 H M) */
    if (!(fabs(self->ahead[port] - self->model.coupling.first_ahead[port]) <= slack)) {
      fail(self,
           "start values or parameters were changed, but the neighbours cannot know; have the "
           "master copy outputs to inputs before the first step, or change them in the system "
           "file and export again");
      return false;
    }
  }
  return true;
}

/* The neighbours' `ahead` for the next step; NULL after an error. Some masters copy nothing before
 * the first step. Then every unit assumes the exported values, and vouches for its own. */
static const double *neighbours_ahead(Instance *self) {
  const SelfCoupling *coupling = &self->model.coupling;
  int silent = 0, loose = 0;
  for (int i = 0; i < coupling->neighbours; i++) silent += self->clocks[i] == 0;
  if (silent > 0 && silent == coupling->neighbours && self->values[CLOCK] == 1)
    return starts_as_exported(self) ? coupling->first_ahead + self->model.ports : NULL;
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

static bool self_coupled_step(Instance *self, double time, double step) {
  double h = self->model.coupling.step, steps = self->values[CLOCK] - 1;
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
       "stop time to a whole number of steps, or export again with another --step",
       h, step, h);
  return false;
}
