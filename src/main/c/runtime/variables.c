/* The Real variables. A value reference is group * GROUP + index; portsplit.export.VariableGroup
 * has the same groups in the same order. */

enum { GROUP = 100000000 };

typedef enum {
  LEDGER,   /* energy, supplied, dissipated */
  STEPPING, /* horizon, advances */
  PARAMETER,
  STATE,
  DERIVATIVE, /* of the states, then of supplied and dissipated */
  PORT_U,
  PORT_Y, /* then the sums */
  PORT_IMPULSE,
  PORT_MEAN,
  PORT_A,
  PORT_M, /* column by column */
  PORT_Z,
  PORT_AHEAD,
  OWN_CLOCK,
  FROM_AHEAD,
  FROM_CLOCK,
  START,    /* the start values of the states, as parameters */
  MOMENTS,  /* moments, gaussSteps, rehearse, then the next enumeration */
  U_MOMENT, /* this group and the next three have moment k of a port at k * ports + port */
  A_MOMENT,
  ZU,
  WU
} VariableGroup;

enum { RATE = REHEARSE + 1, EXACT_FLOW, STEP_ERROR };

static int group_size(const Instance *self, VariableGroup group) {
  const Model *model = &self->model;
  int ordinary = !self_coupled(self);
  switch (group) {
    case LEDGER:
      return 3;
    case STEPPING:
      return ordinary * 2;
    case PARAMETER:
      return model->first[QUANTITIES];
    case STATE:
    case START:
      return model->states;
    case DERIVATIVE:
      return ordinary * continuous_states(self);
    case PORT_Y:
      return model->ports + model->sums;
    case PORT_U:
    case PORT_IMPULSE:
    case PORT_MEAN:
    case PORT_A:
      return ordinary * model->ports;
    case PORT_M:
    case PORT_Z:
      return ordinary * model->ports * model->ports;
    case PORT_AHEAD:
      return model->coupling.own;
    case OWN_CLOCK:
      return !ordinary;
    case FROM_AHEAD:
      return model->coupling.links;
    case FROM_CLOCK:
      return model->coupling.neighbours;
    case MOMENTS:
      return ordinary * (STEP_ERROR + 1);
    case U_MOMENT:
    case A_MOMENT:
    case ZU:
    case WU:
      return ordinary * MOST_MOMENTS * model->ports;
    default:
      return 0;
  }
}

typedef struct {
  VariableGroup group;
  int index;
} Variable;

static inline bool find_variable(Instance *self, fmi2ValueReference reference, Variable *variable) {
  *variable = (Variable){(VariableGroup)(reference / GROUP), (int)(reference % GROUP)};
  if (variable->index < group_size(self, variable->group)) return true;
  fail(self, "no Real variable has the value reference %u", reference);
  return false;
}

static bool get_moment_scalar(Instance *self, int i, double *value) {
  if (i == STEP_ERROR) return find_step_error(self, value);
  if (i == RATE && !find_rate(self)) return false;
  *value = i == RATE         ? self->moments.rate
           : i == EXACT_FLOW ? has_exact_flow(&self->model)
                             : self->moments.values[i];
  return true;
}

static double sum_output(const Instance *self, int i) {
  const Sparse *terms = &self->model.sum_of_states;
  double sum = column_dot(&self->model.sum_of_inputs, i, self->u);
  for (int k = terms->start[i]; k < terms->start[i + 1]; k++) {
    int row = terms->row[k];
    sum += terms->value[k] * (*state(self, row) + jump(&self->model, row, self->u));
  }
  return sum;
}

/* Computes the variable if need be. Returns false after an error. */
static inline bool get_variable(Instance *self, Variable variable, double *value) {
  int i = variable.index;
  const double *group = NULL;
  switch (variable.group) {
    case LEDGER:
      *value = i == 0 ? self->solver->methods.energy(self->solver)
                      : self->values[i == 1 ? SUPPLIED : DISSIPATED];
      return true;
    case STEPPING:
      *value = self->values[i == 0 ? NEXT_HORIZON : ADVANCES];
      return true;
    case STATE:
      *value = *state(self, i);
      if (self->model.pencil.feedthrough) *value += jump(&self->model, i, self->u);
      return true;
    case PARAMETER:
      group = self->parameters;
      break;
    case DERIVATIVE:
      group = (self->cached & HAS_RATES) || find_rates(self) ? self->rates : NULL;
      break;
    case PORT_U:
      group = self->u;
      break;
    case PORT_Y:
      *value =
          i < self->model.ports ? whole_output(self, i) : sum_output(self, i - self->model.ports);
      return true;
    case PORT_IMPULSE:
      group = self->impulse;
      break;
    case PORT_MEAN:
      group = self->mean;
      break;
    case PORT_A:
      group = find_a(self) ? self->a : NULL;
      break;
    case PORT_M:
      group = find_m(self) ? self->m : NULL;
      break;
    case PORT_Z:
      group = find_z(self) ? self->z : NULL;
      break;
    case PORT_AHEAD:
      group = own_ahead(self);
      break;
    case OWN_CLOCK:
      group = &self->values[CLOCK];
      break;
    case FROM_AHEAD:
      group = self->links;
      break;
    case FROM_CLOCK:
      group = self->clocks;
      break;
    case START:
      group = self->start;
      break;
    case MOMENTS:
      return get_moment_scalar(self, i, value);
    case U_MOMENT:
      group = self->moments.values + MOMENT_SCALARS;
      break;
    case A_MOMENT:
    case ZU:
    case WU:
      *value = 0;
      if (i >= port_moments(self)) return true;
      if (!(variable.group == A_MOMENT ? find_a_moments(self) : find_answers(self))) return false;
      group = variable.group == A_MOMENT ? self->moments.a
              : variable.group == ZU     ? self->moments.zu
                                         : self->moments.wu;
      break;
  }
  if (group) *value = group[i];
  return group != NULL;
}

