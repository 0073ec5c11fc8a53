/* One instance of the FMU: its values, its state machine and its log. */

typedef enum {
  INSTANTIATED = 1,
  INITIALIZATION = 2,
  STEP_COMPLETE = 4,
  EVENT_MODE = 8,
  CONTINUOUS_TIME = 16,
  TERMINATED = 32,
  FAILED = 64
} Mode;

enum {
  NOT_STARTED = INSTANTIATED | INITIALIZATION,
  RUNNING = STEP_COMPLETE | EVENT_MODE | CONTINUOUS_TIME,
  ANY_MODE = NOT_STARTED | RUNNING | TERMINATED | FAILED
};

/* The first of an instance's values. Their order is part of the serialized state. */
enum {
  TIME,
  START_TIME,
  STOP_TIME,
  SUBSTEPS,
  SUPPLIED,
  DISSIPATED,
  NEXT_HORIZON, /* the input */
  HORIZON,      /* the input as it was at the last step */
  ADVANCES,
  LAST_SPAN,
  CLOCK, /* the number of a self-coupling FMU's next step; 0 is what unconnected inputs hold */
  SCALARS
};

/* The first of the values that version 2 of the port contract adds. `uMoment` follows them. */
enum { MOMENT_COUNT, NEXT_GAUSS_STEPS, REHEARSE, GAUSS_STEPS, MOMENT_SCALARS };

/* What an instance has for coupling by moments. */
typedef struct {
  double *values;
  size_t value_count;
  double rate;
  int prepared; /* the number of moments that the rest is for; 0 if there is none */
  ExactFlow *exact;
  GaussSteps *gauss; /* one of these two is NULL */
  double *input, *output, *a, *zu, *wu;
  double *z, *w; /* column by column, for the advance of the next two lines */
  double described_span;
  int described_steps;
  Pool pool;
} Moments;

static void release_moments(Moments *moments) {
  if (moments->gauss) release_shifts(moments->gauss);
  release(&moments->pool);
  *moments = (Moments){
      .values = moments->values, .value_count = moments->value_count, .rate = moments->rate};
}

/* Results that are computed when asked for, and kept until what they rest on changes. */
enum {
  HAS_Y = 1,
  HAS_A = 2,
  HAS_AHEAD = 4,
  HAS_RATES = 8,
  HAS_M = 16,
  HAS_Z = 32,
  HAS_PARAMETERS = 64,
  HAS_RATE = 128,
  HAS_A_MOMENTS = 256,
  HAS_ANSWERS = 512
};
enum { FROM_STATE = HAS_Y | HAS_A | HAS_AHEAD | HAS_RATES | HAS_A_MOMENTS };
enum { FROM_ADVANCE = HAS_A_MOMENTS | HAS_ANSWERS };

typedef struct {
  fmi2Type type;
  Mode mode;
  void (*logger)(fmi2ComponentEnvironment, fmi2String, fmi2Status, fmi2String, fmi2String, ...);
  fmi2ComponentEnvironment environment;
  const char *name;
  bool logs_calls;
  const char *function; /* the one being served */
  Pool pool;
  Model model;
  Solver *solver;
  /* Two are kept, since Strang splitting alternates between half and whole free steps. */
  Propagator propagators[2];
  int oldest;
  Forecast forecast;

  /* With x, `start` and `moments.values`, `values` is the whole state. Its parts follow. */
  double *values;
  size_t value_count;
  double *u, *impulse, *mean, *parameters, *links, *clocks;
  double *start; /* the parameters start.NAME, in the model's order */
  Moments moments;

  unsigned cached;
  double *y, *a, *ahead, *m, *z, *rates;
  double *port_work[3], *state_work[4]; /* the latter are taken on first use */
} Instance;

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

/* printf follows the host's locale, but a number in a message is for the user to copy. */
static void restore_decimal_points(char *text) {
  char half[8];
  snprintf(half, sizeof half, "%.1f", 0.5);
  for (; half[1] == ',' && text[0] && text[1]; text++) {
    if (is_digit(text[0]) && text[1] == ',' && is_digit(text[2])) text[1] = '.';
  }
}

