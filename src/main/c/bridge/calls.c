/* Makes the calls on a board. The bridge and the host both include this. */
#include <stdlib.h>
#include <string.h>

#include "board.h"
#include "float_mode.c"
#include "library.c"
#include "log.c"

/* Gives a guest what else it has changed in its process. The includer defines it. */
static void enter(Guest *guest);

/* Whether this process is a fork that an FMU made. Only a host can tell. */
static int stray;

typedef intptr_t Word;

#define REAL(i) (*(const double *)a[i])

/* The caller clears the stack in every 64-bit convention, so spare arguments do no harm, and one
 * type serves all functions with doubles in the same places. portsplit.fmi.host.Call lists those. */
static Word make(const Call *call) {
  const Word *a = call->arguments;
  Function f = call->function;
  if (call->count <= 4 && call->reals == 0) {
    return ((Word(*)(Word, Word, Word, Word))f)(a[0], a[1], a[2], a[3]);
  } else if (call->count <= 4 && call->reals == 6) {
    return ((Word(*)(Word, double, double, Word))f)(a[0], REAL(1), REAL(2), a[3]);
  }
  switch (call->reals) {
    case 2:
      return ((Word(*)(Word, double))f)(a[0], REAL(1));
    case 6:
      return ((Word(*)(Word, double, double, Word, Word, Word, Word, Word))f)(
          a[0], REAL(1), REAL(2), a[3], a[4], a[5], a[6], a[7]);
    case 44:
      return ((Word(*)(Word, Word, double, double, Word, double))f)(a[0], a[1], REAL(2), REAL(3),
                                                                    a[4], REAL(5));
    default:
      return ((Word(*)(Word, Word, Word, Word, Word, Word, Word, Word, Word, Word, Word, Word))f)(
          a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11]);
  }
}

/* Runs the first sequences of the queue until a call returns neither OK nor a warning. Returns the
 * position of that call, or NOWHERE. */
static int32_t run_queue(Board *board, int32_t count) {
  if (board->guarded && !board->own_mode) board->own_mode = float_mode();
  uint64_t own_mode = board->own_mode;
  int32_t stopped = NOWHERE;
  Word result = 0;
  for (int32_t i = 0; i < count && stopped == NOWHERE; i++) {
    const Sequence *sequence = board->queue[i];
    const Call *call = (const Call *)(sequence + 1);
    Guest *guest = called = sequence->guest;
    enter(guest);
    if (own_mode && guest->float_mode && guest->float_mode != own_mode) {
      set_float_mode(guest->float_mode);
    }
    for (int32_t k = 0; k < sequence->count; k++) {
      board->present = i << 8 | k;
      result = make(call);
      if (stray) _Exit(EXIT_FAILURE);
      if ((uint32_t)result > WARNING) {
        stopped = i << 8 | k;
        break;
      }
      call = (const Call *)(call->arguments + call->count);
    }
    if (own_mode && (guest->float_mode = float_mode()) != own_mode) set_float_mode(own_mode);
  }
  called = NULL;
  board->present = NOWHERE;
  board->result = result;
  return stopped;
}

/* Copies as much as fits, and returns the whole length. */
static size_t copy_text(char *to, size_t room, const char *from) {
  size_t length = strlen(from);
  memcpy(to, from, length < room ? length : room);
  return length;
}

static void prepare(Board *board) {
  board->self = board;
  board->present = NOWHERE;
  board->services[OPEN_LIBRARY] = (Function)open_library;
  board->services[CLOSE_LIBRARY] = (Function)close_library;
  board->services[FIND_FUNCTION] = (Function)find_function;
  board->services[COPY_TEXT] = (Function)copy_text;
  board->services[COPY_BYTES] = (Function)memcpy;
  board->services[ALLOCATE] = (Function)calloc;
  board->services[RELEASE] = (Function)free;
  board->services[LOG_FORMATTED] = (Function)log_formatted;
  board->services[LOG_PLAIN] = (Function)log_plain;
}
