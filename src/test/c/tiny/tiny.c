/* Wraps a model of a few lines in FMI 2.0. portsplit.testing.TinyFmu writes model.inc, and says
 * what its macros mean. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model.inc"

typedef struct {
  double values[VARIABLE_COUNT + 1], clock, given_tolerance, given_stop;
  char string[256];
} Tiny;

#define TIME (self->clock)
#define TOLERANCE (self->given_tolerance)
#define STOP_TIME (self->given_stop)
#define TEXT (self->string)
#define STATE(i) (self->values[state_index[i]])
#define RATE(i) (self->values[state_index[i] + 1])

typedef void (*Logger)(void *, const char *, int, const char *, const char *, ...);
static Logger LOGGER;

static const int state_index[] = {STATE_INDICES};
GLOBALS

#include "names.inc"
static int evaluate(Tiny *self) {
  EQUATIONS;
  return 0;
}
static int on_setup(Tiny *self) {
  ON_SETUP;
  return 0;
}
static int on_enter(Tiny *self) {
  ON_ENTER;
  return 0;
}
static int on_start(Tiny *self) {
  ON_START;
  return 0;
}
static int on_set(Tiny *self) {
  ON_SET;
  return 0;
}
static int on_step(Tiny *self, double STEP) {
  ON_STEP;
  return 0;
}
typedef struct {
  int flags[4], nextEventTimeDefined;
  double nextEventTime;
} EventInfo;

static int on_restore(Tiny *self) {
  ON_RESTORE;
  return 0;
}

static int on_event(Tiny *self, EventInfo *INFO) {
  ON_EVENT;
  return 0;
}
static int on_completed(Tiny *self, int *EVENT) {
  ON_COMPLETED;
  return 0;
}
static double indicator(Tiny *self) { return INDICATOR; }
#include "unnames.inc"

/* The classical Runge-Kutta method. */
static void inner_step(Tiny *self, double h) {
  static const double node[] = {0.5, 0.5, 1, 1}, weight[] = {1, 2, 2, 1};
  double from[STATE_COUNT + 1], sum[STATE_COUNT + 1] = {0}, began = TIME;
  for (int i = 0; i < STATE_COUNT; i++) from[i] = STATE(i);
  for (int stage = 0; stage < 4; stage++) {
    evaluate(self);
    for (int i = 0; i < STATE_COUNT; i++) {
      sum[i] += weight[stage] * RATE(i);
      STATE(i) = from[i] + h * (stage < 3 ? node[stage] * RATE(i) : sum[i] / 6);
    }
    TIME = began + node[stage] * h;
  }
}

int fmi2DoStep(Tiny *self, double from, double step, int final) {
  int pieces = (int)ceil(step / INNER_STEP), status;
  TIME = from;
  if ((status = on_step(self, step))) return status;
  for (int k = 0; k < pieces && STATE_COUNT > 0; k++) inner_step(self, step / pieces);
  TIME = from + step;
  return evaluate(self);
}

void *fmi2Instantiate(const char *name, int type, const char *guid, const char *resources,
                      const Logger *callbacks) {
  LOGGER = *callbacks;
  Tiny *self = malloc(sizeof *self);
  *self = (Tiny){.values = {START_VALUES}};
  return self;
}
void fmi2FreeInstance(Tiny *self) { free(self); }
int fmi2SetupExperiment(Tiny *self, int has_tolerance, double tolerance, double start, int has_stop,
                        double stop) {
  TIME = start;
  TOLERANCE = has_tolerance ? tolerance : 0;
  STOP_TIME = has_stop ? stop : 0;
  return on_setup(self);
}
int fmi2EnterInitializationMode(Tiny *self) { return on_enter(self); }
int fmi2ExitInitializationMode(Tiny *self) { return evaluate(self) | on_start(self); }
int fmi2Terminate(void) { return 0; }
int fmi2SetDebugLogging(void) { return 0; }

#define ACCESSORS(Type, type)                                                                  \
  int fmi2Get##Type(Tiny *self, const unsigned *references, size_t count, type *got) {         \
    int status = evaluate(self);                                                               \
    while (count--) got[count] = (type)self->values[references[count]];                        \
    return status;                                                                             \
  }                                                                                            \
  int fmi2Set##Type(Tiny *self, const unsigned *references, size_t count, const type *given) { \
    while (count--) self->values[references[count]] = given[count];                            \
    return on_set(self);                                                                       \
  }
ACCESSORS(Real, double)
ACCESSORS(Integer, int)
ACCESSORS(Boolean, int)

int fmi2SetString(Tiny *self, const unsigned *references, size_t count, const char **given) {
  if (count > 0) snprintf(TEXT, sizeof TEXT, "%s", given[count - 1]);
  return 0;
}
int fmi2GetString(Tiny *self, const unsigned *references, size_t count, const char **got) {
  while (count--) got[count] = TEXT;
  return 0;
}

int fmi2GetFMUstate(Tiny *self, Tiny **saved) {
  *saved = realloc(*saved, sizeof *self);
  **saved = *self;
  return 0;
}
int fmi2SetFMUstate(Tiny *self, const Tiny *saved) {
  *self = *saved;
  return on_restore(self);
}
int fmi2FreeFMUstate(Tiny *self, Tiny **saved) {
  free(*saved);
  *saved = NULL;
  return 0;
}
int fmi2GetBooleanStatus(void) { return 2; }
int fmi2GetRealStatus(void) { return 2; }

int fmi2SetTime(Tiny *self, double time) {
  TIME = time;
  return 0;
}
int fmi2SetContinuousStates(Tiny *self, const double *states, size_t count) {
  while (count--) STATE(count) = states[count];
  return 0;
}
int fmi2GetContinuousStates(Tiny *self, double *states, size_t count) {
  while (count--) states[count] = STATE(count);
  return 0;
}
int fmi2GetNominalsOfContinuousStates(Tiny *self, double *nominals, size_t count) {
  while (count--) nominals[count] = 1;
  return 0;
}
int fmi2GetDerivatives(Tiny *self, double *rates, size_t count) {
  int status = evaluate(self);
  while (count--) rates[count] = RATE(count);
  return status;
}
int fmi2GetEventIndicators(Tiny *self, double *indicators, size_t count) {
  int status = evaluate(self);
  while (count--) indicators[count] = indicator(self);
  return status;
}
int fmi2CompletedIntegratorStep(Tiny *self, int final, int *event, int *terminate) {
  *event = *terminate = 0;
  return on_completed(self, event);
}
int fmi2EnterEventMode(void) { return 0; }
int fmi2EnterContinuousTimeMode(void) { return 0; }
int fmi2NewDiscreteStates(Tiny *self, EventInfo *info) {
  memset(info, 0, sizeof *info);
  info->flags[3] = 1; /* the states may have changed */
  return on_event(self, info);
}
