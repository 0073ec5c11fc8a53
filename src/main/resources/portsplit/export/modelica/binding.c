/* Calls an unpacked FMU of Portsplit through FMI 2.0 Model Exchange. Several packages can meet in
 * one model, so the names carry a version. */
#ifndef PORTSPLIT_BINDING_1
#define PORTSPLIT_BINDING_1

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ModelicaUtilities.h"

#ifdef _WIN32
#include <windows.h>
#define PORTSPLIT_BINARY "%s/binaries/win64/%s.dll"
#define portsplit1_find GetProcAddress
#define portsplit1_unload FreeLibrary
static void *portsplit1_load(const char *path) {
  wchar_t wide[4096];
  return MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, 4096) ? LoadLibraryW(wide) : NULL;
}
#else
#include <dlfcn.h>
/* Before glibc 2.34 these are in libdl. omc does not link an FMU to it, but every importer has it.
 */
#if defined(__GLIBC__) && __GLIBC__ == 2 && __GLIBC_MINOR__ < 34
#pragma weak dlopen
#pragma weak dlsym
#pragma weak dlclose
#endif
#if defined(__APPLE__)
#define PORTSPLIT_BINARY "%s/binaries/darwin64/%s.dylib"
#elif defined(__aarch64__)
#define PORTSPLIT_BINARY "%s/binaries/aarch64-linux/%s.so"
#else
#define PORTSPLIT_BINARY "%s/binaries/linux64/%s.so"
#endif
#define portsplit1_find dlsym
#define portsplit1_unload dlclose
#define portsplit1_load(path) dlopen(path, RTLD_NOW | RTLD_LOCAL)
#endif

typedef struct {
  void *library, *instance;
  int (*set_real)(void *, const unsigned *, size_t, const double *);
  int (*get_real)(void *, const unsigned *, size_t, double *);
  int (*set_states)(void *, const double *, size_t);
  int (*get_derivatives)(void *, double *, size_t);
  struct {
    void (*logger)(void *, const char *, int, const char *, const char *, ...);
    void *(*allocate)(size_t, size_t);
    void (*release)(void *), (*step_finished)(void *, int), *environment;
  } callbacks;
  int states, ports;
  unsigned first_input, energy;
  char message[1024];
  /* The FMU's states and their rates. Two follow the model's: `supplied` and `dissipated`. */
  double *x, *rates;
  int unforced; /* whether `rates` are those at `x` with no input */
} Portsplit1;

static void portsplit1_log(void *environment, const char *instance, int status,
                           const char *category, const char *format, ...) {
  Portsplit1 *self = (Portsplit1 *)environment;
  va_list arguments;
  (void)instance, (void)status, (void)category;
  va_start(arguments, format);
  vsnprintf(self->message, sizeof self->message, format, arguments);
  va_end(arguments);
}

#define PORTSPLIT_FUNCTION(result, name, parameters) \
  ((result(*) parameters)(intptr_t)portsplit1_find(self->library, name))
#define PORTSPLIT_ENTER(name) PORTSPLIT_FUNCTION(int, name, (void *))(self->instance)

static int portsplit1_set(Portsplit1 *self, unsigned first, int count, const double *values) {
  int i;
  for (i = 0; i < count; i++) {
    unsigned reference = first + (unsigned)i;
    double value = values ? values[i] : 0;
    if (self->set_real(self->instance, &reference, 1, &value)) return 1;
  }
  return 0;
}

