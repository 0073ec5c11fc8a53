/* An FMI 3 model without states, for both interface types: clocks, arrays, Binary values and 64-bit
 * integers. A call that the standard forbids returns an error. portsplit.testing.ClockedFmu
 * describes its variables. */
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { TICK = 1, U, SUM, SECOND, INTERVAL, GROWTH, N, K, V, Y };
enum { BYTES_OUT = 11, BYTES_IN, TOTAL, STAMP_OUT, STAMP_IN, TAIL };
enum { OK = 0, ERROR = 3, UNCHANGED = 1, CHANGED = 2, MOST = 8 };
typedef enum { SETTING_UP, EVENT, STEPPING } Mode;

typedef struct {
  Mode mode;
  bool active, told;
  int ticks;
  double u, sum, interval, growth, k[MOST], v[MOST];
  uint64_t n, stamp, steps;
  size_t length;
  uint8_t out[3], in[MOST];
} Model;

#define REQUIRE(condition) \
  if (!(condition)) return ERROR
#define EACH for (size_t i = 0; i < count; i++)

void *fmi3InstantiateCoSimulation(void) {
  Model *m = calloc(1, sizeof *m);
  m->interval = 0.25;
  m->n = 2;
  return m;
}
void *fmi3InstantiateModelExchange(void) { return fmi3InstantiateCoSimulation(); }
void fmi3FreeInstance(Model *m) { free(m); }

#define ALLOWED(name) \
  int fmi3##name(void) { return OK; }
ALLOWED(EnterInitializationMode)
ALLOWED(EnterConfigurationMode)
ALLOWED(ExitConfigurationMode)
ALLOWED(Terminate)
ALLOWED(SetTime)

#define ENTERS(name, next)    \
  int fmi3##name(Model *m) {  \
    REQUIRE(!m->active);      \
    m->mode = next;           \
    return OK;                \
  }
ENTERS(ExitInitializationMode, EVENT)
ENTERS(EnterEventMode, EVENT)
ENTERS(EnterStepMode, STEPPING)
ENTERS(EnterContinuousTimeMode, STEPPING)

int fmi3DoStep(Model *m) {
  REQUIRE(m->mode == STEPPING);
  m->steps++;
  return OK;
}

int fmi3UpdateDiscreteStates(Model *m) {
  REQUIRE(m->mode == EVENT);
  if (m->active) {
    m->sum += m->u;
    m->ticks++;
    m->told = m->active = false;
  }
  return OK;
}

int fmi3SetClock(Model *m, const unsigned *references, size_t count, const bool *values) {
  REQUIRE(m->mode == EVENT && count == 1 && references[0] == TICK && values[0] && !m->active);
  m->active = true;
  return OK;
}

int fmi3GetClock(Model *m, const unsigned *references, size_t count, bool *values) {
  REQUIRE(m->mode == EVENT && count == 1 && references[0] == SECOND);
  values[0] = m->active && m->ticks % 2 == 1;
  return OK;
}

int fmi3GetIntervalDecimal(Model *m, const unsigned *references, size_t count, double *intervals,
                           int *qualifiers) {
  REQUIRE(m->mode != STEPPING);
  intervals[0] = m->interval + m->growth * m->ticks;
  qualifiers[0] = m->told ? UNCHANGED : CHANGED;
  m->told = true;
  return OK;
}

int fmi3SetFloat64(Model *m, const unsigned *references, size_t count, const double *values) {
  EACH {
    unsigned r = references[i];
    if (r == K || r == V) {
      memcpy(r == K ? m->k : m->v, values, m->n * sizeof *values);
      values += m->n;
      continue;
    }
    REQUIRE(m->mode == SETTING_UP || (r == U ? m->active : m->mode == EVENT));
    *(r == U ? &m->u : r == INTERVAL ? &m->interval : &m->growth) = *values++;
    m->told &= r != INTERVAL;
  }
  return OK;
}

int fmi3GetFloat64(Model *m, const unsigned *references, size_t count, double *values) {
  EACH {
    unsigned r = references[i];
    REQUIRE((r != U && r != SUM) || m->mode == SETTING_UP || m->active);
    if (r == K || r == V || r == Y) {
      for (size_t j = 0; j < m->n; j++) *values++ = (r != V) * m->k[j] + (r != K) * m->v[j];
      continue;
    }
    double total = 0;
    for (size_t j = 0; j < m->length; j++) total += m->in[j];
    *values++ = r == U          ? m->u
                : r == SUM      ? m->sum + m->active * m->u
                : r == INTERVAL ? m->interval
                : r == GROWTH   ? m->growth
                : r == TOTAL    ? total
                                : (double)(m->stamp % 1000);
  }
  return OK;
}

int fmi3SetUInt64(Model *m, const unsigned *references, size_t count, const uint64_t *values) {
  REQUIRE(m->mode != STEPPING);
  EACH *(references[i] == N ? &m->n : &m->stamp) = values[i];
  return OK;
}

int fmi3GetUInt64(Model *m, const unsigned *references, size_t count, uint64_t *values) {
  EACH {
    unsigned r = references[i];
    values[i] = r == N ? m->n : r == STAMP_IN ? m->stamp : UINT64_MAX - m->steps;
  }
  return OK;
}

int fmi3SetBinary(Model *m, const unsigned *references, size_t count, const size_t *sizes,
                  const uint8_t **values) {
  REQUIRE(m->mode != STEPPING && sizes[0] <= MOST);
  memcpy(m->in, values[0], m->length = sizes[0]);
  return OK;
}

int fmi3GetBinary(Model *m, const unsigned *references, size_t count, size_t *sizes,
                  const uint8_t **values) {
  m->out[0] = (uint8_t)m->steps;
  m->out[2] = 255;
  sizes[0] = references[0] == BYTES_IN ? m->length : sizeof m->out;
  values[0] = references[0] == BYTES_IN ? m->in : m->out;
  return OK;
}
