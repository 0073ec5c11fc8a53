/* The loggers that FMUs are given. They leave messages on the board, which the master reads after
 * the calls. */
#include <stdarg.h>
#include <stdio.h>

#include "board.h"

enum { OK, WARNING };

/* One more than portsplit.fmi.host.FmuLog shows. The rest would only push errors off the board. */
enum { MOST_WARNINGS = 21 };

/* The guest that this thread is calling. Some FMUs log with no environment, or a wrong one. */
static __thread Guest *called;

/* In a host, the guest that was called last. */
static Guest *resident;

/* The logger of FMI 2. */
static void log_formatted(Guest *environment, const char *instance, int status,
                          const char *category, const char *format, ...) {
  (void)instance, (void)category;
  if (status == OK) return; /* call traces, which nobody asked to see */
  Guest *guest = called;
  if (!guest) guest = environment && environment->self == environment ? environment : resident;
  if (!guest || (status == WARNING &&
                 __atomic_add_fetch(&guest->warnings, 1, __ATOMIC_RELAXED) > MOST_WARNINGS)) {
    return;
  }
  uint32_t number = __atomic_add_fetch(&guest->board->logged, 1, __ATOMIC_RELAXED);
  Message *message = &guest->board->messages[number % MESSAGES];
  va_list arguments;
  va_start(arguments, format);
  message->text[0] = 0;
  if (format) vsnprintf(message->text, sizeof message->text, format, arguments);
  va_end(arguments);
  message->guest = guest;
  message->status = status;
  __atomic_store_n(&message->number, number, __ATOMIC_RELEASE);
}

/* The logger of FMI 3. */
static void log_plain(Guest *environment, int status, const char *category, const char *text) {
  log_formatted(environment, NULL, status, category, "%s", text ? text : "");
}
