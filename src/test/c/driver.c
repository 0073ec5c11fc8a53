/* Tests the FMU runtime as a library, on any platform and under any sanitizer. RuntimeIT runs it:
 *
 *     driver LIBRARY LOCALE MODEL.bin...
 *
 * For each model it makes every check, and prints the bits of energy, supplied, dissipated and the
 * first y after 20 steps of 0.05 s. An ordinary FMU has 1 on its first input. A self-coupling one
 * has its mirror image as the neighbour on its second port, and order 8 if "moments" is in its
 * name. */
#define _POSIX_C_SOURCE 200809L

#include <locale.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fmi2.h"
#include "platform.c"
#include "host.c"

/* Value references, as docs/reference/binary-formats.md lists them. */
enum { GROUP = 100000000, ENERGY = 0, HORIZON = GROUP, STATE = 3 * GROUP, RATE = 4 * GROUP };
enum { U = 5 * GROUP, Y = 6 * GROUP, IMPULSE = 7 * GROUP, MEAN = 8 * GROUP, A = 9 * GROUP };
enum { M = 10 * GROUP, Z = 11 * GROUP, AHEAD = 12 * GROUP, CLOCK = 13 * GROUP };
enum { FROM_AHEAD = 14 * GROUP, FROM_CLOCK = 15 * GROUP };
enum { MOMENTS = 17 * GROUP, GAUSS_STEPS, REHEARSE, STEP_ERROR = MOMENTS + 5 };
enum { U_MOMENT = 18 * GROUP, A_MOMENT = 19 * GROUP, ZU = 20 * GROUP, WU = 21 * GROUP };

#define STEP 0.05
#define FOLDER "a b%20%s{\xc3\xbc}"
#define ENCODED_FOLDER "a%20b%2520%25s%7B%C3%BC%7D"

static struct {
  unsigned char *bytes;
  size_t size, states;
  unsigned ports, moments; /* the latter of a self-coupling FMU */
  char guid[39], here[500], uri[600];
  bool self_coupling;
  double result[4];
} model;

static void write_resource(size_t size) {
  FILE *file = create_file(FOLDER "/model.bin");
  CHECK(file && fwrite(model.bytes, 1, size, file) == size && fclose(file) == 0);
}

static void begin(Unit *unit, fmi2Type type) {
  check(instantiate(unit, type, model.guid, model.uri), "instantiate", __FILE__, __LINE__,
        unit->log);
}

static void take_steps(Unit *unit, int from, int to, double *result) {
  for (int i = from; i < to; i++) {
    if (model.self_coupling) {
      for (unsigned k = 0; k == 0 || k < model.moments; k++)
        OK(unit, set(unit, FROM_AHEAD + k, get(unit, AHEAD + k * model.ports + 1)));
      OK(unit, set(unit, FROM_CLOCK, get(unit, CLOCK)));
    } else {
      OK(unit, set(unit, U, 1));
    }
    OK(unit, fmi.DoStep(unit->c, i * STEP, STEP, 1));
  }
  for (unsigned i = 0; i < 4; i++) result[i] = get(unit, i < 3 ? ENERGY + i : Y);
}

static void finish_as_usual(Unit *unit, int from) {
  double result[4];
  take_steps(unit, from, 20, result);
  CHECK(memcmp(result, model.result, sizeof result) == 0);
}

static void test_resource_locations(void) {
  const char *forms[][2] = {{"file:", ENCODED_FOLDER},
                            {"file://", ENCODED_FOLDER},
                            {"file://", ENCODED_FOLDER "/"},
                            {"file://localhost", ENCODED_FOLDER},
                            {"file://", FOLDER},
                            {"", FOLDER}};
  Unit unit;
  char uri[600];
  for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
    snprintf(uri, sizeof uri, "%s%s/%s", forms[i][0], model.here, forms[i][1]);
    check(instantiate(&unit, fmi2CoSimulation, model.guid, uri), uri, __FILE__, __LINE__, unit.log);
    fmi.FreeInstance(unit.c);
  }
  CHECK(!instantiate(&unit, fmi2CoSimulation, model.guid, "file:///missing%s%n"));
  SAYS(&unit, "cannot be read; the resource location is file:///missing%s%n");
  CHECK(!instantiate(&unit, fmi2CoSimulation, model.guid, NULL));
  CHECK(!instantiate(&unit, fmi2CoSimulation, "{wrong}", model.uri));
  SAYS(&unit, model.guid);
  SAYS(&unit, "but got {wrong}");
  CHECK(!fmi.Instantiate("unit", fmi2CoSimulation, NULL, model.uri, NULL, 0, 0));
}

/* The places at which bytes are damaged: 0, 1, 3, 7, ..., and the last. */
static size_t next_place(size_t at, size_t size) {
  return at + 1 < size && 2 * at + 1 >= size ? size - 1 : 2 * at + 1;
}

