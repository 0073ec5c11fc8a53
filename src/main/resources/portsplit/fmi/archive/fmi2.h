/* The FMI 2.0 interface, for compiling an FMU's sources into a library of its own.
 * FMI2_FUNCTION_PREFIX has no effect here, since a library exports the plain names. */
#ifndef PORTSPLIT_FMI2_FUNCTIONS
#define PORTSPLIT_FMI2_FUNCTIONS

#include <stdlib.h>

#ifdef __cplusplus
extern "C" {
#endif

#define fmi2Version "2.0"
#define fmi2TypesPlatform "default"
#define fmi2False 0
#define fmi2True 1
#define fmi2FullName(name) name

#undef FMI2_Export
#ifdef _WIN32
#define FMI2_Export __declspec(dllexport)
#else
#define FMI2_Export __attribute__((visibility("default")))
#endif

typedef void *fmi2Component, *fmi2ComponentEnvironment, *fmi2FMUstate;
typedef unsigned fmi2ValueReference;
typedef double fmi2Real;
typedef int fmi2Integer, fmi2Boolean;
typedef char fmi2Char, fmi2Byte;
typedef const char *fmi2String;

typedef enum { fmi2OK, fmi2Warning, fmi2Discard, fmi2Error, fmi2Fatal, fmi2Pending } fmi2Status;
typedef enum { fmi2ModelExchange, fmi2CoSimulation } fmi2Type;
typedef enum {
  fmi2DoStepStatus,
  fmi2PendingStatus,
  fmi2LastSuccessfulTime,
  fmi2Terminated
} fmi2StatusKind;

typedef void (*fmi2CallbackLogger)(void *, fmi2String, fmi2Status, fmi2String, fmi2String, ...);
typedef void *(*fmi2CallbackAllocateMemory)(size_t, size_t);
typedef void (*fmi2CallbackFreeMemory)(void *);
typedef void (*fmi2StepFinished)(void *, fmi2Status);

typedef struct {
  fmi2CallbackLogger logger;
  fmi2CallbackAllocateMemory allocateMemory;
  fmi2CallbackFreeMemory freeMemory;
  fmi2StepFinished stepFinished;
  void *componentEnvironment;
} fmi2CallbackFunctions;

typedef struct {
  int newDiscreteStatesNeeded, terminateSimulation;
  int nominalsOfContinuousStatesChanged, valuesOfContinuousStatesChanged, nextEventTimeDefined;
  double nextEventTime;
} fmi2EventInfo;

#define PS_FUNCTION(result, name, ...)          \
  typedef result fmi2##name##TYPE(__VA_ARGS__); \
  FMI2_Export fmi2##name##TYPE fmi2##name
#define PS_CALL(name, ...) PS_FUNCTION(fmi2Status, name, __VA_ARGS__)
#define PS_ACCESS(type)                                               \
  PS_CALL(Get##type, void *, const unsigned *, size_t, fmi2##type *); \
  PS_CALL(Set##type, void *, const unsigned *, size_t, const fmi2##type *)

PS_FUNCTION(const char *, GetTypesPlatform, void);
PS_FUNCTION(const char *, GetVersion, void);
PS_FUNCTION(void *, Instantiate, fmi2String, fmi2Type, fmi2String, fmi2String,
            const fmi2CallbackFunctions *, int, int);
PS_FUNCTION(void, FreeInstance, void *);
PS_CALL(SetDebugLogging, void *, int, size_t, const fmi2String *);
PS_CALL(SetupExperiment, void *, int, double, double, int, double);
PS_CALL(EnterInitializationMode, void *);
PS_CALL(ExitInitializationMode, void *);
PS_CALL(Terminate, void *);
PS_CALL(Reset, void *);
PS_ACCESS(Real);
PS_ACCESS(Integer);
PS_ACCESS(Boolean);
PS_ACCESS(String);
PS_CALL(GetFMUstate, void *, void **);
PS_CALL(SetFMUstate, void *, void *);
PS_CALL(FreeFMUstate, void *, void **);
PS_CALL(SerializedFMUstateSize, void *, void *, size_t *);
PS_CALL(SerializeFMUstate, void *, void *, char *, size_t);
PS_CALL(DeSerializeFMUstate, void *, const char *, size_t, void **);
PS_CALL(GetDirectionalDerivative, void *, const unsigned *, size_t, const unsigned *, size_t,
        const double *, double *);

PS_CALL(EnterEventMode, void *);
PS_CALL(NewDiscreteStates, void *, fmi2EventInfo *);
PS_CALL(EnterContinuousTimeMode, void *);
PS_CALL(CompletedIntegratorStep, void *, int, int *, int *);
PS_CALL(SetTime, void *, double);
PS_CALL(SetContinuousStates, void *, const double *, size_t);
PS_CALL(GetDerivatives, void *, double *, size_t);
PS_CALL(GetEventIndicators, void *, double *, size_t);
PS_CALL(GetContinuousStates, void *, double *, size_t);
PS_CALL(GetNominalsOfContinuousStates, void *, double *, size_t);

PS_CALL(SetRealInputDerivatives, void *, const unsigned *, size_t, const int *, const double *);
PS_CALL(GetRealOutputDerivatives, void *, const unsigned *, size_t, const int *, double *);
PS_CALL(DoStep, void *, double, double, int);
PS_CALL(CancelStep, void *);
PS_CALL(GetStatus, void *, fmi2StatusKind, fmi2Status *);
PS_CALL(GetRealStatus, void *, fmi2StatusKind, double *);
PS_CALL(GetIntegerStatus, void *, fmi2StatusKind, int *);
PS_CALL(GetBooleanStatus, void *, fmi2StatusKind, int *);
PS_CALL(GetStringStatus, void *, fmi2StatusKind, fmi2String *);

#undef PS_ACCESS
#undef PS_CALL
#undef PS_FUNCTION

#ifdef __cplusplus
}
#endif
#endif
