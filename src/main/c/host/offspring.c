/* The processes and threads that FMUs start. */

/* A fork for the host's own use. */
static pid_t plain_fork(void) {
  static pid_t (*c_fork)(void);
  if (!c_fork) *(void **)&c_fork = dlsym(RTLD_NEXT, "fork");
  return c_fork();
}

/* An FMU's child may return from the call, as after a failed exec. It must not answer the master.
 */
INTERPOSED pid_t fork(void) {
  pid_t child = plain_fork();
  if (child == 0) stray = 1;
  return child;
}

static void note_thread(int number) {
  if (!stray && syscall(SYS_gettid) != getpid()) board->in_thread = 1;
  signal(number, SIG_DFL);
  raise(number);
}

/* A thread may crash during the call of another FMU, which is then not to blame. */
static void watch_threads(void) {
  static const int faults[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT};
  for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) signal(faults[i], note_thread);
}
