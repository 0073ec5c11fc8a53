/* Getting and setting variables. A get is answered in every state, and also right after a set,
 * because OMSimulator asks then. */

EXPORTED fmi2Status fmi2GetReal(fmi2Component component, const fmi2ValueReference references[],
                                size_t count, fmi2Real values[]) {
  Instance *self = enter(component, "fmi2GetReal", ANY_MODE);
  if (!self || !not_null(self, count == 0 || (references && values)) || !prepare(self))
    return fmi2Error;
  for (size_t i = 0; i < count; i++) {
    Variable variable;
    if (!find_variable(self, references[i], &variable) || !get_variable(self, variable, &values[i]))
      return fmi2Error;
  }
  return fmi2OK;
}

EXPORTED fmi2Status fmi2SetReal(fmi2Component component, const fmi2ValueReference references[],
                                size_t count, const fmi2Real values[]) {
  Instance *self = enter(component, "fmi2SetReal", NOT_STARTED | RUNNING);
  if (!self || !not_null(self, count == 0 || (references && values))) return fmi2Error;
  for (size_t i = 0; i < count; i++) {
    Variable variable;
    if (!find_variable(self, references[i], &variable) ||
        set_variable(self, variable, values[i]) != fmi2OK)
      return fmi2Error;
  }
  return fmi2OK;
}

/* The only Integer variable is `substeps`, with the value reference 0. */
static bool only_substeps(Instance *self, const fmi2ValueReference references[], size_t count,
                          const void *values) {
  if (!self || !not_null(self, count == 0 || (references && values))) return false;
  for (size_t i = 0; i < count; i++) {
    if (references[i] != 0) {
      fail(self, "no Integer variable has the value reference %u", references[i]);
      return false;
    }
  }
  return true;
}

EXPORTED fmi2Status fmi2GetInteger(fmi2Component component, const fmi2ValueReference references[],
                                   size_t count, fmi2Integer values[]) {
  Instance *self = enter(component, "fmi2GetInteger", ANY_MODE);
  if (!only_substeps(self, references, count, values)) return fmi2Error;
  for (size_t i = 0; i < count; i++) values[i] = (int)self->values[SUBSTEPS];
  return fmi2OK;
}

EXPORTED fmi2Status fmi2SetInteger(fmi2Component component, const fmi2ValueReference references[],
                                   size_t count, const fmi2Integer values[]) {
  Instance *self = enter(component, "fmi2SetInteger", NOT_STARTED | RUNNING);
  if (!only_substeps(self, references, count, values)) return fmi2Error;
  for (size_t i = 0; i < count; i++) {
    if (values[i] == self->values[SUBSTEPS]) continue;
    if (!still_at_start(self, "substeps")) return fmi2Error;
    if (values[i] < 1 || values[i] > MOST_SUBSTEPS) {
      return fail(self, "substeps must be from 1 to %d, but is %d", MOST_SUBSTEPS, values[i]);
    }
    self->values[SUBSTEPS] = values[i];
    self->cached = 0;
  }
  return fmi2OK;
}

/* There are no Boolean or String variables, so only an empty request succeeds. */
static fmi2Status no_variables(fmi2Component component, const char *function, unsigned allowed,
                               const fmi2ValueReference references[], size_t count,
                               const void *values) {
  Instance *self = enter(component, function, allowed);
  if (!self || !not_null(self, count == 0 || (references && values))) return fmi2Error;
  return count == 0
             ? fmi2OK
             : fail(self, "no variable of this type has the value reference %u", references[0]);
}

EXPORTED fmi2Status fmi2GetBoolean(fmi2Component component, const fmi2ValueReference references[],
                                   size_t count, fmi2Boolean values[]) {
  return no_variables(component, "fmi2GetBoolean", ANY_MODE, references, count, values);
}

EXPORTED fmi2Status fmi2SetBoolean(fmi2Component component, const fmi2ValueReference references[],
                                   size_t count, const fmi2Boolean values[]) {
  return no_variables(component, "fmi2SetBoolean", NOT_STARTED | RUNNING, references, count,
                      values);
}

EXPORTED fmi2Status fmi2GetString(fmi2Component component, const fmi2ValueReference references[],
                                  size_t count, fmi2String values[]) {
  return no_variables(component, "fmi2GetString", ANY_MODE, references, count, values);
}

EXPORTED fmi2Status fmi2SetString(fmi2Component component, const fmi2ValueReference references[],
                                  size_t count, const fmi2String values[]) {
  return no_variables(component, "fmi2SetString", NOT_STARTED | RUNNING, references, count, values);
}

static bool add_known(Instance *self, Variation *v, Variable known, double amount) {
  if (known.group == STATE) {
    v->dx[known.index] += amount;
  } else if (known.group == PORT_U) {
    v->du[known.index] += amount;
  } else if (known.group == LEDGER && known.index > 0) {
    *(known.index == 1 ? &v->supplied : &v->dissipated) += amount;
  } else if (known.group != PORT_IMPULSE &&
             known.group != STEPPING) { /* these act only in a step */
    fail(self, "derivatives are given with respect to states and inputs only");
    return false;
  }
  return true;
}

static bool get_unknown(Instance *self, const Variation *v, Variable unknown, double *change) {
  int i = unknown.index, n = self->model.states, ports = self->model.ports;
  switch (unknown.group) {
    case LEDGER:
      *change = i == 0 ? v->energy : i == 1 ? v->supplied : v->dissipated;
      return true;
    case STATE:
      *change = v->dx[i];
      return true;
    case DERIVATIVE:
      *change = i < n ? v->rates[i] : i == n ? v->supply_rate : v->loss_rate;
      return true;
    case PORT_Y:
      *change = i < ports ? v->y[i]
                          : column_dot(&self->model.sum_of_states, i - ports, v->dx) +
                                column_dot(&self->model.sum_of_inputs, i - ports, v->du);
      return true;
    default:
      fail(self, "derivatives are given of outputs and of the states' derivatives only");
      return false;
  }
}

EXPORTED fmi2Status fmi2GetDirectionalDerivative(fmi2Component component,
                                                 const fmi2ValueReference unknowns[],
                                                 size_t unknown_count,
                                                 const fmi2ValueReference knowns[],
                                                 size_t known_count, const fmi2Real direction[],
                                                 fmi2Real changes[]) {
  Instance *self = enter(component, "fmi2GetDirectionalDerivative", ANY_MODE & ~INSTANTIATED);
  Variation v;
  Variable variable;
  if (!self || !not_null(self, unknown_count == 0 || (unknowns && changes)) ||
      !not_null(self, known_count == 0 || (knowns && direction))) {
    return fmi2Error;
  }
  if (!prepare(self) || !begin_variation(self, &v)) return fmi2Error;
  for (size_t i = 0; i < known_count; i++) {
    if (!find_variable(self, knowns[i], &variable) || !add_known(self, &v, variable, direction[i]))
      return fmi2Error;
  }
  vary(self, &v);
  for (size_t i = 0; i < unknown_count; i++) {
    if (!find_variable(self, unknowns[i], &variable) ||
        !get_unknown(self, &v, variable, &changes[i]))
      return fmi2Error;
  }
  return fmi2OK;
}
