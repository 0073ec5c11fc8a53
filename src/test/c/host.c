/* A small FMI host: the library's functions, instances with a log, and the checks. */

typedef const fmi2ValueReference *References;

#define FUNCTIONS(F)                                                                             \
  F(const char *, GetVersion, (void))                                                            \
  F(const char *, GetTypesPlatform, (void))                                                      \
  F(void *, Instantiate, (fmi2String, fmi2Type, fmi2String, fmi2String, const void *, int, int)) \
  F(void, FreeInstance, (void *))                                                                \
  F(fmi2Status, SetDebugLogging, (void *, int, size_t, const fmi2String *))                      \
  F(fmi2Status, SetupExperiment, (void *, int, double, double, int, double))                     \
  F(fmi2Status, EnterInitializationMode, (void *))                                               \
  F(fmi2Status, ExitInitializationMode, (void *))                                                \
  F(fmi2Status, Terminate, (void *))                                                             \
  F(fmi2Status, Reset, (void *))                                                                 \
  F(fmi2Status, GetReal, (void *, References, size_t, double *))                                 \
  F(fmi2Status, SetReal, (void *, References, size_t, const double *))                           \
  F(fmi2Status, GetInteger, (void *, References, size_t, int *))                                 \
  F(fmi2Status, SetInteger, (void *, References, size_t, const int *))                           \
  F(fmi2Status, GetBoolean, (void *, References, size_t, int *))                                 \
  F(fmi2Status, SetBoolean, (void *, References, size_t, const int *))                           \
  F(fmi2Status, GetString, (void *, References, size_t, fmi2String *))                           \
  F(fmi2Status, SetString, (void *, References, size_t, const fmi2String *))                     \
  F(fmi2Status, GetFMUstate, (void *, void **))                                                  \
  F(fmi2Status, SetFMUstate, (void *, void *))                                                   \
  F(fmi2Status, FreeFMUstate, (void *, void **))                                                 \
  F(fmi2Status, SerializedFMUstateSize, (void *, void *, size_t *))                              \
  F(fmi2Status, SerializeFMUstate, (void *, void *, char *, size_t))                             \
  F(fmi2Status, DeSerializeFMUstate, (void *, const char *, size_t, void **))                    \
  F(fmi2Status, GetDirectionalDerivative,                                                        \
    (void *, References, size_t, References, size_t, const double *, double *))                  \
  F(fmi2Status, DoStep, (void *, double, double, int))                                           \
  F(fmi2Status, CancelStep, (void *))                                                            \
  F(fmi2Status, SetRealInputDerivatives,                                                         \
    (void *, References, size_t, const int *, const double *))                                   \
  F(fmi2Status, GetRealOutputDerivatives, (void *, References, size_t, const int *, double *))   \
  F(fmi2Status, GetStatus, (void *, fmi2StatusKind, fmi2Status *))                               \
  F(fmi2Status, GetRealStatus, (void *, fmi2StatusKind, double *))                               \
  F(fmi2Status, GetIntegerStatus, (void *, fmi2StatusKind, int *))                               \
  F(fmi2Status, GetBooleanStatus, (void *, fmi2StatusKind, int *))                               \
  F(fmi2Status, GetStringStatus, (void *, fmi2StatusKind, fmi2String *))                         \
  F(fmi2Status, EnterEventMode, (void *))                                                        \
  F(fmi2Status, NewDiscreteStates, (void *, fmi2EventInfo *))                                    \
  F(fmi2Status, EnterContinuousTimeMode, (void *))                                               \
  F(fmi2Status, CompletedIntegratorStep, (void *, int, int *, int *))                            \
  F(fmi2Status, SetTime, (void *, double))                                                       \
  F(fmi2Status, SetContinuousStates, (void *, const double *, size_t))                           \
  F(fmi2Status, GetContinuousStates, (void *, double *, size_t))                                 \
  F(fmi2Status, GetDerivatives, (void *, double *, size_t))                                      \
  F(fmi2Status, GetEventIndicators, (void *, double *, size_t))                                  \
  F(fmi2Status, GetNominalsOfContinuousStates, (void *, double *, size_t))

#define DECLARE(result, name, parameters) result(*name) parameters;
static struct { FUNCTIONS(DECLARE) } fmi;

typedef struct {
  void *c;
  char log[2000]; /* the last message, after its category */
} Unit;

static void check(bool holds, const char *what, const char *file, int line, const char *log) {
  if (holds) return;
  printf("%s:%d: failed: %s\nlog: %s\n", file, line, what, log);
  exit(1);
}

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__, "")
#define SAYS(unit, words) check(strstr((unit)->log, words), words, __FILE__, __LINE__, (unit)->log)
#define OK(unit, call) check((call) == fmi2OK, #call, __FILE__, __LINE__, (unit)->log)
#define REFUSED(unit, call, words) \
  (*(unit)->log = 0, CHECK((call) == fmi2Error), SAYS(unit, "logStatusError"), SAYS(unit, words))

static void *load(const char *path) {
  void *library = open_library(path);
  CHECK(library);
#define FIND(result, name, parameters) \
  find_function(library, "fmi2" #name, &fmi.name), CHECK(fmi.name);
  FUNCTIONS(FIND)
  return library;
}

static void logger(void *environment, fmi2String name, fmi2Status status, fmi2String category,
                   fmi2String format, ...) {
  Unit *unit = environment;
  (void)name, (void)status;
  va_list arguments;
  va_start(arguments, format);
  int used = snprintf(unit->log, sizeof unit->log, "%s ", category);
  vsnprintf(unit->log + used, sizeof unit->log - (size_t)used, format, arguments);
  va_end(arguments);
}

static bool instantiate(Unit *unit, fmi2Type type, const char *guid, const char *uri) {
  fmi2CallbackFunctions callbacks = {logger, calloc, free, NULL, unit};
  *unit->log = 0;
  return (unit->c = fmi.Instantiate("unit", type, guid, uri, &callbacks, 0, 0)) != NULL;
}

static fmi2Status set(Unit *unit, fmi2ValueReference reference, double value) {
  return fmi.SetReal(unit->c, &reference, 1, &value);
}

static double get(Unit *unit, fmi2ValueReference reference) {
  double value;
  OK(unit, fmi.GetReal(unit->c, &reference, 1, &value));
  return value;
}

/* Resets and initialises, for a run from 0 to 1 s. */
static void restart(Unit *unit) {
  OK(unit, fmi.Reset(unit->c));
  OK(unit, fmi.SetupExperiment(unit->c, 0, 0, 0, 1, 1));
  OK(unit, fmi.EnterInitializationMode(unit->c));
  OK(unit, fmi.ExitInitializationMode(unit->c));
}
