/* The FMI 3.0 interface, for compiling an FMU's sources into a library of its own.
 * FMI3_FUNCTION_PREFIX has no effect here, since a library exports the plain names. */
#ifndef PORTSPLIT_FMI3_FUNCTIONS
#define PORTSPLIT_FMI3_FUNCTIONS

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#ifdef __cplusplus
extern "C" {
#endif

#define fmi3Version "3.0"
#define fmi3False false
#define fmi3True true
#define fmi3ClockInactive false
#define fmi3ClockActive true
#define fmi3FullName(name) name

#undef FMI3_Export
#ifdef _WIN32
#define FMI3_Export __declspec(dllexport)
#else
#define FMI3_Export __attribute__((visibility("default")))
#endif

typedef void *fmi3Instance, *fmi3InstanceEnvironment, *fmi3FMUState;
typedef float fmi3Float32;
typedef double fmi3Float64;
typedef int8_t fmi3Int8;
typedef int16_t fmi3Int16;
typedef int32_t fmi3Int32;
typedef int64_t fmi3Int64;
typedef uint8_t fmi3UInt8, fmi3Byte;
typedef uint16_t fmi3UInt16;
typedef uint32_t fmi3UInt32, fmi3ValueReference;
typedef uint64_t fmi3UInt64;
typedef bool fmi3Boolean, fmi3Clock;
typedef char fmi3Char;
typedef const char *fmi3String;
typedef const uint8_t *fmi3Binary;

typedef enum { fmi3OK, fmi3Warning, fmi3Discard, fmi3Error, fmi3Fatal } fmi3Status;
typedef enum {
  fmi3Independent,
  fmi3Constant,
  fmi3Fixed,
  fmi3Tunable,
  fmi3Discrete,
  fmi3Dependent
} fmi3DependencyKind;
typedef enum {
  fmi3IntervalNotYetKnown,
  fmi3IntervalUnchanged,
  fmi3IntervalChanged
} fmi3IntervalQualifier;

typedef void (*fmi3LogMessageCallback)(void *, fmi3Status, fmi3String, fmi3String);
typedef void (*fmi3IntermediateUpdateCallback)(void *, double, bool, bool, bool, bool, bool *,
                                               double *);
typedef void (*fmi3ClockUpdateCallback)(void *);
typedef void (*fmi3LockPreemptionCallback)(void), (*fmi3UnlockPreemptionCallback)(void);

#define PS_FUNCTION(result, name, ...)          \
  typedef result fmi3##name##TYPE(__VA_ARGS__); \
  FMI3_Export fmi3##name##TYPE fmi3##name
#define PS_CALL(name, ...) PS_FUNCTION(fmi3Status, name, __VA_ARGS__)
#define PS_ON_VARIABLES(name, ...) PS_CALL(name, void *, const uint32_t *, size_t, __VA_ARGS__)
#define PS_ACCESS(type)                             \
  PS_ON_VARIABLES(Get##type, fmi3##type *, size_t); \
  PS_ON_VARIABLES(Set##type, const fmi3##type *, size_t)
#define PS_INSTANTIATE(type, ...)                                                        \
  PS_FUNCTION(void *, Instantiate##type, fmi3String, fmi3String, fmi3String, bool, bool, \
              __VA_ARGS__)

PS_FUNCTION(const char *, GetVersion, void);
PS_INSTANTIATE(ModelExchange, void *, fmi3LogMessageCallback);
PS_INSTANTIATE(CoSimulation, bool, bool, const uint32_t *, size_t, void *, fmi3LogMessageCallback,
               fmi3IntermediateUpdateCallback);
PS_INSTANTIATE(ScheduledExecution, void *, fmi3LogMessageCallback, fmi3ClockUpdateCallback,
               fmi3LockPreemptionCallback, fmi3UnlockPreemptionCallback);
PS_FUNCTION(void, FreeInstance, void *);
PS_CALL(SetDebugLogging, void *, bool, size_t, const fmi3String *);
PS_CALL(EnterConfigurationMode, void *);
PS_CALL(ExitConfigurationMode, void *);
PS_CALL(EnterInitializationMode, void *, bool, double, double, bool, double);
PS_CALL(ExitInitializationMode, void *);
PS_CALL(EnterEventMode, void *);
PS_CALL(EvaluateDiscreteStates, void *);
PS_CALL(UpdateDiscreteStates, void *, bool *, bool *, bool *, bool *, bool *, double *);
PS_CALL(Terminate, void *);
PS_CALL(Reset, void *);

PS_ACCESS(Float32);
PS_ACCESS(Float64);
PS_ACCESS(Int8);
PS_ACCESS(Int16);
PS_ACCESS(Int32);
PS_ACCESS(Int64);
PS_ACCESS(UInt8);
PS_ACCESS(UInt16);
PS_ACCESS(UInt32);
PS_ACCESS(UInt64);
PS_ACCESS(Boolean);
PS_ACCESS(String);
PS_ON_VARIABLES(GetBinary, size_t *, fmi3Binary *, size_t);
PS_ON_VARIABLES(SetBinary, const size_t *, const fmi3Binary *, size_t);

PS_CALL(GetFMUState, void *, void **);
PS_CALL(SetFMUState, void *, void *);
PS_CALL(FreeFMUState, void *, void **);
PS_CALL(SerializedFMUStateSize, void *, void *, size_t *);
PS_CALL(SerializeFMUState, void *, void *, uint8_t *, size_t);
PS_CALL(DeserializeFMUState, void *, const uint8_t *, size_t, void **);

PS_CALL(GetNumberOfVariableDependencies, void *, uint32_t, size_t *);
PS_CALL(GetVariableDependencies, void *, uint32_t, size_t *, uint32_t *, size_t *,
        fmi3DependencyKind *, size_t);
PS_ON_VARIABLES(GetDirectionalDerivative, const uint32_t *, size_t, const double *, size_t,
                double *, size_t);
PS_ON_VARIABLES(GetAdjointDerivative, const uint32_t *, size_t, const double *, size_t, double *,
                size_t);

PS_ON_VARIABLES(GetClock, bool *);
PS_ON_VARIABLES(SetClock, const bool *);
PS_ON_VARIABLES(GetIntervalDecimal, double *, fmi3IntervalQualifier *);
PS_ON_VARIABLES(GetIntervalFraction, uint64_t *, uint64_t *, fmi3IntervalQualifier *);
PS_ON_VARIABLES(GetShiftDecimal, double *);
PS_ON_VARIABLES(GetShiftFraction, uint64_t *, uint64_t *);
PS_ON_VARIABLES(SetIntervalDecimal, const double *);
PS_ON_VARIABLES(SetIntervalFraction, const uint64_t *, const uint64_t *);
PS_ON_VARIABLES(SetShiftDecimal, const double *);
PS_ON_VARIABLES(SetShiftFraction, const uint64_t *, const uint64_t *);
PS_CALL(ActivateModelPartition, void *, uint32_t, double);

PS_CALL(EnterContinuousTimeMode, void *);
PS_CALL(CompletedIntegratorStep, void *, bool, bool *, bool *);
PS_CALL(SetTime, void *, double);
PS_CALL(SetContinuousStates, void *, const double *, size_t);
PS_CALL(GetContinuousStateDerivatives, void *, double *, size_t);
PS_CALL(GetEventIndicators, void *, double *, size_t);
PS_CALL(GetContinuousStates, void *, double *, size_t);
PS_CALL(GetNominalsOfContinuousStates, void *, double *, size_t);
PS_CALL(GetNumberOfEventIndicators, void *, size_t *);
PS_CALL(GetNumberOfContinuousStates, void *, size_t *);

PS_CALL(EnterStepMode, void *);
PS_ON_VARIABLES(GetOutputDerivatives, const int32_t *, double *, size_t);
PS_CALL(DoStep, void *, double, double, bool, bool *, bool *, bool *, double *);

#undef PS_INSTANTIATE
#undef PS_ACCESS
#undef PS_ON_VARIABLES
#undef PS_CALL
#undef PS_FUNCTION

#ifdef __cplusplus
}
#endif
#endif
