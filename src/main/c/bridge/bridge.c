/* The two things that the importer cannot do through JNA: format a variadic log message, and make
 * several FMI calls in one native call. */
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "../runtime/fmi2.h"

typedef void (*Sink)(fmi2ComponentEnvironment, fmi2String instance, fmi2Status, fmi2String message);

/* One sink serves all instances, because some FMUs log without their environment. */
static Sink sink;

static void log_formatted(fmi2ComponentEnvironment environment, fmi2String instance,
                          fmi2Status status, fmi2String category, fmi2String format, ...) {
  char message[4096] = "";
  va_list arguments;
  (void)category;
  if (status == fmi2OK) return; /* call traces, which nobody asked to see */
  va_start(arguments, format);
  if (format) vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  sink(environment, instance, status, message);
}

EXPORTED void portsplit_set_sink(Sink target) { sink = target; }

EXPORTED void portsplit_fill_callbacks(fmi2CallbackFunctions *callbacks,
                                       fmi2ComponentEnvironment environment) {
  *callbacks = (fmi2CallbackFunctions){log_formatted, calloc, free, NULL, environment};
}

/* A set, a step and a get on one FMU. portsplit.fmi.NativeExchange fills it in eight-byte fields.
 */
typedef struct {
  fmi2Status (*set_real)(fmi2Component, const fmi2ValueReference *, size_t, const fmi2Real *);
  fmi2Status (*do_step)(fmi2Component, fmi2Real, fmi2Real, fmi2Boolean);
  fmi2Status (*get_real)(fmi2Component, const fmi2ValueReference *, size_t, fmi2Real *);
  fmi2Component component;
  size_t set_count, get_count;
  const fmi2ValueReference *references; /* those to set, then those to get */
  int64_t final;                        /* whether the step will not be rolled back */
  int64_t call, status;                 /* the last call that was made, and what it returned */
  double time, step;                    /* no step is taken if it is 0 */
  double values[];                      /* those to set, then those to get */
} Exchange;

static int failed(Exchange *exchange, int call, fmi2Status status) {
  if (status == fmi2OK || status == fmi2Warning) return 0;
  exchange->call = call;
  exchange->status = status;
  return 1;
}

/* Runs the exchanges until one fails, and returns how many succeeded. This is a JNI method, which
 * costs a tenth of a JNA call; it does not use the JNI environment, so it needs no jni.h. */
EXPORTED int32_t Java_portsplit_fmi_Bridge_run(void *env, void *type, int64_t address,
                                               int32_t count) {
  Exchange **queue = (Exchange **)(intptr_t)address;
  (void)env, (void)type;
  for (int32_t i = 0; i < count; i++) {
    Exchange *e = queue[i];
    size_t sets = e->set_count;
    if ((sets > 0 && failed(e, 0, e->set_real(e->component, e->references, sets, e->values))) ||
        (e->step > 0 && failed(e, 1, e->do_step(e->component, e->time, e->step, e->final != 0))) ||
        (e->get_count > 0 &&
         failed(e, 2,
                e->get_real(e->component, e->references + sets, e->get_count, e->values + sets)))) {
      return i;
    }
  }
  return count;
}

/* One point of a Model Exchange FMU. portsplit.fmi.ContinuousStates fills it in eight-byte fields.
 */
typedef struct {
  fmi2Status (*set_time)(fmi2Component, fmi2Real);
  fmi2Status (*set_states)(fmi2Component, const fmi2Real *, size_t);
  fmi2Status (*get_derivatives)(fmi2Component, fmi2Real *, size_t);
  fmi2Status (*get_indicators)(fmi2Component, fmi2Real *, size_t);
  fmi2Status (*complete_step)(fmi2Component, fmi2Boolean, fmi2Boolean *, fmi2Boolean *);
  fmi2Component component;
  size_t states, indicators;
  int64_t call; /* the last one that was made */
  fmi2Boolean event, terminate;
  double time;
  double values[]; /* the states, then the derivatives or the indicators */
} Point;

enum { SET_TIME, SET_STATES, GET_DERIVATIVES, GET_INDICATORS, COMPLETE_STEP };

static fmi2Status call_at(Point *p, int32_t call) {
  double *result = p->values + p->states;
  p->call = call;
  switch (call) {
    case SET_TIME:
      return p->set_time(p->component, p->time);
    case SET_STATES:
      return p->states ? p->set_states(p->component, p->values, p->states) : fmi2OK;
    case GET_DERIVATIVES:
      return p->get_derivatives(p->component, result, p->states);
    case GET_INDICATORS:
      return p->indicators ? p->get_indicators(p->component, result, p->indicators) : fmi2OK;
    default:
      p->event = p->terminate = 0;
      return p->complete_step(p->component, 1, &p->event, &p->terminate);
  }
}

/* Makes the calls whose bits are set, in order. Returns the status of one that fails, or fmi2OK. */
EXPORTED int32_t Java_portsplit_fmi_Bridge_evaluate(void *env, void *type, int64_t address,
                                                    int32_t calls) {
  (void)env, (void)type;
  for (int32_t call = SET_TIME; call <= COMPLETE_STEP; call++) {
    fmi2Status status = calls >> call & 1 ? call_at((Point *)(intptr_t)address, call) : fmi2OK;
    if (status != fmi2OK && status != fmi2Warning) return (int32_t)status;
  }
  return fmi2OK;
}
