/* Libraries, files and threads, on POSIX and on Windows. Paths are UTF-8. */

#ifdef _WIN32
#include <direct.h>
#include <windows.h>

static void *open_library(const char *path) { return LoadLibraryA(path); }
static void close_library(void *library) { FreeLibrary(library); }
static void find_function(void *library, const char *name, void *function) {
  FARPROC found = GetProcAddress(library, name);
  memcpy(function, &found, sizeof found);
}

static const wchar_t *wide(const char *path) {
  static wchar_t text[MAX_PATH];
  MultiByteToWideChar(CP_UTF8, 0, path, -1, text, MAX_PATH);
  return text;
}
static void make_folder(const char *path) { _wmkdir(wide(path)); }
static FILE *create_file(const char *path) { return _wfopen(wide(path), L"wb"); }
static int remove_path(const char *path) { return _wremove(wide(path)) && _wrmdir(wide(path)); }

/* As the path of a URI: /C:/folder */
static void working_folder(char *path, int size) {
  *path = '/';
  _getcwd(path + 1, size - 1);
  for (char *slash; (slash = strchr(path, '\\')) != NULL;) *slash = '/';
}

#define THREAD_RESULT DWORD WINAPI
static void run_together(LPTHREAD_START_ROUTINE work, void *first, void *second) {
  HANDLE thread = CreateThread(NULL, 0, work, first, 0, NULL);
  work(second);
  WaitForSingleObject(thread, INFINITE);
  CloseHandle(thread);
}
#else
#include <dlfcn.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

static void *open_library(const char *path) { return dlopen(path, RTLD_NOW | RTLD_LOCAL); }
static void close_library(void *library) { dlclose(library); }
static void find_function(void *library, const char *name, void *function) {
  void *found = dlsym(library, name);
  memcpy(function, &found, sizeof found);
}

static void make_folder(const char *path) { mkdir(path, 0700); }
static FILE *create_file(const char *path) { return fopen(path, "wb"); }
static int remove_path(const char *path) { return remove(path); }

static void working_folder(char *path, int size) {
  if (!getcwd(path, (size_t)size)) abort();
}

#define THREAD_RESULT void *
static void run_together(void *(*work)(void *), void *first, void *second) {
  pthread_t thread;
  if (pthread_create(&thread, NULL, work, first) != 0) abort();
  work(second);
  pthread_join(thread, NULL);
}
#endif
