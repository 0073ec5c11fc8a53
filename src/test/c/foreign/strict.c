/* An FMU that fails on any call that FMI 2.0 forbids, and on request in other ways.
 *
 * Its GUID is "SF path": whether it Saves its state and has a Fixed step ("-" if not), and its
 * journal. Forbidden calls go there too, since an importer may ignore a status. All its state is
 * global, so two instances work only if the importer keeps them apart. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fmi2.h"
#include "model.h"

enum {
  INSTANTIATED = 1,
  INITIALIZING = 2,
  STEP_COMPLETE = 4,
  STEP_FAILED = 8,
  EVENT = 16,
  CONTINUOUS = 32,
  TERMINATED = 64,
  FAILED = 128,
  LOST = 256,
  RUNNING = STEP_COMPLETE | EVENT | CONTINUOUS,
  ALIVE = LOST - 1
};
enum { HANG = -1 }; /* as a fault's status: the call never returns */

typedef struct {
  Model model;
  int mode, unstepped_input;
} State;

static State now;
static Model *const m = &now.model;
static const fmi2CallbackFunctions *host;
static const char *instance_name;
static char journal[4096];
static int saves, fixed_step, exchange, set_up, stopped, settled, saved_states;
/* Two things that the standard allows, but real FMUs get wrong: outputs asked for right after the
 * derivatives are stale, which fails here; a step that is not final may be dropped, so it is noted. */
static int stale_outputs, revocable_steps;
static double stop_time, first_step, earliest, evaluated;

static void note(const char *what, const char *detail) {
  FILE *file = fopen(journal, "a");
  if (!file) abort();
  fprintf(file, "%s%s\n", what, detail);
  fclose(file);
}

#define LOG(status, ...) \
  host->logger(host->componentEnvironment, instance_name, status, NULL, __VA_ARGS__)

static fmi2Status forbidden(const char *function, const char *rule) {
  note("forbidden: ", function);
  LOG(fmi2Error, "%s breaks the rule %s", function, rule);
  now.mode = FAILED;
  return fmi2Error;
}

/* The fault that the parameters ask of this function. Only a warning comes more than once. */
static fmi2Status fault(const char *function) {
  volatile int status = m->integer[FAULT_STATUS];
  if (strcmp(function, m->string[FAULT_IN]) != 0 || m->time < m->real[FAULT_AT]) return fmi2OK;
  if (status == HANG) note("hanging", "");
  while (status == HANG) continue;
  LOG(status > fmi2Fatal ? fmi2Error : (fmi2Status)status, "%s %d of #r%d# at %.2f%%", "fault", 7,
      V, 12.5);
  if (status == fmi2Discard && !exchange) now.mode = STEP_FAILED;
  if (status >= fmi2Error) now.mode = status == fmi2Error ? FAILED : LOST;
  return (fmi2Status)status;
}

/* These two return from the calling function. */
#define REQUIRE(rule) \
  if (!(rule)) return forbidden(__func__, #rule)
#define ENTER(modes)                          \
  REQUIRE(c == &now && (now.mode & (modes))); \
  fmi2Status status = fault(__func__);        \
  if (status > fmi2Warning) return status

EXPORTED fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid,
                                       fmi2String resources, const fmi2CallbackFunctions *functions,
                                       fmi2Boolean visible, fmi2Boolean logging) {
  (void)visible, (void)logging;
  host = functions;
  instance_name = name;
  FILE *file = strlen(guid) > 3 ? fopen(guid + 3, "r") : NULL;
  if (file) fclose(file);
  if (!file || now.mode != 0 || strncmp(resources, "file:/", 6) != 0) {
    LOG(fmi2Error, "wrong GUID, wrong resources or second instance");
    return NULL;
  }
  saves = guid[0] == 'S';
  fixed_step = guid[1] == 'F';
  snprintf(journal, sizeof journal, "%s", guid + 3);
  exchange = type == fmi2ModelExchange;
  model_defaults(m);
  now.mode = INSTANTIATED;
  note("instantiated", "");
  return &now;
}

EXPORTED void fmi2FreeInstance(fmi2Component c) {
  if (c != &now || !(now.mode & ALIVE) || saved_states != 0) forbidden(__func__, "of freeing");
  now.mode = 0;
  note("freed", "");
}

EXPORTED fmi2Status fmi2SetupExperiment(fmi2Component c, fmi2Boolean has_tolerance,
                                        fmi2Real tolerance, fmi2Real start, fmi2Boolean has_stop,
                                        fmi2Real stop) {
  ENTER(INSTANTIATED);
  REQUIRE(!has_tolerance || tolerance > 0);
  m->time = earliest = start;
  stop_time = has_stop ? stop : INFINITY;
  set_up = 1;
  return status;
}

