/* The functions that only Co-Simulation has. */

EXPORTED fmi2Status fmi2DoStep(fmi2Component component, fmi2Real time, fmi2Real step,
                               fmi2Boolean no_rollback) {
  (void)no_rollback;
  Instance *self = enter(component, "fmi2DoStep", STEP_COMPLETE);
  if (!self || !prepare(self)) return fmi2Error;
  if (!(step >= DBL_MIN && step <= DBL_MAX))
    return fail(self, "expected a step greater than 0, but got %g", step);
  double slack = 1e-3 * step + 1e-9 * fabs(time);
  if (!(fabs(time - self->values[TIME]) <= slack)) {
    return fail(self, "expected the step to begin at t = %.15g, but it begins at %.15g",
                self->values[TIME], time);
  }
  if (time + step - slack > self->values[STOP_TIME] && self->moments.values[REHEARSE] == 0) {
    return fail(self, "the step ends at t = %.15g, past the stop time %.15g", time + step,
                self->values[STOP_TIME]);
  }
  if (!(self_coupled(self) ? self_coupled_step(self, time, step) : port_step(self, time, step)))
    return fmi2Error;
  self->values[TIME] = time + step;
  return fmi2OK;
}

static fmi2Status not_offered(fmi2Component component, const char *function, const char *reason) {
  Instance *self = enter(component, function, ANY_MODE);
  return self ? fail(self, "%s", reason) : fmi2Error;
}

EXPORTED fmi2Status fmi2CancelStep(fmi2Component component) {
  return not_offered(component, "fmi2CancelStep",
                     "no step is in progress; steps never run asynchronously");
}

EXPORTED fmi2Status fmi2SetRealInputDerivatives(fmi2Component component,
                                                const fmi2ValueReference references[], size_t count,
                                                const fmi2Integer orders[],
                                                const fmi2Real values[]) {
  (void)references, (void)count, (void)orders, (void)values;
  return not_offered(component, "fmi2SetRealInputDerivatives",
                     "inputs are held over a step (canInterpolateInputs is false)");
}

EXPORTED fmi2Status fmi2GetRealOutputDerivatives(fmi2Component component,
                                                 const fmi2ValueReference references[],
                                                 size_t count, const fmi2Integer orders[],
                                                 fmi2Real values[]) {
  (void)references, (void)count, (void)orders, (void)values;
  return not_offered(component, "fmi2GetRealOutputDerivatives",
                     "there are none (maxOutputDerivativeOrder is 0)");
}

/* fmi2Discard is the standard's answer for a status that the FMU does not have. */
static fmi2Status has_status(fmi2Component component, const char *function, const void *value,
                             bool available) {
  Instance *self = enter(component, function, STEP_COMPLETE | TERMINATED);
  if (!self || !not_null(self, value)) return fmi2Error;
  return available ? fmi2OK : fmi2Discard;
}

EXPORTED fmi2Status fmi2GetRealStatus(fmi2Component component, const fmi2StatusKind kind,
                                      fmi2Real *value) {
  fmi2Status status =
      has_status(component, "fmi2GetRealStatus", value, kind == fmi2LastSuccessfulTime);
  if (status == fmi2OK) *value = ((Instance *)component)->values[TIME];
  return status;
}

EXPORTED fmi2Status fmi2GetBooleanStatus(fmi2Component component, const fmi2StatusKind kind,
                                         fmi2Boolean *value) {
  fmi2Status status = has_status(component, "fmi2GetBooleanStatus", value, kind == fmi2Terminated);
  if (status == fmi2OK) *value = false;
  return status;
}

EXPORTED fmi2Status fmi2GetStatus(fmi2Component component, const fmi2StatusKind kind,
                                  fmi2Status *value) {
  (void)kind;
  return has_status(component, "fmi2GetStatus", value, false);
}

EXPORTED fmi2Status fmi2GetIntegerStatus(fmi2Component component, const fmi2StatusKind kind,
                                         fmi2Integer *value) {
  (void)kind;
  return has_status(component, "fmi2GetIntegerStatus", value, false);
}

EXPORTED fmi2Status fmi2GetStringStatus(fmi2Component component, const fmi2StatusKind kind,
                                        fmi2String *value) {
  (void)kind;
  return has_status(component, "fmi2GetStringStatus", value, false);
}
