/* An FMI 1.0 slave: x' = gain * gear * u while it is on, with its state in globals. It fails from
 * the time `until`, and if it is read or stepped before it is initialised. */
#include <stddef.h>
#include <string.h>

enum { U, X, GAIN, UNTIL, OK = 0, ERROR = 3 };

static double reals[] = {0, 0, 1, 1e9};
static int gear = 1, initialised;
static char on = 1, label[16];

void *old_fmiInstantiateSlave(void) { return reals; }
int old_fmiInitializeSlave(void) { return initialised++ ? ERROR : OK; }
int old_fmiTerminateSlave(void) { return OK; }
void old_fmiFreeSlaveInstance(void) {}

#ifndef NO_STEP
int old_fmiDoStep(void *c, double time, double span) {
  reals[X] += on ? span * reals[GAIN] * gear * reals[U] * (strcmp(label, "back") ? 1 : -1) : 0;
  return initialised && time < reals[UNTIL] ? OK : ERROR;
}
#endif

#define ACCESS(Type, type, place)                                          \
  int old_fmiGet##Type(void *c, const unsigned *r, size_t n, type *v) {    \
    while (n--) v[n] = place;                                              \
    return initialised ? OK : ERROR;                                       \
  }                                                                        \
  int old_fmiSet##Type(void *c, const unsigned *r, size_t n, type *v) {    \
    while (n--) place = v[n];                                              \
    return OK;                                                             \
  }

ACCESS(Real, double, reals[r[n]])
ACCESS(Integer, int, gear)
ACCESS(Boolean, char, on)

int old_fmiGetString(void *c, const unsigned *r, size_t n, const char **v) {
  *v = label;
  return OK;
}

int old_fmiSetString(void *c, const unsigned *r, size_t n, const char **v) {
  strncpy(label, *v, sizeof label - 1);
  return OK;
}
