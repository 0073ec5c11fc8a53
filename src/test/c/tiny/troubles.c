/* What portsplit.testing.TroubledFmu does, in the order of its Trouble. */
#include <fenv.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
  NONE,
  BAD_ACCESS,
  RECURSION,
  ABORT,
  KILL_GROUP,
  EXIT,
  SUDDEN_EXIT,
  HANG,
  SLOW,
  FOLDER,
  LOCALE,
  ROUNDING,
  LARGE_STACK,
  STREAMS,
  SIGNALS,
  DAEMON,
  FLOOD,
  THREAD
};

static int in_root(void) {
  char name[2];
  return getcwd(name, sizeof name) != NULL;
}

static int localised(void) { return strcmp(setlocale(LC_CTYPE, NULL), "C") != 0; }

static int rounds_up(void) {
  volatile double one = 1;
  return one + 1e-30 > 1;
}

static int descend(int kilobytes) {
  volatile char frame[1024] = {1};
  return kilobytes > 0 ? descend(kilobytes - 1) + frame[0] : 0;
}

static void *idle(void *unused) {
  for (;;) pause();
  return unused;
}

static void make_trouble(int trouble) {
  static int *volatile nowhere;
  pthread_t thread;
  if (trouble >= BAD_ACCESS && trouble <= HANG) printf("last words");
  if (trouble == BAD_ACCESS) *nowhere = 1;
  if (trouble == RECURSION) descend(1 << 20);
  if (trouble == ABORT) abort();
  if (trouble == KILL_GROUP && getpgrp() == getpid()) kill(0, SIGKILL);
  if (trouble == EXIT) exit(0);
  if (trouble == SUDDEN_EXIT) _exit(3);
  if (trouble == SLOW) usleep(100000);
  if (trouble == FOLDER && chdir("/")) abort();
  if (trouble == LOCALE) setlocale(LC_ALL, "C.UTF-8");
  if (trouble == ROUNDING) fesetround(FE_UPWARD);
  if (trouble == LARGE_STACK) descend(6 << 10);
  if (trouble == STREAMS && getchar() == EOF) {
    for (int file = 0; file < 256; file++) close(file);
  }
  if (trouble == SIGNALS || trouble == HANG) {
    for (int number = 1; number < 32; number++) signal(number, SIG_IGN);
  }
  if (trouble == HANG || (trouble == DAEMON && fork() == 0)) idle(NULL);
  for (int i = 0; trouble == FLOOD && i < 5000; i++) {
    fprintf(i % 2 ? stdout : stderr, "\033[31m line %d\n", i);
  }
  if (trouble == THREAD) pthread_create(&thread, NULL, idle, NULL);
}
