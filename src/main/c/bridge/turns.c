/* How the master and a host wait for each other, on Linux. An answer that comes while the other
 * side spins takes a hundredth of the time of one that must wake it. But a spin is in vain while
 * the other side has no core, so each vain one doubles the number of waits that sleep at once. */
#include <linux/futex.h>
#include <sched.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "board.h"

/* The host's turn once it has ended. No other turn has the top bit. */
#define LAST_TURN 0x80000000u

enum { MOST_SKIPS = 1023, LOOKS_PER_CLOCK = 64 };

static uint32_t turn_of(Side *side) { return __atomic_load_n(&side->turn, __ATOMIC_SEQ_CST); }

static int64_t nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * (int64_t)1000000000 + now.tv_nsec;
}

static void relax(void) {
#ifdef __x86_64__
  __builtin_ia32_pause();
#else
  __asm__ volatile("isb");
#endif
}

static void hand_over(Side *own, Side *other, uint32_t turn) {
  own->core = sched_getcpu();
  __atomic_store_n(&own->turn, turn, __ATOMIC_SEQ_CST);
  if (__atomic_load_n(&other->sleeps, __ATOMIC_SEQ_CST)) {
    syscall(SYS_futex, &own->turn, FUTEX_WAKE, 1, NULL, NULL, 0);
  }
}

static int spins_until_turn(Side *other, uint32_t seen, int32_t patience) {
  for (int64_t began = 0;;) {
    for (int i = 0; i < LOOKS_PER_CLOCK; i++) {
      if (turn_of(other) != seen) return 1;
      relax();
    }
    int64_t now = nanoseconds();
    if (!began) began = now;
    if (now - began >= patience) return 0;
  }
}

/* Waits until the other side's turn is not the one seen, but sleeps only once, and at most so long.
 */
static void await_turn(Side *own, Side *other, uint32_t seen, int32_t patience,
                       const struct timespec *longest) {
  if (own->skips) {
    own->skips--;
  } else if (patience > 0 && own->core != other->core) {
    if (spins_until_turn(other, seen, patience)) {
      if (own->penalty) own->penalty /= 2;
      return;
    }
    own->skips = own->penalty;
    if (own->penalty < MOST_SKIPS) own->penalty = 2 * own->penalty + 1;
  }
  __atomic_store_n(&own->sleeps, 1, __ATOMIC_SEQ_CST);
  if (turn_of(other) == seen) syscall(SYS_futex, &other->turn, FUTEX_WAIT, seen, longest, NULL, 0);
  __atomic_store_n(&own->sleeps, 0, __ATOMIC_RELAXED);
}
