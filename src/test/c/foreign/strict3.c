/* An FMI 3.0 FMU that answers fmi3Error to any call that the standard forbids. Its variables are in
 * src/test/resources/strict3.xml.
 *
 *   n oscillators:  x[i]' = v[i],  v[i]' = F[i] - k[i] x[i]
 *   a time event every 0.3 s counts ticks; a change of `flag` counts edges
 *   each input of the other types comes back as an output */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OK, ERROR = 3, MOST = 4 };
enum { MADE = 1, CONFIGURING = 2, STARTING = 4, EVENT = 8, STEP = 16, CONTINUOUS = 32, ENDED = 64 };
enum { N = 1, K, F, X, V, DER_X, DER_V, TICKS, EDGES, END, LABELS, LETTERS, FIRST_ECHO = 20 };
enum { Float32, Int8, UInt8, Int16, UInt16, Int32, UInt32, Int64, UInt64, Boolean, ECHOES };
enum { Float64 = ECHOES };

typedef void (*Logger)(void *, int, const char *, const char *);

typedef struct {
  int mode;
  bool exchange, event_mode, early_return, event_due, updated, set_since_step;
  double time, stop, end, k[MOST], f[MOST], state[2 * MOST], rate[2 * MOST];
  uint64_t n, echo[ECHOES];
  int32_t ticks, edges, letters;
  bool flag_seen;
  void *environment;
  Logger log;
} Fmu;

static int forbidden(Fmu *m, const char *function, const char *rule) {
  char text[200];
  snprintf(text, sizeof text, "forbidden: %s needs %s", function, rule);
  m->log(m->environment, ERROR, "logStatusError", text);
  m->mode = 0;
  return ERROR;
}

#define REQUIRE(rule) \
  if (!(rule)) return forbidden(m, __func__, #rule)

static Fmu *make(const char *token, const char *resources, void *environment, Logger log) {
  if (strcmp(token, "strict3") != 0 || resources[strlen(resources) - 1] != '/') return NULL;
  Fmu *m = malloc(sizeof *m);
  *m = (Fmu){.mode = MADE, .end = 1e9, .k = {1, 4, 9, 16}, .n = 2};
  m->environment = environment;
  m->log = log;
  return m;
}

void *fmi3InstantiateModelExchange(const char *name, const char *token, const char *resources,
                                   bool visible, bool logging, void *environment, Logger log) {
  Fmu *m = make(token, resources, environment, log);
  if (m) m->exchange = m->event_mode = true;
  return m;
}

void *fmi3InstantiateCoSimulation(const char *name, const char *token, const char *resources,
                                  bool visible, bool logging, bool event_mode, bool early_return,
                                  const void *references, size_t count, void *environment,
                                  Logger log, void *update) {
  if (event_mode && strcmp(name, "eventless") == 0) return NULL;
  Fmu *m = make(token, resources, environment, log);
  if (m) m->event_mode = event_mode, m->early_return = early_return;
  return m;
}

void fmi3FreeInstance(Fmu *m) { free(m); }

#define TRANSITION(Name, from, to)                            \
  int fmi3##Name(Fmu *m) {                                    \
    REQUIRE((m->mode & (from)) && (to) != 0);                 \
    REQUIRE(m->mode != EVENT || m->updated || (to) == ENDED); \
    m->mode = (to);                                           \
    m->updated = m->set_since_step = false;                   \
    return OK;                                                \
  }
TRANSITION(EnterConfigurationMode, MADE, CONFIGURING)
TRANSITION(ExitConfigurationMode, CONFIGURING, MADE)
TRANSITION(ExitInitializationMode, STARTING, m->event_mode ? EVENT : STEP)
TRANSITION(EnterEventMode, STEP | CONTINUOUS, m->event_mode ? EVENT : 0)
TRANSITION(EnterStepMode, EVENT, m->exchange ? 0 : STEP)
TRANSITION(EnterContinuousTimeMode, EVENT, m->exchange ? CONTINUOUS : 0)
TRANSITION(Terminate, EVENT | STEP | CONTINUOUS, ENDED)

