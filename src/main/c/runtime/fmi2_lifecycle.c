/* From fmi2Instantiate to fmi2FreeInstance. */

EXPORTED const char *fmi2GetTypesPlatform(void) { return "default"; }

EXPORTED const char *fmi2GetVersion(void) { return "2.0"; }

static fmi2Status build(Instance *self, fmi2String name, fmi2String guid, fmi2String resources) {
  if (!name || !*name) return fail(self, "the instance needs a name");
  char *own_name = take(&self->pool, strlen(name) + 1, 1);
  if (!enough_memory(self, own_name)) return fmi2Error;
  self->name = strcpy(own_name, name);
  if (!resources) return fail(self, "the resource location is NULL, but the model is kept there");
  const char *problem = load_model(resources, &self->model, &self->pool);
  if (problem) return fail(self, "model.bin %s; the resource location is %s", problem, resources);
  if (!guid || strcmp(guid, self->model.guid) != 0) {
    return fail(self, "expected the GUID %s, but got %s", self->model.guid, guid ? guid : "NULL");
  }
  if (self->type != fmi2CoSimulation && self->type != fmi2ModelExchange)
    return fail(self, "expected the type 0 or 1, but got %d", (int)self->type);
  if (self->type == fmi2ModelExchange && self_coupled(self))
    return fail(self, "a self-coupling FMU offers Co-Simulation only");
  if (self->type == fmi2ModelExchange && self->model.pencil.constrained)
    return fail(self, "a model with algebraic states offers Co-Simulation only");
  if (!enough_memory(self, allocate_instance(self))) return fmi2Error;
  set_start_values(self);
  return fmi2OK;
}

EXPORTED fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid,
                                       fmi2String resources, const fmi2CallbackFunctions *callbacks,
                                       fmi2Boolean visible, fmi2Boolean logging) {
  (void)visible;
  Instance *self = calloc(1, sizeof *self);
  if (!self) return NULL;
  self->type = type;
  self->name = name ? name : "";
  self->function = "fmi2Instantiate";
  self->logs_calls = logging;
  if (callbacks) {
    self->logger = callbacks->logger;
    self->environment = callbacks->componentEnvironment;
  }
  if (build(self, name, guid, resources) == fmi2OK) return self;
  destroy(self);
  return NULL;
}

EXPORTED void fmi2FreeInstance(fmi2Component component) {
  if (component) destroy(component);
}

EXPORTED fmi2Status fmi2SetDebugLogging(fmi2Component component, fmi2Boolean on, size_t count,
                                        const fmi2String categories[]) {
  Instance *self = enter(component, "fmi2SetDebugLogging", ANY_MODE);
  if (!self || !not_null(self, count == 0 || categories)) return fmi2Error;
  bool calls = count == 0;
  for (size_t i = 0; i < count; i++) {
    if (!not_null(self, categories[i])) return fmi2Error;
    if (strcmp(categories[i], "logCalls") == 0 || strcmp(categories[i], "logAll") == 0) {
      calls = true;
    } else if (strcmp(categories[i], "logStatusError") != 0) {
      return fail(self, "expected the category logStatusError, logCalls or logAll, but got %s",
                  categories[i]);
    }
  }
  if (calls) self->logs_calls = on;
  return fmi2OK;
}

EXPORTED fmi2Status fmi2SetupExperiment(fmi2Component component, fmi2Boolean has_tolerance,
                                        fmi2Real tolerance, fmi2Real start, fmi2Boolean has_stop,
                                        fmi2Real stop) {
  (void)has_tolerance;
  (void)tolerance;
  Instance *self = enter(component, "fmi2SetupExperiment", INSTANTIATED);
  if (!self) return fmi2Error;
  if (!isfinite(start)) return fail(self, "expected a finite start time, but got %g", start);
  self->values[TIME] = self->values[START_TIME] = start;
  self->values[STOP_TIME] = has_stop ? stop : DBL_MAX;
  return fmi2OK;
}

static fmi2Status change_mode(fmi2Component component, const char *function, unsigned from,
                              Mode to) {
  Instance *self = enter(component, function, from);
  if (!self) return fmi2Error;
  self->mode = to;
  return fmi2OK;
}

EXPORTED fmi2Status fmi2EnterInitializationMode(fmi2Component component) {
  return change_mode(component, "fmi2EnterInitializationMode", INSTANTIATED, INITIALIZATION);
}

EXPORTED fmi2Status fmi2ExitInitializationMode(fmi2Component component) {
  Instance *self = enter(component, "fmi2ExitInitializationMode", INITIALIZATION);
  if (!self || !prepare(self) || (self_coupled(self) && !check_coupling(self))) return fmi2Error;
  start_consistently(self);
  take_up_advance(self);
  self->mode = self->type == fmi2CoSimulation ? STEP_COMPLETE : EVENT_MODE;
  return fmi2OK;
}

EXPORTED fmi2Status fmi2Terminate(fmi2Component component) {
  return change_mode(component, "fmi2Terminate", RUNNING, TERMINATED);
}

EXPORTED fmi2Status fmi2Reset(fmi2Component component) {
  Instance *self = enter(component, "fmi2Reset", ANY_MODE);
  if (!self) return fmi2Error;
  set_start_values(self);
  return fmi2OK;
}
