/* The least that a Co-Simulation FMU can do: y' = u, by one Euler step. */
#include <stdlib.h>

#include "../../src/main/c/runtime/fmi2.h"

enum { U, Y, VARIABLES };

EXPORTED fmi2Component fmi2Instantiate() { return calloc(VARIABLES, sizeof(double)); }

EXPORTED void fmi2FreeInstance(fmi2Component values) { free(values); }

EXPORTED fmi2Status fmi2SetupExperiment() { return fmi2OK; }

EXPORTED fmi2Status fmi2EnterInitializationMode() { return fmi2OK; }

EXPORTED fmi2Status fmi2ExitInitializationMode() { return fmi2OK; }

EXPORTED fmi2Status fmi2Terminate() { return fmi2OK; }

EXPORTED fmi2Status fmi2SetReal(double *values, const unsigned *references, size_t count, const double *from) {
  for (size_t i = 0; i < count; i++) values[references[i]] = from[i];
  return fmi2OK;
}

EXPORTED fmi2Status fmi2GetReal(const double *values, const unsigned *references, size_t count, double *to) {
  for (size_t i = 0; i < count; i++) to[i] = values[references[i]];
  return fmi2OK;
}

EXPORTED fmi2Status fmi2DoStep(double *values, double time, double step, fmi2Boolean final) {
  (void)time, (void)final;
  values[Y] += step * values[U];
  return fmi2OK;
}