static void test_damaged_resource(void) {
  Unit unit;
  for (size_t at = 0; at < model.size; at = next_place(at, model.size)) {
    for (int cut = 0; cut < 2; cut++) {
      model.bytes[at] ^= 1;
      write_resource(cut ? at : model.size);
      model.bytes[at] ^= 1;
      CHECK(!instantiate(&unit, fmi2CoSimulation, model.guid, model.uri));
      SAYS(&unit, "model.bin is damaged");
    }
  }
  write_resource(model.size);
}

static void test_calls_out_of_order(Unit *unit) {
  void *c = unit->c;
  double value;
  OK(unit, fmi.Reset(c));
  REFUSED(unit, fmi.DoStep(c, 0, STEP, 1), "state stepComplete, but the state is instantiated");
  REFUSED(unit, fmi.EnterInitializationMode(c), "but the state is error");
  OK(unit, fmi.Reset(c));
  REFUSED(unit, fmi.ExitInitializationMode(c), "expected the state Initialization Mode");
  restart(unit);
  REFUSED(unit, fmi.SetupExperiment(c, 0, 0, 0, 0, 0), "expected the state instantiated");
  restart(unit);
  REFUSED(unit, fmi.SetTime(c, 1), "not allowed for Co-Simulation");
  REFUSED(unit, fmi.EnterEventMode(c), "not allowed for Co-Simulation");
  REFUSED(unit, fmi.CancelStep(c), "no step is in progress");
  restart(unit);
  REFUSED(unit, fmi.DoStep(c, 0.25, STEP, 1), "begin at t = 0, but it begins at 0.25");
  restart(unit);
  REFUSED(unit, fmi.DoStep(c, 0, 0, 1), "greater than 0");
  restart(unit);
  REFUSED(unit, fmi.DoStep(c, 0, NAN, 1), "greater than 0");
  restart(unit);
  finish_as_usual(unit, 0);
  REFUSED(unit, fmi.DoStep(c, 1, STEP, 1), "ends at t = 1.05, past the stop time 1");
  restart(unit);
  finish_as_usual(unit, 0);
  OK(unit, fmi.Terminate(c));
  OK(unit, fmi.GetRealStatus(c, fmi2LastSuccessfulTime, &value));
  CHECK(fabs(value - 1) < 1e-15 && get(unit, Y) == model.result[3]);
  CHECK(fmi.GetRealStatus(c, fmi2DoStepStatus, &value) == fmi2Discard);
  REFUSED(unit, fmi.DoStep(c, 1, STEP, 1), "but the state is terminated");
  CHECK(fmi.DoStep(NULL, 0, STEP, 1) == fmi2Error);
  fmi.FreeInstance(NULL);
}

static void test_value_references(Unit *unit) {
  const fmi2ValueReference wrong[] = {3,
                                      STATE + (unsigned)model.states,
                                      Y + 256,
                                      16u * GROUP + (unsigned)model.states,
                                      17u * GROUP + 6,
                                      22u * GROUP,
                                      ~0u};
  const fmi2ValueReference substeps = 0;
  double value;
  int whole = 0;
  for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
    restart(unit);
    REFUSED(unit, set(unit, wrong[i], 1), "no Real variable has the value reference");
    REFUSED(unit, fmi.GetReal(unit->c, &wrong[i], 1, &value), "no Real variable");
    REFUSED(unit, fmi.GetInteger(unit->c, &wrong[i], 1, &whole), "no Integer variable");
    REFUSED(unit, fmi.GetBoolean(unit->c, &wrong[i], 1, &whole), "no variable of this type");
  }
  REFUSED(unit, fmi.GetReal(unit->c, NULL, 1, &value), "NULL");
  OK(unit, fmi.Reset(unit->c));
  OK(unit, fmi.GetString(unit->c, NULL, 0, NULL));
  REFUSED(unit, fmi.SetInteger(unit->c, &substeps, 1, &whole), "substeps must be from 1");
  OK(unit, fmi.Reset(unit->c));
  REFUSED(unit, set(unit, STATE, INFINITY), "expected a finite value");
}

static void test_log_categories(Unit *unit) {
  const fmi2String calls = "logCalls", unknown = "logNothing";
  OK(unit, fmi.SetDebugLogging(unit->c, 1, 1, &calls));
  OK(unit, fmi.Reset(unit->c));
  SAYS(unit, "logCalls fmi2Reset");
  OK(unit, fmi.SetDebugLogging(unit->c, 0, 0, NULL));
  *unit->log = 0;
  restart(unit);
  CHECK(*unit->log == 0);
  REFUSED(unit, fmi.SetDebugLogging(unit->c, 1, 1, &unknown), "but got logNothing");
}

