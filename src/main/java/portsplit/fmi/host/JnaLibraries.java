package portsplit.fmi.host;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Loads shared libraries through JNA, as src/main/c/bridge/library.c does. Handles count from 1.
 */
final class JnaLibraries {
  /** RTLD_LAZY and RTLD_LOCAL. JNA's own flags would let one FMU see another's symbols. */
  private static final Map<String, ?> OPTIONS =
      Platform.isWindows() ? Map.of() : Map.of(Library.OPTION_OPEN_FLAGS, Platform.isMac() ? 5 : 1);

  private final List<NativeLibrary> loaded = new ArrayList<>();

  /** Returns a handle, or 0 with the reason in {@code error}. */
  long open(Pointer path, Pointer error, int room) {
    try {
      loaded.add(load(path.getString(0, SharedLibrary.NAMES.name())));
      return loaded.size();
    } catch (UnsatisfiedLinkError e) {
      // JNA's heading comes first, then the loader's reason, and then its other attempts.
      List<String> lines = String.valueOf(e.getMessage()).lines().toList();
      byte[] reason = lines.get(Math.min(1, lines.size() - 1)).getBytes(SharedLibrary.NAMES);
      error.write(0, reason, 0, Math.min(reason.length, room - 1));
      return 0;
    }
  }

  private static NativeLibrary load(String file) {
    try {
      return NativeLibrary.getInstance(file, OPTIONS);
    } catch (UnsatisfiedLinkError e) {
      if (!String.valueOf(e.getMessage()).contains("undefined symbol: _Z")) {
        throw e;
      }
      // Some FMUs count on their importer to have loaded the C++ library.
      NativeLibrary.getInstance("libstdc++.so.6");
      return NativeLibrary.getInstance(file, OPTIONS);
    }
  }

  /** The address of a function, or 0. */
  long find(long handle, String name) {
    try {
      return Pointer.nativeValue(loaded.get((int) handle - 1).getGlobalVariableAddress(name));
    } catch (UnsatisfiedLinkError e) {
      return 0;
    }
  }

  void close(long handle) {
    loaded.get((int) handle - 1).close();
  }
}
