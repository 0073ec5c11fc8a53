/* The memory through which the master has FMUs called, in its own process or in a host. It knows no
 * FMI version. portsplit.fmi.host.CallBoard has the same offsets. */
#ifndef PORTSPLIT_BOARD_H
#define PORTSPLIT_BOARD_H

#include <stddef.h>
#include <stdint.h>

enum { MOST_ARGUMENTS = 12, MOST_SEQUENCES = 64, MESSAGES = 32, OUTPUT_BYTES = 4096 };

/* Functions that the master calls or hands to FMUs, in the order of portsplit.fmi.host.BridgeFunction.
 */
enum {
  OPEN_LIBRARY,
  CLOSE_LIBRARY,
  FIND_FUNCTION,
  COPY_TEXT,
  COPY_BYTES,
  ALLOCATE,
  RELEASE,
  LOG_FORMATTED,
  LOG_PLAIN,
  SAVE_PROCESS,
  RESTORE_PROCESS,
  QUIT,
  SERVICES = 16
};

typedef void (*Function)(void);
typedef struct Board Board;

/* One loaded FMU. Its address is the environment that the FMU hands back with a message. */
typedef struct Guest {
  struct Guest *self;
  Board *board;
  uint64_t float_mode; /* as its last call left it; 0 before the first */
  uint32_t warnings;
  int32_t folder; /* in a host, its working folder and locale, once any guest has changed them */
  char *locale;
} Guest;

/* An argument is an integer or a pointer; if its bit in `reals` is set, the address of a double.
 * So a call never changes once it is written, and stays in both sides' caches. */
typedef struct {
  Function function;
  uint32_t count, reals;
  intptr_t arguments[];
} Call;

/* Calls on one guest, which follow this in memory. */
typedef struct {
  Guest *guest;
  void *values; /* what the master has just written, or null */
  int64_t count;
} Sequence;

typedef struct {
  Guest *guest;
  int32_t status;
  uint32_t number; /* counted from 1, and written last */
  char text[4080];
} Message;

/* The master or the host, which take turns. */
typedef struct {
  uint32_t turn; /* grows when this side has asked, or answered */
  uint32_t sleeps;
  int32_t core;
  uint16_t skips, penalty; /* waits that are not to spin, now and after the next vain spin */
} Side;

/* A position is 256 times the index of a sequence, plus that of a call in it. */
enum { NOWHERE = -1, PENDING = -2, GONE = -3 };

struct Board {
  /* What changes in every turn shares one cache line. */
  Side master, host;
  int32_t count, stopped; /* the sequences to run, and the position of the call that failed */
  int64_t result;         /* what the last call returned */
  uint32_t logged;
  int32_t spin_nanoseconds;
  int32_t guarded; /* whether guests may change the floating-point mode */
  char padding[4];
  uint64_t own_mode; /* the mode to put back; 0 until the first guarded call */
  char first_gap[56];

  volatile int32_t present; /* the position of the call that is being made */
  char second_gap[124];

  Board *self;
  int32_t ending, root; /* how the host ended, as wait gives it; and whose end that is */
  int32_t restoring;
  int32_t in_thread; /* whether the crash was in a thread that an FMU started */
  uint64_t printed;  /* bytes, of which `output` has the last */
  char third_gap[96];

  Function services[SERVICES];
  Sequence *queue[MOST_SEQUENCES];
  char output[OUTPUT_BYTES];
  Message messages[MESSAGES];
};

typedef char offsets_are_as_java_has_them[offsetof(Board, messages) == 5120 ? 1 : -1];

#endif
