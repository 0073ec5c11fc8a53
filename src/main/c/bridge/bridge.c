/* The native methods of portsplit.fmi.host.Bridge. They need one function of JNI, and so no jni.h. */
#define _GNU_SOURCE

#include "../runtime/fmi2.h"
#include "calls.c"

#define METHOD(name) Java_portsplit_fmi_host_Bridge_##name

enum { GET_DIRECT_BUFFER_ADDRESS = 230 }; /* its index in JNI's table of functions */

/* The folder and the locale are the JVM's too, so they cannot be exchanged here. */
static void enter(Guest *guest) { (void)guest; }

EXPORTED void *METHOD(address)(Function **jni, void *type, void *buffer) {
  (void)type;
  return ((void *(*)(Function **, void *))(*jni)[GET_DIRECT_BUFFER_ADDRESS])(jni, buffer);
}

EXPORTED void METHOD(prepare)(void *jni, void *type, Board *board) {
  (void)jni, (void)type;
  prepare(board);
}

EXPORTED int32_t METHOD(run)(void *jni, void *type, Board *board, int32_t count) {
  (void)jni, (void)type;
  return run_queue(board, count);
}

#ifdef __linux__
#include "turns.c"

EXPORTED int32_t METHOD(await)(void *jni, void *type, Board *board) {
  static const struct timespec longest = {0, 20000000};
  (void)jni, (void)type;
  uint32_t asked = board->master.turn;
  await_turn(&board->master, &board->host, (asked - 1) & ~LAST_TURN, board->spin_nanoseconds,
             &longest);
  uint32_t answered = turn_of(&board->host);
  return answered == asked ? board->stopped : answered == LAST_TURN ? GONE : PENDING;
}

EXPORTED int32_t METHOD(ask)(void *jni, void *type, Board *board, int32_t count) {
  board->count = count;
  hand_over(&board->master, &board->host, (board->master.turn + 1) & ~LAST_TURN);
  return METHOD(await)(jni, type, board);
}
#endif
