/* The functions that only Model Exchange has. The model has no events. OpenModelica sets the time
 * and the states before Continuous-Time Mode, so both are accepted early. */

static Instance *enter_exchange(fmi2Component component, const char *function, unsigned allowed) {
  const Instance *self = component;
  return enter(component, function, self && self->type == fmi2ModelExchange ? allowed : 0);
}

/* For a function that passes one number for each continuous state. */
static Instance *enter_with_states(fmi2Component component, const char *function, unsigned allowed,
                                   const void *values, size_t count) {
  Instance *self = enter_exchange(component, function, allowed);
  if (!self || !not_null(self, values)) return NULL;
  if (count == (size_t)continuous_states(self)) return self;
  fail(self, "expected %d continuous states, but got %.0f", continuous_states(self), (double)count);
  return NULL;
}

EXPORTED fmi2Status fmi2EnterEventMode(fmi2Component component) {
  return change_mode(component, "fmi2EnterEventMode", EVENT_MODE | CONTINUOUS_TIME, EVENT_MODE);
}

EXPORTED fmi2Status fmi2NewDiscreteStates(fmi2Component component, fmi2EventInfo *info) {
  Instance *self = enter(component, "fmi2NewDiscreteStates", EVENT_MODE);
  if (!self || !not_null(self, info)) return fmi2Error;
  *info = (fmi2EventInfo){0};
  return fmi2OK;
}

EXPORTED fmi2Status fmi2EnterContinuousTimeMode(fmi2Component component) {
  return change_mode(component, "fmi2EnterContinuousTimeMode", EVENT_MODE, CONTINUOUS_TIME);
}

EXPORTED fmi2Status fmi2CompletedIntegratorStep(fmi2Component component, fmi2Boolean no_rollback,
                                                fmi2Boolean *event, fmi2Boolean *terminate) {
  (void)no_rollback;
  Instance *self = enter(component, "fmi2CompletedIntegratorStep", CONTINUOUS_TIME);
  if (!self || !not_null(self, event && terminate)) return fmi2Error;
  *event = *terminate = false;
  return fmi2OK;
}

EXPORTED fmi2Status fmi2SetTime(fmi2Component component, fmi2Real time) {
  Instance *self = enter_exchange(component, "fmi2SetTime", NOT_STARTED | RUNNING);
  if (!self) return fmi2Error;
  self->values[TIME] = time;
  return fmi2OK;
}

EXPORTED fmi2Status fmi2SetContinuousStates(fmi2Component component, const fmi2Real x[],
                                            size_t count) {
  Instance *self =
      enter_with_states(component, "fmi2SetContinuousStates", INITIALIZATION | RUNNING, x, count);
  if (!self) return fmi2Error;
  for (int i = 0; i < (int)count; i++) *continuous_state(self, i) = x[i];
  self->cached &= ~(unsigned)FROM_STATE;
  return fmi2OK;
}

EXPORTED fmi2Status fmi2GetContinuousStates(fmi2Component component, fmi2Real x[], size_t count) {
  Instance *self =
      enter_with_states(component, "fmi2GetContinuousStates", ANY_MODE & ~INSTANTIATED, x, count);
  if (!self) return fmi2Error;
  for (int i = 0; i < (int)count; i++) x[i] = *continuous_state(self, i);
  return fmi2OK;
}

EXPORTED fmi2Status fmi2GetDerivatives(fmi2Component component, fmi2Real rates[], size_t count) {
  Instance *self =
      enter_with_states(component, "fmi2GetDerivatives", ANY_MODE & ~INSTANTIATED, rates, count);
  if (!self || !prepare(self) || !find_rates(self)) return fmi2Error;
  copy_reals(rates, self->rates, count);
  return fmi2OK;
}

EXPORTED fmi2Status fmi2GetNominalsOfContinuousStates(fmi2Component component, fmi2Real nominals[],
                                                      size_t count) {
  if (!enter_with_states(component, "fmi2GetNominalsOfContinuousStates", ANY_MODE, nominals, count))
    return fmi2Error;
  for (size_t i = 0; i < count; i++) nominals[i] = 1;
  return fmi2OK;
}

EXPORTED fmi2Status fmi2GetEventIndicators(fmi2Component component, fmi2Real indicators[],
                                           size_t count) {
  (void)indicators;
  Instance *self = enter_exchange(component, "fmi2GetEventIndicators", ANY_MODE & ~INSTANTIATED);
  if (!self) return fmi2Error;
  return count == 0 ? fmi2OK
                    : fail(self, "expected 0 event indicators, but got %.0f", (double)count);
}
