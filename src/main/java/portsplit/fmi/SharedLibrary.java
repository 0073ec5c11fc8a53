package portsplit.fmi;

import com.sun.jna.Function;
import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import portsplit.model.InputException;
import portsplit.model.Place;

/** An FMU's shared library, loaded with its symbols kept to itself. */
public final class SharedLibrary implements AutoCloseable {
  private final Deque<NativeLibrary> loaded = new ArrayDeque<>();
  private final Map<String, Function> functions = new HashMap<>();
  private final NativeLibrary library;
  private final Place place;

  SharedLibrary(Path file, Place fmu) {
    place =
        new Place(
            fmu.text() + ": " + file.toFile().getParentFile().getName() + "/" + file.getFileName());
    try {
      library = loadWithNeighbours(file.toFile());
    } catch (UnsatisfiedLinkError e) {
      close();
      // JNA lists all the names that it tried; the loader's own reason comes first.
      String reason =
          String.valueOf(e.getMessage())
              .lines()
              .skip(1)
              .findFirst()
              .orElse("")
              .replace(file + ": ", "");
      throw place.error("cannot be loaded: " + reason);
    }
  }

  /** Replaces a copy by a hard link, which the loader knows for the same library. */
  public static void share(Path original, Path copy) {
    if (Platform.host() != Platform.WIN64) { // its loader goes by the path
      try {
        Path link = Files.createLink(copy.resolveSibling("link"), original);
        Files.move(link, copy, StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException | UnsupportedOperationException ignored) {
        // The copy works too.
      }
    }
  }

  /** The loader does not look beside a library for those that it needs, but takes loaded ones. */
  private NativeLibrary loadWithNeighbours(File file) {
    File[] found =
        file.getParentFile()
            .listFiles(f -> !f.equals(file) && f.getName().matches(".*\\.(so(\\..*)?|dylib|dll)"));
    List<File> neighbours = new ArrayList<>(found == null ? List.of() : Arrays.asList(found));
    while (true) {
      try {
        return load(file);
      } catch (UnsatisfiedLinkError e) {
        if (!neighbours.removeIf(this::loads)) {
          throw e;
        }
      }
    }
  }

  private boolean loads(File file) {
    try {
      load(file);
      return true;
    } catch (UnsatisfiedLinkError e) {
      return false;
    }
  }

  private NativeLibrary load(File file) {
    int flags =
        switch (Platform.host()) {
          case WIN64 -> 8; // LOAD_WITH_ALTERED_SEARCH_PATH
          case DARWIN64 -> 1 | 4; // RTLD_LAZY | RTLD_LOCAL
          case LINUX64, AARCH64_LINUX -> 1; // RTLD_LAZY
        };
    Map<String, Object> options =
        Map.of(Library.OPTION_OPEN_FLAGS, flags, Library.OPTION_STRING_ENCODING, "UTF-8");
    loaded.push(NativeLibrary.getInstance(file.getAbsolutePath(), options));
    return loaded.getFirst();
  }

  boolean has(String name) {
    try {
      function(name);
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  Function function(String name) {
    Function function = functions.get(name);
    if (function == null) {
      try {
        function = library.getFunction(name);
      } catch (UnsatisfiedLinkError e) {
        throw place.error("has no function " + name);
      }
      functions.put(name, function);
    }
    return function;
  }

  @Override
  public void close() {
    while (!loaded.isEmpty()) {
      loaded.pop().close();
    }
  }
}
