/* The hand-written C loops that Portsplit is measured beside. Each returns a value of its result,
 * which the benchmark compares with Portsplit's. */
#include <dlfcn.h>
#include <stdlib.h>

#include "../../src/main/c/runtime/fmi2.h"

/* Midpoint steps of n equal masses between two walls, which are q[0] and q[n + 1]: one factoring,
 * then a scalar sweep each way per step. Each sweep waits for one multiply-add per mass. */
EXPORTED double chain_loop(int n, double m, double k, double r, double *restrict q, double h,
                           int steps, int watched) {
  size_t size = (size_t)n + 2;
  double *restrict p = calloc(size, sizeof *p), *restrict scaled = calloc(size, sizeof *p);
  double *restrict inverse = calloc(size, sizeof *p), *restrict share = calloc(size, sizeof *p);
  double link = h * h / 4 * k;
  for (int i = 1; i <= n; i++) {
    inverse[i] = 1 / (m + h / 2 * r + link * (2 - share[i - 1]));
    share[i] = link * inverse[i];
  }
  for (int step = 0; step < steps; step++) {
    double right = 0, v = 0;
    for (int i = 1; i <= n; i++) {
      right = (p[i] + h / 2 * k * (q[i - 1] + q[i + 1] - 2 * q[i])) + share[i - 1] * right;
      scaled[i] = inverse[i] * right;
    }
    for (int i = n; i >= 1; i--) {
      v = scaled[i] + share[i] * v;
      p[i] = 2 * m * v - p[i];
      q[i] += h * v;
    }
  }
  double velocity = p[watched] / m;
  free(p), free(scaled), free(inverse), free(share);
  return velocity;
}

enum { ADVANCES = 100000001, Y = 600000000, IMPULSE = 700000000, M = 1000000000 };

typedef struct {
  void *library;
  fmi2Component instance;
  fmi2Status (*set)(fmi2Component, const unsigned *, size_t, const double *);
  fmi2Status (*get)(fmi2Component, const unsigned *, size_t, double *);
  fmi2Status (*step)(fmi2Component, double, double, fmi2Boolean);
  size_t ports;
  unsigned sets[4], gets[3];
  double in[4], y[3], m;
} Chain;

/* Opens an unpacked chain FMU that is coupled at `port`. */
EXPORTED Chain *open_chain(const char *binary, const char *guid, const char *resources, int ports,
                           int port) {
  static const fmi2CallbackFunctions callbacks;
  Chain *c = calloc(1, sizeof *c);
  c->library = dlopen(binary, RTLD_NOW);
  c->set = dlsym(c->library, "fmi2SetReal");
  c->get = dlsym(c->library, "fmi2GetReal");
  c->step = dlsym(c->library, "fmi2DoStep");
  fmi2Component (*instantiate)(fmi2String, fmi2Type, fmi2String, fmi2String, const void *, int,
                               int) = dlsym(c->library, "fmi2Instantiate");
  fmi2Status (*enter)(fmi2Component) = dlsym(c->library, "fmi2EnterInitializationMode");
  fmi2Status (*leave)(fmi2Component) = dlsym(c->library, "fmi2ExitInitializationMode");
  c->instance = instantiate("chain", fmi2CoSimulation, guid, resources, &callbacks, 0, 0);
  enter(c->instance);
  leave(c->instance);
  c->ports = (size_t)ports;
  for (int i = 0; i < ports; i++) {
    c->sets[i] = IMPULSE + (unsigned)i;
    c->gets[i] = Y + (unsigned)i;
  }
  c->sets[ports] = ADVANCES;
  c->get(c->instance, &(unsigned){M + (unsigned)(port * ports + port)}, 1, &c->m);
  return c;
}

EXPORTED void close_chain(Chain *c) {
  void (*release)(fmi2Component) = dlsym(c->library, "fmi2FreeInstance");
  release(c->instance);
  dlclose(c->library);
  free(c);
}

static void advance(Chain *c, double time, double span, int count) {
  c->in[c->ports] = count;
  c->set(c->instance, c->sets, c->ports + 1, c->in);
  c->step(c->instance, time, count * span, 1);
  c->get(c->instance, c->gets, c->ports, c->y);
}

/* Strang splitting of left.spring and right.head, by the FMI calls that Portsplit's master makes.
 */
EXPORTED double strang_loop(Chain *left, Chain *right, double h, int steps) {
  double za = h / 2 * left->m, zb = h / 2 * right->m, scale = h / (1 + za * zb);
  advance(left, 0, h / 2, 1);
  advance(right, 0, h / 2, 1);
  for (int i = 0; i < steps; i++) {
    double ya = left->y[2], yb = right->y[0];
    left->in[2] = -scale * (yb + zb * ya);
    right->in[0] = scale * (ya - za * yb);
    advance(left, i * h + h / 2, h / 2, i + 1 < steps ? 2 : 1);
    advance(right, i * h + h / 2, h / 2, i + 1 < steps ? 2 : 1);
  }
  return right->y[0];
}