static void report(const Instance *self, fmi2Status status, const char *format, va_list arguments) {
  char text[600], escaped[2 * sizeof text], *to = escaped;
  if (!self->logger) return;
  int used = snprintf(text, sizeof text, "%s: ", self->function);
  vsnprintf(text + used, sizeof text - (size_t)used, format, arguments);
  restore_decimal_points(text);
  /* To the host, % begins a printf format and # a value reference. */
  for (const char *from = text; (*to++ = *from) != 0; from++) {
    if (*from == '%' || *from == '#') *to++ = *from;
  }
  self->logger(self->environment, self->name, status,
               status == fmi2OK ? "logCalls" : "logStatusError", escaped);
}

/* Errors are logged even with logging off: they are the only word the user gets. */
static fmi2Status fail(Instance *self, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  report(self, fmi2Error, format, arguments);
  va_end(arguments);
  self->mode = FAILED;
  return fmi2Error;
}

static void log_call(const Instance *self, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  report(self, fmi2OK, format, arguments);
  va_end(arguments);
}

static const char *mode_name(Mode mode) {
  switch (mode) {
    case INSTANTIATED:
      return "instantiated";
    case INITIALIZATION:
      return "Initialization Mode";
    case STEP_COMPLETE:
      return "stepComplete";
    case EVENT_MODE:
      return "Event Mode";
    case CONTINUOUS_TIME:
      return "Continuous-Time Mode";
    case TERMINATED:
      return "terminated";
    default:
      return "error";
  }
}

static void refuse_call(Instance *self, unsigned allowed) {
  char expected[160] = "";
  allowed &= self->type == fmi2CoSimulation ? ~(unsigned)(EVENT_MODE | CONTINUOUS_TIME)
                                            : ~(unsigned)STEP_COMPLETE;
  for (unsigned mode = 1; mode <= FAILED; mode *= 2) {
    if (allowed & mode) strcat(strcat(expected, *expected ? " or " : ""), mode_name((Mode)mode));
  }
  if (allowed) {
    fail(self, "expected the state %s, but the state is %s", expected, mode_name(self->mode));
  } else {
    fail(self, "not allowed for %s",
         self->type == fmi2CoSimulation ? "Co-Simulation" : "Model Exchange");
  }
}

/* Every FMI function begins here. Returns NULL if the call is not allowed now. */
static inline Instance *enter(fmi2Component component, const char *function, unsigned allowed) {
  Instance *self = component;
  if (!self) return NULL;
  self->function = function;
  if (self->logs_calls) log_call(self, "called in the state %s", mode_name(self->mode));
  if (self->mode & allowed) return self;
  refuse_call(self, allowed);
  return NULL;
}

/* False, after an error, if the host passed NULL for something that is needed. */
static bool not_null(Instance *self, bool present) {
  if (!present) fail(self, "an argument is NULL");
  return present;
}

static bool enough_memory(Instance *self, bool enough) {
  if (!enough) fail(self, "out of memory");
  return enough;
}

static double *state(const Instance *self, int i) {
  return &self->solver->x[slot(self->solver, i)];
}

static void set_start_values(Instance *self) {
  const Model *model = &self->model;
  clear_reals(self->values, self->value_count);
  clear_reals(self->moments.values, self->moments.value_count);
  self->values[STOP_TIME] = DBL_MAX;
  self->values[SUBSTEPS] = model->substeps;
  self->values[ADVANCES] = self->values[CLOCK] = 1;
  self->moments.values[MOMENT_COUNT] = model->coupling.moments;
  if (model->coupling.moments > 0)
    self->values[HORIZON] = self->values[NEXT_HORIZON] = model->coupling.step;
  copy_reals(self->u, model->start_input, (size_t)model->ports);
  copy_reals(self->parameters, model->parameters, (size_t)model->first[QUANTITIES]);
  for (int i = 0; i < model->coupling.links; i++) self->links[i] = NOT_CONNECTED;
  clear_reals(self->solver->x, self->solver->slots);
  for (int i = 0; i < model->states; i++) *state(self, i) = model->start_state[i];
  copy_reals(self->start, model->start_state, (size_t)model->states);
  self->cached = 0;
  self->mode = INSTANTIATED;
}