static void test_saved_states(Unit *unit) {
  void *c = unit->c, *state = NULL, *copy = NULL;
  double ignored[4];
  size_t size;
  restart(unit);
  OK(unit, fmi.GetFMUstate(c, &state));
  take_steps(unit, 0, 7, ignored);
  OK(unit, fmi.GetFMUstate(c, &state)); /* reuses the memory */
  finish_as_usual(unit, 7);
  OK(unit, fmi.SerializedFMUstateSize(c, state, &size));
  char *bytes = malloc(size);
  REFUSED(unit, fmi.SerializeFMUstate(c, state, bytes, size - 1), "expected room");
  OK(unit, fmi.SerializeFMUstate(c, state, bytes, size));
  for (size_t at = 0; at < size; at = next_place(at, size)) {
    char *cut = memcpy(malloc(at + !at), bytes, at); /* so that reading past it is caught */
    REFUSED(unit, fmi.DeSerializeFMUstate(c, cut, at, &copy), at < 8 ? "not a" : "cut off");
    free(cut);
    bytes[at] ^= 1;
    REFUSED(unit, fmi.DeSerializeFMUstate(c, bytes, size, &copy), " state");
    bytes[at] ^= 1;
  }
  bytes[8] = 4;
  REFUSED(unit, fmi.DeSerializeFMUstate(c, bytes, size, &copy),
          "version 1 to 3, but got version 4");
  bytes[8] = 3;
  CHECK(!copy);
  OK(unit, fmi.DeSerializeFMUstate(c, bytes, size, &copy));
  OK(unit, fmi.SetFMUstate(c, copy));
  finish_as_usual(unit, 7);
  OK(unit, fmi.FreeFMUstate(c, &state));
  OK(unit, fmi.FreeFMUstate(c, &copy));
  CHECK(!state && !copy);
  free(bytes);
}

static bool agree(double a, double b) { return fabs(a - b) <= 1e-12 * (1 + fabs(a)); }

static void test_port_contract(Unit *unit) {
  restart(unit);
  double y = get(unit, Y), energy = get(unit, ENERGY), m = get(unit, M);
  OK(unit, set(unit, IMPULSE, 2));
  OK(unit, set(unit, HORIZON, 0.3));
  OK(unit, fmi.DoStep(unit->c, 0, 0.1, 1));
  CHECK(agree(get(unit, ENERGY + 1), 2 * (y + m)));
  CHECK(agree(get(unit, ENERGY) + get(unit, ENERGY + 2), energy + 2 * (y + m)));
  double mean = get(unit, A) + 5 * get(unit, Z);
  OK(unit, set(unit, IMPULSE, 0));
  OK(unit, set(unit, U, 5));
  OK(unit, fmi.DoStep(unit->c, 0.1, 0.3, 1));
  CHECK(agree(get(unit, MEAN), mean));
}

/* From one horizon to the next, with more of those than an instance keeps. */
static void test_moments(Unit *unit, unsigned moments) {
  unsigned count = moments * model.ports;
  double time = 0;
  restart(unit);
  OK(unit, set(unit, MOMENTS, moments));
  for (int i = 0; i < (model.states < 100 ? 70 : 4); i++) {
    double span = i == 1 ? 0.4 : 0.4 / (i + 2) / (i + 1), work = 0, gain = 0;
    OK(unit, set(unit, HORIZON, span));
    OK(unit, set(unit, GAUSS_STEPS, i % 3));
    OK(unit, set(unit, REHEARSE, 1));
    for (unsigned j = 0; j < count; j++) OK(unit, set(unit, U_MOMENT + j, sin(i + j + 1)));
    OK(unit, fmi.DoStep(unit->c, time, 0x1p-52, 1));
    for (unsigned j = 0; j < count; j++) {
      work += span * get(unit, U_MOMENT + j) * (get(unit, A_MOMENT + j) + get(unit, ZU + j));
      gain += get(unit, U_MOMENT + j) * get(unit, WU + j);
    }
    CHECK(gain > 0 && (get(unit, STEP_ERROR) > 0) == (model.states > 200));
    double supplied = get(unit, ENERGY + 1), held = get(unit, ENERGY) + get(unit, ENERGY + 2);
    OK(unit, set(unit, REHEARSE, 0));
    OK(unit, fmi.DoStep(unit->c, time + 0x1p-52, span - 0x1p-52, 1));
    time += span;
    CHECK(agree(get(unit, ENERGY + 1), supplied + work));
    CHECK(agree(get(unit, ENERGY) + get(unit, ENERGY + 2), held + work));
  }
}