int fmi3EnterInitializationMode(Fmu *m, bool tolerant, double tolerance, double start, bool stops,
                                double stop) {
  REQUIRE(m->mode == MADE && stops);
  m->mode = STARTING, m->time = start, m->stop = stop;
  return OK;
}

static double next_tick(const Fmu *m) { return 0.3 * (m->ticks + 1); }

static void update(Fmu *m) {
  while (m->time >= next_tick(m) - 1e-14) m->ticks++;
  m->edges += m->flag_seen != (m->echo[Boolean] != 0);
  m->flag_seen = m->echo[Boolean] != 0;
  m->event_due = false;
}

int fmi3UpdateDiscreteStates(Fmu *m, bool *again, bool *terminate, bool *nominals, bool *values,
                             bool *timed, double *next) {
  REQUIRE(m->mode == EVENT);
  update(m);
  m->updated = *timed = true;
  *again = *nominals = *values = false;
  *terminate = m->time >= m->end;
  *next = next_tick(m);
  return OK;
}

/* Where a variable's values stand, and how many it has. NULL if it is not of this type. */
static void *find(Fmu *m, unsigned reference, int type, size_t *count) {
  void *arrays[] = {m->k, m->f, m->state, m->state + m->n, m->rate, m->rate + m->n};
  for (size_t i = 0; i < m->n; i++) {
    m->rate[i] = m->state[m->n + i];
    m->rate[m->n + i] = m->f[i] - m->k[i] * m->state[i];
  }
  *count = reference >= K && reference <= DER_V ? m->n : 1;
  if (reference >= FIRST_ECHO)
    return (int)(reference - FIRST_ECHO) / 2 == type ? m->echo + type : 0;
  if (type == Float64) return reference == END ? &m->end : *count ? arrays[reference - K] : NULL;
  if (type == UInt64) return reference == N ? &m->n : NULL;
  if (type != Int32) return NULL;
  return reference == TICKS ? &m->ticks : reference == EDGES ? &m->edges : &m->letters;
}

/* The modes in which a variable may be set. */
static int settable(const Fmu *m, unsigned reference) {
  if (reference == N) return CONFIGURING;
  if (reference == F) return MADE | STARTING | EVENT | STEP | CONTINUOUS;
  if (reference == K || reference == X || reference == V || reference == END)
    return MADE | STARTING;
  if (reference < FIRST_ECHO || reference % 2 == 1) return 0;
  return MADE | STARTING | (m->event_mode ? EVENT : STEP);
}

static int copy(Fmu *m, bool set, int type, size_t size, const unsigned *references, size_t count,
                char *values, size_t total) {
  REQUIRE(set || (m->mode & ~(MADE | CONFIGURING) && !m->set_since_step));
  for (size_t i = 0, length; i < count; i++, values += size * length, total -= length) {
    void *own = find(m, references[i], type, &length);
    REQUIRE(own && length <= total);
    REQUIRE(!set || (m->mode & settable(m, references[i])));
    memcpy(set ? own : values, set ? values : own, size * length);
  }
  REQUIRE(total == 0 && m->n <= MOST);
  m->set_since_step |= set && m->mode == STEP;
  return OK;
}

#define ACCESSORS(Type, size)                                                               \
  int fmi3Get##Type(Fmu *m, const unsigned *references, size_t count, char *to, size_t n) { \
    return copy(m, false, Type, size, references, count, to, n);                            \
  }                                                                                         \
  int fmi3Set##Type(Fmu *m, const unsigned *references, size_t count, char *of, size_t n) { \
    return copy(m, true, Type, size, references, count, of, n);                             \
  }
ACCESSORS(Float64, 8)
ACCESSORS(Float32, 4)
ACCESSORS(Int8, 1)
ACCESSORS(UInt8, 1)
ACCESSORS(Int16, 2)
ACCESSORS(UInt16, 2)
ACCESSORS(Int32, 4)
ACCESSORS(UInt32, 4)
ACCESSORS(Int64, 8)
ACCESSORS(UInt64, 8)
ACCESSORS(Boolean, 1)