/* FMI fixes parameters when initialization ends, but OpenModelica's importFMU sets them just after
 * that. False, after an error, if it is later still. */
static bool still_at_start(Instance *self, const char *parameter) {
  if (self->mode & NOT_STARTED) return true;
  if (self->mode == EVENT_MODE && self->values[TIME] == self->values[START_TIME]) return true;
  fail(self, "%s can be changed only before initialization ends%s", parameter,
       self->type == fmi2ModelExchange ? ", or in Event Mode at the start time" : "");
  return false;
}

/* Hosts set every parameter, changed or not. That must not undo a value given to the state. */
static fmi2Status set_start(Instance *self, int index, double value) {
  if (value == self->start[index]) return fmi2OK;
  if (!still_at_start(self, "a start value")) return fmi2Error;
  *state(self, index) = self->start[index] = value;
  self->cached &= self->model.pencil.constrained ? 0 : ~(unsigned)FROM_STATE;
  return fmi2OK;
}

static fmi2Status set_parameter(Instance *self, int index, double value) {
  static const char names[QUANTITIES][20] = {"mass", "stiffness", "damping", "couplingStiffness"};
  Quantity quantity = MASS;
  while (index >= self->model.first[quantity + 1]) quantity++;
  if (value == self->parameters[index]) return fmi2OK;
  if (!still_at_start(self, names[quantity])) return fmi2Error;
  if (!isfinite(value) || value < 0 || (quantity == MASS && value == 0)) {
    return fail(self, "%s must be finite and %s to keep the unit passive, but is %g",
                names[quantity], quantity == MASS ? "greater than 0" : "not negative", value);
  }
  self->parameters[index] = value;
  self->cached = 0;
  return fmi2OK;
}

static fmi2Status set_stepping(Instance *self, int index, double value) {
  if (index == 0 && value < 0) return fail(self, "horizon must not be negative, but is %g", value);
  /* Some hosts write 0 to every input that is not connected, so 0 stands for 1. */
  if (index == 1 && value == 0) value = 1;
  if (index == 1 && (value < 1 || value > MOST_SUBSTEPS || value != (int)value)) {
    return fail(self, "advances must be a whole number from 1 to %d, but is %g", MOST_SUBSTEPS,
                value);
  }
  self->values[index == 0 ? NEXT_HORIZON : ADVANCES] = value;
  return fmi2OK;
}

static fmi2Status set_moment_scalar(Instance *self, int index, double value) {
  static const char names[][12] = {"moments", "gaussSteps", "rehearse"};
  int most = index == MOMENT_COUNT ? MOST_MOMENTS : index == REHEARSE ? 1 : MOST_SUBSTEPS;
  if (value < 0 || value > most || value != (int)value)
    return fail(self, "%s must be a whole number from 0 to %d, but is %g", names[index], most,
                value);
  self->moments.values[index] = value;
  return fmi2OK;
}

static inline fmi2Status set_variable(Instance *self, Variable variable, double value) {
  int i = variable.index;
  unsigned reference = (unsigned)variable.group * GROUP + (unsigned)i;
  if (variable.group == PARAMETER) return set_parameter(self, i, value);
  if (!isfinite(value))
    return fail(self, "expected a finite value for value reference %u, but got %g", reference,
                value);
  switch (variable.group) {
    case STEPPING:
      return set_stepping(self, i, value);
    case PORT_U:
      self->u[i] = value;
      self->cached &= ~(unsigned)HAS_RATES;
      return fmi2OK;
    case PORT_IMPULSE:
      if (value != 0 && self->type == fmi2ModelExchange)
        return fail(self, "an impulse needs Co-Simulation; leave it at 0");
      if (value != 0 && self->model.pencil.feedthrough)
        return fail(self, "a model whose inputs act at once takes no impulse; leave it at 0");
      self->impulse[i] = value;
      return fmi2OK;
    case MOMENTS:
      if (i > REHEARSE) break;
      return set_moment_scalar(self, i, value);
    case U_MOMENT:
      self->moments.values[MOMENT_SCALARS + i] = value;
      self->cached &= ~(unsigned)HAS_ANSWERS;
      return fmi2OK;
    case FROM_AHEAD:
      self->links[i] = value;
      return fmi2OK;
    case FROM_CLOCK:
      self->clocks[i] = value;
      return fmi2OK;
    case START:
      return set_start(self, i, value);
    case STATE:
      if (self->model.pencil.constrained) break;
      if (self->mode == STEP_COMPLETE)
        return fail(self, "a state can be set only before initialization ends");
      *state(self, i) = value;
      self->cached &= ~(unsigned)FROM_STATE;
      return fmi2OK;
    case LEDGER:
      if (i == 0 || self->mode == STEP_COMPLETE) break;
      self->values[i == 1 ? SUPPLIED : DISSIPATED] = value;
      return fmi2OK;
    default:
      break;
  }
  return fail(self, "the variable with value reference %u is computed, and cannot be set",
              reference);
}