static void test_model_exchange(void) {
  Unit unit;
  size_t n = model.states + 2;
  double *x = calloc(n, sizeof *x), one = 1, slope;
  const fmi2ValueReference input = U, supply = RATE + (unsigned)model.states;
  fmi2EventInfo info;
  begin(&unit, fmi2ModelExchange);
  OK(&unit, fmi.SetTime(unit.c, 0)); /* early, as OpenModelica does */
  restart(&unit);
  OK(&unit, fmi.NewDiscreteStates(unit.c, &info));
  CHECK(!info.newDiscreteStatesNeeded && !info.terminateSimulation && !info.nextEventTimeDefined);
  OK(&unit, fmi.EnterContinuousTimeMode(unit.c));
  OK(&unit, fmi.GetNominalsOfContinuousStates(unit.c, x, n));
  OK(&unit, fmi.SetContinuousStates(unit.c, x, n));
  OK(&unit, set(&unit, U, 3));
  OK(&unit, fmi.GetDerivatives(unit.c, x, n));
  OK(&unit, fmi.GetDirectionalDerivative(unit.c, &supply, 1, &input, 1, &one, &slope));
  CHECK(slope != 0 && slope == get(&unit, Y) && x[n - 2] == 3 * slope);
  REFUSED(&unit, set(&unit, IMPULSE, 1), "needs Co-Simulation");
  REFUSED(&unit, fmi.GetContinuousStates(unit.c, x, n - 1), "continuous states, but got");
  REFUSED(&unit, fmi.DoStep(unit.c, 0, STEP, 1), "not allowed for Model Exchange");
  fmi.FreeInstance(unit.c);
  free(x);
}

static THREAD_RESULT run_often(void *unit) {
  begin(unit, fmi2CoSimulation);
  for (int i = 0; i < 20; i++) {
    restart(unit);
    finish_as_usual(unit, 0);
  }
  fmi.FreeInstance(((Unit *)unit)->c);
  return 0;
}

static void read_model(const char *path) {
  FILE *file = fopen(path, "rb");
  CHECK(file && fseek(file, 0, SEEK_END) == 0);
  model.bytes = malloc(model.size = (size_t)ftell(file));
  rewind(file);
  CHECK(fread(model.bytes, 1, model.size, file) == model.size && fclose(file) == 0);
  memcpy(model.guid, model.bytes + 12, 38);
  model.states = model.bytes[54] + 256u * model.bytes[55];
  model.ports = model.bytes[58];
  model.moments = strstr(path, "moments") ? 4 : 0;
  write_resource(model.size);
}

static void test_model(const char *path) {
  Unit unit, other;
  void *library = load(path);
  CHECK(strcmp(fmi.GetVersion(), "2.0") == 0 && strcmp(fmi.GetTypesPlatform(), "default") == 0);
  model.self_coupling = !instantiate(&unit, fmi2ModelExchange, model.guid, model.uri);
  if (model.self_coupling) SAYS(&unit, "Co-Simulation only");
  fmi.FreeInstance(unit.c);
  begin(&unit, fmi2CoSimulation);
  restart(&unit);
  take_steps(&unit, 0, 20, model.result);
  test_resource_locations();
  test_damaged_resource();
  test_calls_out_of_order(&unit);
  test_value_references(&unit);
  test_log_categories(&unit);
  test_saved_states(&unit);
  if (!model.self_coupling) test_port_contract(&unit), test_model_exchange();
  for (unsigned moments = 1; !model.self_coupling && moments <= 8; moments++)
    test_moments(&unit, moments);
  fmi.FreeInstance(unit.c);
  run_together(run_often, &unit, &other);
  close_library(library);
  for (int cycle = 0; cycle < 100; cycle++) {
    library = load(path);
    begin(&unit, fmi2CoSimulation);
    restart(&unit);
    finish_as_usual(&unit, 0);
    fmi.FreeInstance(unit.c);
    close_library(library);
  }
}

int main(int count, char **arguments) {
  CHECK(count > 3 && setlocale(LC_NUMERIC, arguments[2]));
  CHECK(*localeconv()->decimal_point == (strcmp(arguments[2], "C") == 0 ? '.' : ','));
  working_folder(model.here, sizeof model.here);
  snprintf(model.uri, sizeof model.uri, "file://%s/%s", model.here, ENCODED_FOLDER);
  make_folder(FOLDER);
  for (int i = 3; i < count; i++) {
    read_model(arguments[i]);
    test_model(arguments[1]);
    free(model.bytes);
    printf("result %s", arguments[i]);
    for (int k = 0; k < 4; k++) {
      unsigned long long bits;
      memcpy(&bits, &model.result[k], sizeof bits);
      printf(" %llx", bits);
    }
    printf("\n");
  }
  CHECK(remove_path(FOLDER "/model.bin") == 0 && remove_path(FOLDER) == 0);
  return 0;
}