EXPORTED fmi2Status fmi2EnterInitializationMode(fmi2Component c) {
  ENTER(INSTANTIATED);
  REQUIRE(set_up);
  m->real[X] = m->real[X0];
  m->real[V] = m->real[V0];
  now.mode = INITIALIZING;
  return status;
}

EXPORTED fmi2Status fmi2ExitInitializationMode(fmi2Component c) {
  ENTER(INITIALIZING);
  m->boolean[B_OUT] = m->boolean[B_IN];
  now.mode = exchange ? EVENT : STEP_COMPLETE;
  now.unstepped_input = 0;
  return status;
}

EXPORTED fmi2Status fmi2Terminate(fmi2Component c) {
  ENTER(RUNNING | STEP_FAILED);
  now.mode = TERMINATED;
  note("terminated", "");
  return status;
}

/* Parameters come first, then inputs, then outputs. */
static int may_set(unsigned reference, unsigned inputs, unsigned outputs, int continuous) {
  if (reference < inputs) return now.mode & (INSTANTIATED | INITIALIZING);
  now.unstepped_input = now.mode == STEP_COMPLETE;
  return reference < outputs &&
         (now.mode & (INITIALIZING | STEP_COMPLETE | EVENT | (continuous ? CONTINUOUS : 0)));
}

static int may_get(unsigned reference, unsigned outputs, unsigned count) {
  model_outputs(m);
  if (now.mode == INITIALIZING) m->boolean[B_OUT] = m->boolean[B_IN];
  return reference < count && !now.unstepped_input && !stale_outputs &&
         (now.mode != INITIALIZING || reference >= outputs) && (now.mode != STEP_FAILED || stopped);
}

#define ACCESSORS(Type, array, inputs, outputs, count, continuous)                         \
  EXPORTED fmi2Status fmi2Set##Type(fmi2Component c, const fmi2ValueReference *references, \
                                    size_t n, const fmi2##Type *values) {                  \
    ENTER(ALIVE);                                                                          \
    for (size_t i = 0; i < n; i++) {                                                       \
      REQUIRE(may_set(references[i], inputs, outputs, continuous));                        \
      m->array[references[i]] = values[i];                                                 \
    }                                                                                      \
    return status;                                                                         \
  }                                                                                        \
  EXPORTED fmi2Status fmi2Get##Type(fmi2Component c, const fmi2ValueReference *references, \
                                    size_t n, fmi2##Type *values) {                        \
    ENTER(INITIALIZING | RUNNING | STEP_FAILED | TERMINATED);                              \
    for (size_t i = 0; i < n; i++) {                                                       \
      REQUIRE(may_get(references[i], outputs, count));                                     \
      values[i] = m->array[references[i]];                                                 \
    }                                                                                      \
    return status;                                                                         \
  }

ACCESSORS(Real, real, FORCE, X, REALS, 1)
ACCESSORS(Integer, integer, N_IN, TICKS, INTEGERS, 0)
ACCESSORS(Boolean, boolean, B_IN, ODD, BOOLEANS, 0)

EXPORTED fmi2Status fmi2SetString(fmi2Component c, const fmi2ValueReference *references, size_t n,
                                  const fmi2String *values) {
  ENTER(INSTANTIATED | INITIALIZING);
  for (size_t i = 0; i < n; i++) {
    REQUIRE(references[i] < STRINGS);
    snprintf(m->string[references[i]], LONGEST_STRING, "%s", values[i]);
  }
  return status;
}

EXPORTED fmi2Status fmi2GetFMUstate(fmi2Component c, fmi2FMUstate *state) {
  ENTER(INSTANTIATED | INITIALIZING | RUNNING);
  REQUIRE(saves);
  if (!*state) {
    *state = host->allocateMemory(1, sizeof now);
    saved_states++;
  }
  memcpy(*state, &now, sizeof now);
  return status;
}

EXPORTED fmi2Status fmi2SetFMUstate(fmi2Component c, fmi2FMUstate state) {
  ENTER(ALIVE);
  REQUIRE(saves && state && ((State *)state)->model.time >= earliest);
  memcpy(&now, state, sizeof now);
  stopped = 0;
  return status;
}

EXPORTED fmi2Status fmi2FreeFMUstate(fmi2Component c, fmi2FMUstate *state) {
  ENTER(ALIVE & ~TERMINATED); /* FMI allows it then, but OpenModelica does not */
  saved_states -= *state != NULL;
  host->freeMemory(*state);
  *state = NULL;
  return status;
}