static Solver *new_solver(const Model *model, Pool *pool) {
  if (model->kind == DESCRIPTOR) return new_pencil_solver(model, pool);
  if (model->kind != CHAIN) return new_sparse_solver(model, pool);
  return model->states / 2 > LONG_CHAIN ? new_long_chain_solver(model, pool)
                                        : new_short_chain_solver(model, pool);
}

/* Takes the memory that the loaded model needs. */
static bool allocate_instance(Instance *self) {
  const Model *model = &self->model;
  Pool *pool = &self->pool;
  size_t ports = (size_t)model->ports;
  self->value_count =
      SCALARS + 3 * ports +
      (size_t)(model->first[QUANTITIES] + model->coupling.links + model->coupling.neighbours);
  self->values = take_reals(pool, self->value_count);
  self->moments.value_count = MOMENT_SCALARS + MOST_MOMENTS * ports;
  self->moments.values = take_reals(pool, self->moments.value_count);
  self->start = take_reals(pool, (size_t)model->states);
  self->y = take_reals(pool, ports);
  self->a = take_reals(pool, ports);
  self->ahead = take_reals(pool, ports);
  self->m = take_reals(pool, ports * ports);
  self->z = take_reals(pool, ports * ports);
  for (int i = 0; i < 3; i++) self->port_work[i] = take_reals(pool, ports);
  self->solver = new_solver(model, pool);
  if (pool->failed) return false;
  self->u = self->values + SCALARS;
  self->impulse = self->u + ports;
  self->mean = self->impulse + ports;
  self->parameters = self->mean + ports;
  self->links = self->parameters + model->first[QUANTITIES];
  self->clocks = self->links + model->coupling.links;
  self->solver->shifted = model->kind == CHAIN        ? shifted_chain_methods()
                          : model->kind == DESCRIPTOR ? shifted_pencil_methods()
                                                      : shifted_sparse_methods();
  self->solver->model = model;
  self->solver->parameters = self->parameters;
  self->solver->x = take_reals(pool, self->solver->slots);
  return !pool->failed;
}

/* Scratch vector `i`, long enough for a state in either order, or the efforts; NULL after an error.
 */
static double *state_work(Instance *self, int i) {
  if (!self->state_work[i])
    self->state_work[i] = take_reals(&self->pool, self->solver->slots + (size_t)self->model.ports);
  return enough_memory(self, self->state_work[i]) ? self->state_work[i] : NULL;
}

/* With constraints, the states follow from the start parameters until initialization ends. */
static void start_consistently(Instance *self) {
  if (!self->model.pencil.constrained || !(self->mode & NOT_STARTED)) return;
  copy_reals(self->solver->x, self->start, self->solver->slots);
  meet_constraints(self->solver, self->solver->x);
  self->cached &= ~(unsigned)FROM_STATE;
}

/* Brings the solver up to date with the parameters. */
static inline bool prepare(Instance *self) {
  if (self->cached & HAS_PARAMETERS) return true;
  Solver *solver = self->solver;
  release_moments(&self->moments);
  release(&solver->coefficients);
  solver->factored_dt = self->propagators[0].dt = self->propagators[1].dt = self->forecast.dt = 0;
  solver->methods.load(solver);
  self->cached = solver->coefficients.failed ? 0 : HAS_PARAMETERS;
  if (self->cached) start_consistently(self);
  return enough_memory(self, self->cached);
}

static void destroy(Instance *self) {
  if (self->solver) {
    release(&self->solver->coefficients);
    release(&self->solver->factors);
  }
  release(&self->propagators[0].pool);
  release(&self->propagators[1].pool);
  release(&self->forecast.pool);
  release_moments(&self->moments);
  release(&self->pool);
  free(self);
}