/* Brings a new instance into Continuous-Time Mode; not 0 after a failure. */
static int portsplit1_start(Portsplit1 *self, unsigned first, int count, const double *parameters) {
  double event_info[4];
  self->set_real =
      PORTSPLIT_FUNCTION(int, "fmi2SetReal", (void *, const unsigned *, size_t, const double *));
  self->get_real =
      PORTSPLIT_FUNCTION(int, "fmi2GetReal", (void *, const unsigned *, size_t, double *));
  self->set_states =
      PORTSPLIT_FUNCTION(int, "fmi2SetContinuousStates", (void *, const double *, size_t));
  self->get_derivatives = PORTSPLIT_FUNCTION(int, "fmi2GetDerivatives", (void *, double *, size_t));
  return portsplit1_set(self, first, count, parameters) ||
         PORTSPLIT_FUNCTION(int, "fmi2SetupExperiment", (void *, int, double, double, int, double))(
             self->instance, 0, 0, 0, 0, 0) ||
         PORTSPLIT_ENTER("fmi2EnterInitializationMode") ||
         PORTSPLIT_ENTER("fmi2ExitInitializationMode") ||
         PORTSPLIT_FUNCTION(int, "fmi2NewDiscreteStates", (void *, void *))(self->instance,
                                                                            event_info) ||
         PORTSPLIT_ENTER("fmi2EnterContinuousTimeMode");
}

void portsplit1_close(void *fmu) {
  Portsplit1 *self = (Portsplit1 *)fmu;
  if (!self) return;
  if (self->instance) PORTSPLIT_FUNCTION(void, "fmi2FreeInstance", (void *))(self->instance);
  if (self->library) portsplit1_unload(self->library);
  free(self);
}

/* The last three arguments are value references. */
void *portsplit1_open(const char *name, const char *folder, const char *identifier,
                      const char *guid, int states, int ports, const double *parameters, int count,
                      int first_parameter, int first_input, int energy) {
  char path[4096], message[1024];
  Portsplit1 *self =
      (Portsplit1 *)calloc(1, sizeof *self + 2 * ((size_t)states + 2) * sizeof(double));
  if (!self) ModelicaFormatError("%s: out of memory", name);
  self->states = states;
  self->ports = ports;
  self->first_input = (unsigned)first_input;
  self->energy = (unsigned)energy;
  self->x = (double *)(self + 1);
  self->rates = self->x + states + 2;
  self->callbacks.logger = portsplit1_log;
  self->callbacks.allocate = calloc;
  self->callbacks.release = free;
  self->callbacks.environment = self;
  snprintf(path, sizeof path, PORTSPLIT_BINARY, folder, identifier);
  self->library = portsplit1_load(path);
  if (!self->library || !portsplit1_find(self->library, "fmi2Instantiate")) {
    portsplit1_close(self);
    ModelicaFormatError("%s: cannot load %s; export the system again, on this platform", name,
                        path);
  }
  snprintf(path, sizeof path, "%s/resources", folder);
  self->instance = PORTSPLIT_FUNCTION(
      void *, "fmi2Instantiate", (const char *, int, const char *, const char *, void *, int, int))(
      name, 0, guid, path, &self->callbacks, 0, 0);
  if (!self->instance || portsplit1_start(self, (unsigned)first_parameter, count, parameters)) {
    strcpy(message, self->message);
    portsplit1_close(self);
    ModelicaFormatError("%s: %s", name, message);
  }
  return self;
}

/* u is NULL for no input. */
static Portsplit1 *portsplit1_evaluate(void *fmu, const double *x, const double *u) {
  Portsplit1 *self = (Portsplit1 *)fmu;
  size_t size = (size_t)self->states + 2;
  self->unforced = 0;
  memcpy(self->x, x, (size - 2) * sizeof *x);
  if (portsplit1_set(self, self->first_input, self->ports, u) ||
      self->set_states(self->instance, self->x, size) ||
      self->get_derivatives(self->instance, self->rates, size))
    ModelicaFormatError("%s", self->message);
  self->unforced = !u;
  return self;
}

/* One call of the FMU serves all rows, which count from 1. */
double portsplit1_rate(void *fmu, int row, const double *x) {
  Portsplit1 *self = (Portsplit1 *)fmu;
  if (!self->unforced || memcmp(self->x, x, (size_t)self->states * sizeof *x))
    portsplit1_evaluate(fmu, x, NULL);
  return self->rates[row - 1];
}

void portsplit1_ledger(void *fmu, const double *x, const double *u, double *energy, double *loss) {
  Portsplit1 *self = portsplit1_evaluate(fmu, x, u);
  *loss = self->rates[self->states + 1];
  if (self->get_real(self->instance, &self->energy, 1, energy))
    ModelicaFormatError("%s", self->message);
}

#endif
