package portsplit.fmi.host;

import java.io.File;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.archive.Platform;
import portsplit.model.Place;

/** An FMU's shared library, loaded with its symbols kept to itself. */
public final class SharedLibrary {
  private static final int LONGEST_REASON = 1024;

  /** How the bridge wants a file's name. */
  static final Charset NAMES =
      Platform.host() == Platform.WIN64
          ? StandardCharsets.UTF_8
          : Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));

  private static long ownRuntime;

  private final long handle;
  private final Guest guest;
  private final Deque<Long> loaded = new ArrayDeque<>();
  private final Map<String, Long> functions = new HashMap<>();
  private final Place place;
  private String reason = "";

  SharedLibrary(Guest guest, Path file, Place fmu) {
    this.guest = guest;
    if (file.equals(Fmu.OWN_RUNTIME)) {
      place = fmu;
      handle = ownRuntime();
      return;
    }
    File binary = file.toFile().getAbsoluteFile();
    place =
        new Place(fmu.text() + ": " + binary.getParentFile().getName() + "/" + binary.getName());
    // The loader does not look beside a library for those that it needs, but takes loaded ones.
    List<File> neighbours = null;
    while (!loads(binary)) {
      String own = reason.replace(binary + ": ", "");
      neighbours = neighbours == null ? neighbours(binary) : neighbours;
      if (!neighbours.removeIf(this::loads)) {
        close();
        throw place.error("cannot be loaded: " + own);
      }
    }
    handle = loaded.getFirst();
  }

  /** It has no global state, and a thousand copies of it would not fit the processor's caches. */
  private long ownRuntime() {
    synchronized (SharedLibrary.class) {
      if (ownRuntime == 0) {
        Bridge.loadCopy(
            Platform.host().runtime(),
            copy -> {
              if (!loads(copy)) {
                throw new UnsatisfiedLinkError(reason);
              }
            });
        ownRuntime = loaded.pop();
      }
      return ownRuntime;
    }
  }

  private static List<File> neighbours(File file) {
    File[] found =
        file.getParentFile()
            .listFiles(f -> !f.equals(file) && f.getName().matches(".*\\.(so(\\..*)?|dylib|dll)"));
    return new ArrayList<>(found == null ? List.of() : Arrays.asList(found));
  }

  private boolean loads(File file) {
    byte[] error = new byte[LONGEST_REASON];
    byte[] path = (file.getPath() + '\0').getBytes(NAMES);
    long library = guest.invoke(BridgeFunction.OPEN_LIBRARY, path, error, error.length);
    if (library == 0) {
      reason = new String(error, NAMES).trim();
    } else {
      loaded.push(library);
    }
    return library != 0;
  }

  private long find(String name) {
    Long function = functions.get(name);
    if (function == null) {
      function = guest.invoke(BridgeFunction.FIND_FUNCTION, handle, name);
      functions.put(name, function);
    }
    return function;
  }

  public boolean has(String name) {
    return find(name) != 0;
  }

  /** The address of a function. Refuses an FMU that lacks it. */
  public long function(String name) {
    if (!has(name)) {
      throw place.error("has no function " + name);
    }
    return find(name);
  }

  void close() {
    while (!loaded.isEmpty()) {
      guest.invoke(BridgeFunction.CLOSE_LIBRARY, loaded.pop());
    }
  }
}
