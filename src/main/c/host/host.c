/* The program in which FMUs from files run, on Linux. Its argument is the file of the board.
 *
 * It is two processes. The worker makes the calls. The keeper runs no foreign code: it takes what
 * the worker prints, tells the master how the worker ended, and ends the worker when its own
 * standard input closes, as that does however the master ends. */
#define _GNU_SOURCE

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>

#include "../bridge/calls.c"
#include "../bridge/turns.c"

static Board *board;

#define INTERPOSED __attribute__((visibility("default")))

#include "offspring.c"
#include "snapshot.c"
#include "surroundings.c"

/* The file grows within this, so addresses in it last. portsplit.fmi.host.HostProcess has it too. */
#define MOST_BYTES ((size_t)1 << 31)

static void quit(void) { exit(0); }

/* The values come from the master's core, all at once instead of one after the other. */
static int32_t run_with_prefetch(void) {
  int32_t count = board->count;
  for (int32_t i = 0; i < count; i++) {
    if (board->queue[i]->values) __builtin_prefetch(board->queue[i]->values, 1);
  }
  return run_queue(board, count);
}

static void serve(void) {
  prepare(board);
  board->services[SAVE_PROCESS] = (Function)save_process;
  board->services[RESTORE_PROCESS] = (Function)restore_process;
  board->services[QUIT] = quit;
  for (int32_t stopped = NOWHERE;; stopped = run_with_prefetch()) {
    /* Read afresh: a restored process answers a later request than the one that it saw. */
    uint32_t turn = turn_of(&board->master);
    board->stopped = stopped;
    hand_over(&board->host, &board->master, turn);
    while (turn_of(&board->master) == turn) {
      await_turn(&board->host, &board->master, turn, board->spin_nanoseconds, NULL);
    }
  }
}

/* The worker begins as a C program does, in a process group of its own. */
static void work(int output, int lifeline) {
  sigset_t none;
  setpgid(0, 0);
  board->root = getpid();
  /* Should the keeper be killed, its end of this pipe closes, and the kernel kills the group. */
  fcntl(lifeline, F_SETOWN, -getpid());
  fcntl(lifeline, F_SETSIG, SIGKILL);
  fcntl(lifeline, F_SETFL, O_ASYNC);
  int nothing = open("/dev/null", O_RDONLY);
  dup2(nothing, STDIN_FILENO);
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
  close(nothing);
  close(output);
  setvbuf(stdout, NULL, _IONBF, 0); /* a crash must not take the last words with it */
  for (int number = 1; number < NSIG; number++) signal(number, SIG_DFL);
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  watch_threads();
  remember_surroundings();
  serve();
}

/* Returns the number of bytes; 0 at the end of the stream, and -1 if none wait. */
static ssize_t take_output(int from) {
  static char bytes[1 << 16];
  ssize_t count = read(from, bytes, sizeof bytes);
  for (ssize_t i = count > OUTPUT_BYTES ? count - OUTPUT_BYTES : 0; i < count; i++) {
    board->output[(board->printed + (size_t)i) % OUTPUT_BYTES] = bytes[i];
  }
  if (count > 0) board->printed += (size_t)count;
  return count;
}

/* Collects the processes that have ended. Returns whether the worker is among them. */
static int worker_ended(int signals) {
  struct signalfd_siginfo taken;
  int status;
  if (read(signals, &taken, sizeof taken) < 0) return 0;
  for (pid_t child; (child = waitpid(-1, &status, WNOHANG)) > 0;) {
    if (child == board->root) {
      if (!board->ending) board->ending = status;
      return 1;
    }
  }
  return 0;
}

static void keep(pid_t group, int output, int signals) {
  struct pollfd watched[] = {{STDIN_FILENO, POLLIN, 0}, {output, POLLIN, 0}, {signals, POLLIN, 0}};
  fcntl(output, F_SETFL, O_NONBLOCK);
  while (!watched[0].revents && !(watched[2].revents && worker_ended(signals))) {
    if (watched[1].revents && take_output(output) == 0) watched[1].fd = -1;
    poll(watched, 3, -1);
  }
  kill(-group, SIGKILL);
  while (waitpid(-group, NULL, 0) > 0) continue;
  take_output(output);
  hand_over(&board->host, &board->master, LAST_TURN);
}

#ifdef __GLIBC__
/* The linker sends the start-up code here, so that it too asks for the first version. */
__asm__(".symver first_start, __libc_start_main@" FIRST_GLIBC);
int first_start(Word, Word, Word, Word, Word, Word, Word);
int __wrap___libc_start_main(Word a, Word b, Word c, Word d, Word e, Word f, Word g) {
  return first_start(a, b, c, d, e, f, g);
}
#endif

int main(int count, char **arguments) {
  int output[2], lifeline[2];
  sigset_t all, children;
  int file = count == 2 ? open(arguments[1], O_RDWR) : -1;
  board = mmap(NULL, MOST_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (board == MAP_FAILED || pipe(output) || pipe2(lifeline, O_CLOEXEC)) return 1;
  close(file);
  madvise(board, MOST_BYTES, MADV_DONTDUMP);
  setsid(); /* Ctrl-C is for the master, which then has its rows to save */
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  signal(SIGCHLD, SIG_DFL);
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, NULL);
  pid_t worker = plain_fork();
  if (worker == 0) {
    close(output[0]);
    close(lifeline[1]);
    work(output[1], lifeline[0]);
  } else if (worker < 0) {
    return 1;
  }
  setpgid(worker, worker);
  close(output[1]);
  sigemptyset(&children);
  sigaddset(&children, SIGCHLD);
  keep(worker, output[0], signalfd(-1, &children, 0));
  return 0;
}