EXPORTED fmi2Status fmi2DoStep(fmi2Component c, fmi2Real time, fmi2Real step, fmi2Boolean final) {
  static unsigned random; /* not part of the saved state, so that replays differ */
  ENTER(STEP_COMPLETE);
  if (first_step == 0) first_step = step;
  REQUIRE(step > 0 && fabs(time - m->time) < 1e-12 && time + step <= stop_time);
  REQUIRE(!fixed_step || step == first_step);
  if (final && !m->boolean[DROPS]) earliest = m->time;
  if (!final && revocable_steps++ == 0) note("revocable step", "");
  now.unstepped_input = 0;
  stopped = time + step > m->real[STOP_AT];
  if (stopped || step > m->real[LONGEST_STEP]) {
    if (stopped) model_advance(m, m->real[STOP_AT] - time);
    now.mode = STEP_FAILED;
    return fmi2Discard;
  }
  m->time = time;
  model_advance(m, final || !m->boolean[DROPS] ? step : 0);
  m->time = time + step;
  random = random * 1664525u + 1013904223u;
  m->real[V] *= 1 + m->real[NOISE] * (random / 2147483648.0 - 1);
  return status;
}

EXPORTED fmi2Status fmi2GetBooleanStatus(fmi2Component c, fmi2StatusKind kind, fmi2Boolean *value) {
  ENTER(STEP_FAILED);
  REQUIRE(kind == fmi2Terminated);
  *value = stopped;
  return status;
}

EXPORTED fmi2Status fmi2GetRealStatus(fmi2Component c, fmi2StatusKind kind, fmi2Real *value) {
  ENTER(STEP_FAILED);
  REQUIRE(kind == fmi2LastSuccessfulTime);
  *value = m->time;
  return status;
}

EXPORTED fmi2Status fmi2EnterEventMode(fmi2Component c) {
  ENTER(EVENT | CONTINUOUS);
  now.mode = EVENT;
  earliest = m->time;
  settled = 0;
  return status;
}

EXPORTED fmi2Status fmi2NewDiscreteStates(fmi2Component c, fmi2EventInfo *info) {
  static int calls; /* each event takes two rounds */
  ENTER(EVENT);
  model_event(m);
  settled = ++calls % 2 == 0;
  double next = fmin(model_next_tick(m), m->real[STOP_AT]);
  *info = (fmi2EventInfo){!settled, m->time >= m->real[STOP_AT], 0, 1, next < 1e9, next};
  return status;
}

EXPORTED fmi2Status fmi2EnterContinuousTimeMode(fmi2Component c) {
  ENTER(EVENT);
  REQUIRE(settled && m->time < m->real[STOP_AT]);
  now.mode = CONTINUOUS;
  return status;
}

EXPORTED fmi2Status fmi2SetTime(fmi2Component c, fmi2Real time) {
  ENTER(CONTINUOUS);
  REQUIRE(time >= earliest && time <= stop_time);
  REQUIRE(time <= model_next_tick(m) && time <= m->real[STOP_AT]);
  m->time = time;
  return status;
}

EXPORTED fmi2Status fmi2CompletedIntegratorStep(fmi2Component c, fmi2Boolean final,
                                                fmi2Boolean *event, fmi2Boolean *terminate) {
  ENTER(CONTINUOUS);
  if (final) earliest = m->time;
  *event = *terminate = 0;
  return status;
}

EXPORTED fmi2Status fmi2SetContinuousStates(fmi2Component c, const fmi2Real *x, size_t n) {
  ENTER(CONTINUOUS);
  REQUIRE(n == STATES);
  memcpy(m->real + X, x, n * sizeof *x);
  stale_outputs = 0;
  return status;
}

EXPORTED fmi2Status fmi2GetContinuousStates(fmi2Component c, fmi2Real *x, size_t n) {
  ENTER(INITIALIZING | EVENT | CONTINUOUS);
  REQUIRE(n == STATES);
  memcpy(x, m->real + X, n * sizeof *x);
  return status;
}

EXPORTED fmi2Status fmi2GetNominalsOfContinuousStates(fmi2Component c, fmi2Real *x, size_t n) {
  ENTER(INSTANTIATED | INITIALIZING | EVENT | CONTINUOUS);
  REQUIRE(n == STATES);
  for (size_t i = 0; i < n; i++) x[i] = 1;
  return status;
}

EXPORTED fmi2Status fmi2GetDerivatives(fmi2Component c, fmi2Real *rates, size_t n) {
  ENTER(INITIALIZING | EVENT | CONTINUOUS);
  REQUIRE(n == STATES);
  if (m->time - evaluated > m->real[LONGEST_STEP]) return fmi2Discard;
  evaluated = m->time;
  model_rates(m, rates);
  stale_outputs = 1;
  return status;
}

EXPORTED fmi2Status fmi2GetEventIndicators(fmi2Component c, fmi2Real *indicators, size_t n) {
  ENTER(INITIALIZING | EVENT | CONTINUOUS);
  REQUIRE(n == 1);
  indicators[0] = m->real[X];
  return status;
}
