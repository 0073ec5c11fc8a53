/* Lets each guest keep its own working folder and locale. The host stands in for the functions that
 * change them, so that guests which never do so cost nothing. */
#include <locale.h>

static int first_folder;
static int folder_changed, locale_changed; /* since the resident guest was entered */
static char *(*c_setlocale)(int, const char *);

INTERPOSED int chdir(const char *path) {
  folder_changed = 1;
  return (int)syscall(SYS_chdir, path);
}

INTERPOSED int fchdir(int folder) {
  folder_changed = 1;
  return (int)syscall(SYS_fchdir, folder);
}

INTERPOSED char *setlocale(int category, const char *locale) {
  if (!c_setlocale) *(void **)&c_setlocale = dlsym(RTLD_NEXT, "setlocale");
  if (locale) locale_changed = 1;
  return c_setlocale(category, locale);
}

static void remember_surroundings(void) { first_folder = open(".", O_PATH | O_CLOEXEC); }

static void leave(Guest *guest) {
  if (folder_changed) {
    if (guest->folder > 0) close(guest->folder);
    guest->folder = open(".", O_PATH | O_CLOEXEC);
  }
  if (locale_changed) {
    const char *name = setlocale(LC_ALL, NULL);
    free(guest->locale);
    guest->locale = strcmp(name, "C") ? strdup(name) : NULL;
  }
}

static void enter(Guest *guest) {
  if (resident && resident != guest) {
    leave(resident);
    if (resident->folder || guest->folder) {
      syscall(SYS_fchdir, guest->folder ? guest->folder : first_folder);
    }
    if (resident->locale || guest->locale) setlocale(LC_ALL, guest->locale ? guest->locale : "C");
    folder_changed = locale_changed = 0;
  }
  resident = guest;
}
