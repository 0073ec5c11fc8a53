/* Loads a shared library with its symbols kept to itself. A failure leaves its reason in `error`.
 */
#include <stdio.h>
#include <string.h>

#include "board.h"

#ifdef _WIN32
#include <windows.h>

static void *open_library(const char *path, char *error, size_t room) {
  wchar_t wide[4096] = L"";
  MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, sizeof wide / sizeof *wide - 1);
  HMODULE library = LoadLibraryExW(wide, NULL, LOAD_WITH_ALTERED_SEARCH_PATH);
  if (!library && FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, NULL,
                                 GetLastError(), 0, wide, sizeof wide / sizeof *wide, NULL)) {
    WideCharToMultiByte(CP_UTF8, 0, wide, -1, error, (int)room - 1, NULL, NULL);
  }
  return library;
}

static void close_library(void *library) { FreeLibrary(library); }

static intptr_t find_function(void *library, const char *name) {
  return (intptr_t)GetProcAddress(library, name);
}
#else
#include <dlfcn.h>

#include "old_glibc.h"

static void *open_library(const char *path, char *error, size_t room) {
  /* Some FMUs count on their importer to have loaded the C++ library. Lazy binding would show a
   * missing function only by a crash at its first call. */
  void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (library) return library;
  if (strstr(dlerror(), "undefined symbol")) (void)dlopen("libstdc++.so.6", RTLD_LAZY | RTLD_GLOBAL);
  library = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
  if (!library) snprintf(error, room, "%s", dlerror());
  return library;
}

static void close_library(void *library) { dlclose(library); }

static intptr_t find_function(void *library, const char *name) {
  return (intptr_t)dlsym(library, name);
}
#endif