int fmi3SetString(Fmu *m, const unsigned *references, size_t count, const char **texts, size_t n) {
  REQUIRE((m->mode & (MADE | STARTING)) && count == 1 && references[0] == LABELS && n == 2);
  m->letters = (int32_t)(10 * strlen(texts[0]) + strlen(texts[1]));
  return OK;
}

/* The exact solution, up to the next tick if it may return early. */
int fmi3DoStep(Fmu *m, double from, double step, bool final, bool *event, bool *terminate,
               bool *early, double *reached) {
  REQUIRE(m->mode == STEP && !m->event_due && m->time < m->end);
  REQUIRE(step > 0 && fabs(from - m->time) < 1e-12 && from + step <= m->stop);
  *early = m->early_return && next_tick(m) < from + step - 1e-14;
  *reached = m->time = *early ? next_tick(m) : from + step;
  for (size_t i = 0; i < m->n; i++) {
    double w = sqrt(m->k[i]), angle = w * (m->time - from), rest = m->f[i] / m->k[i];
    double x = m->state[i] - rest, v = m->state[m->n + i];
    m->state[i] = rest + x * cos(angle) + v / w * sin(angle);
    m->state[m->n + i] = v * cos(angle) - x * w * sin(angle);
  }
  if (!m->event_mode) update(m);
  *event = m->event_due = m->time >= next_tick(m) - 1e-14;
  *terminate = m->time >= m->end;
  m->set_since_step = false;
  return OK;
}

int fmi3GetFMUState(Fmu *m, Fmu **saved) {
  *saved = realloc(*saved, sizeof *m);
  **saved = *m;
  return OK;
}

int fmi3SetFMUState(Fmu *m, const Fmu *saved) {
  *m = *saved;
  return OK;
}

int fmi3FreeFMUState(Fmu *m, Fmu **saved) {
  free(*saved);
  *saved = NULL;
  return OK;
}

int fmi3SetTime(Fmu *m, double time) {
  REQUIRE(m->exchange && (m->mode & (EVENT | CONTINUOUS)) && time <= m->stop);
  m->time = time;
  return OK;
}

int fmi3SetContinuousStates(Fmu *m, const double *states, size_t count) {
  REQUIRE(m->mode == CONTINUOUS && count == 2 * m->n);
  memcpy(m->state, states, count * sizeof *states);
  return OK;
}

int fmi3GetContinuousStates(Fmu *m, double *states, size_t count) {
  REQUIRE(m->exchange && m->mode >= STARTING && count == 2 * m->n);
  memcpy(states, m->state, count * sizeof *states);
  return OK;
}

int fmi3GetNominalsOfContinuousStates(Fmu *m, double *nominals, size_t count) {
  REQUIRE(m->exchange && count == 2 * m->n);
  while (count--) nominals[count] = 1;
  return OK;
}

int fmi3GetContinuousStateDerivatives(Fmu *m, double *rates, size_t count) {
  size_t length;
  REQUIRE(m->exchange && m->mode >= STARTING && count == 2 * m->n);
  memcpy(rates, find(m, DER_X, Float64, &length), count * sizeof *rates);
  return OK;
}

int fmi3GetDirectionalDerivative(Fmu *m, const unsigned *unknowns, size_t rows,
                                 const unsigned *knowns, size_t columns, const double *seed,
                                 size_t seeds, double *product, size_t products) {
  REQUIRE(rows == 2 && unknowns[0] == DER_X && columns == 2 && knowns[1] == V);
  REQUIRE(seeds == 2 * m->n && products == seeds);
  for (size_t i = 0; i < m->n; i++) {
    product[i] = seed[m->n + i];
    product[m->n + i] = -m->k[i] * seed[i];
  }
  return OK;
}
