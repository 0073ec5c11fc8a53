/* Saves the state of an FMU that cannot do so itself. The worker stands still, and a fork of it
 * carries on. To go back, that fork ends, and the worker makes another. */
#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

/* portsplit.fmi.instance.Snapshot has these too. */
enum { HAS_THREADS = 2, CANNOT_FORK = 3 };

typedef struct {
  int file;
  off_t offset;
} Bookmark;

/* A fork shares its place in each open file, so an FMU that reads a table would lose its line. */
static Bookmark *bookmarks;
static size_t bookmark_count;

/* The process that stands still, or 0. */
static pid_t saved;

static int mark_files(void) {
  DIR *files = opendir("/proc/self/fd");
  if (!files) return 0;
  struct dirent *entry;
  bookmark_count = 0;
  while ((entry = readdir(files))) {
    int file = atoi(entry->d_name);
    off_t offset = entry->d_name[0] == '.' || file == dirfd(files) ? -1 : lseek(file, 0, SEEK_CUR);
    if (offset < 0) continue;
    Bookmark *more = realloc(bookmarks, (bookmark_count + 1) * sizeof *more);
    if (!more) break;
    bookmarks = more;
    bookmarks[bookmark_count++] = (Bookmark){file, offset};
  }
  closedir(files);
  return !entry;
}

/* The folder has two links, and one for each thread. The function stat would need a new glibc. */
static int has_threads(void) {
  struct stat tasks;
  return syscall(SYS_newfstatat, AT_FDCWD, "/proc/self/task", &tasks, 0) == 0 && tasks.st_nlink > 3;
}

/* Returns in a fork: at once, and again each time that one calls restore_process. */
static int save_process(void) {
  sigset_t all, usual;
  if (has_threads()) return HAS_THREADS;
  if (!mark_files()) return CANNOT_FORK;
  board->root = getpid();
  if (saved) kill(saved, SIGKILL);
  saved = getpid();
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, &usual);
  pid_t trial;
  while ((trial = plain_fork()) > 0) {
    int status = 0;
    while (waitpid(trial, &status, 0) < 0 && errno == EINTR) continue;
    if (!board->restoring) {
      board->ending = status;
      _exit(0);
    }
    board->restoring = 0;
    for (size_t i = 0; i < bookmark_count; i++) {
      lseek(bookmarks[i].file, bookmarks[i].offset, SEEK_SET);
    }
  }
  if (trial < 0) saved = 0;
  sigprocmask(SIG_SETMASK, &usual, NULL);
  return trial < 0 ? CANNOT_FORK : OK;
}

static void restore_process(void) {
  board->restoring = 1;
  _exit(0);
}
