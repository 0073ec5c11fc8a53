package portsplit.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what was read from files, for as long as those files and their folders stay as they are. So
 * many runs of one system read it once, and an edit still shows in the next run.
 */
public final class Readings {
  /** A file system's clock may tick this slowly, so a younger file could change unnoticed. */
  private static final long SETTLED_MILLISECONDS = 2000;

  /** What no file's stamp equals later. */
  private static final List<Object> UNSETTLED = List.of("unsettled");

  /** The stamps of the files that the present reading has used. */
  private static final ThreadLocal<@Nullable Map<Path, List<Object>>> USED = new ThreadLocal<>();

  private record Kept(Object key, Map<Path, List<Object>> stamps, Object value) {}

  private final Map<String, Kept> kept = new HashMap<>();

  /**
   * What the reader gives, or gave last time for this name if nothing has changed.
   *
   * @param key all that the result depends on besides files
   */
  public <T> T get(String name, Object key, Class<T> type, Supplier<T> reader) {
    Kept last = kept.get(name);
    if (last != null
        && last.key.equals(key)
        && !last.stamps.containsValue(UNSETTLED)
        && last.stamps.entrySet().stream().allMatch(e -> stamp(e.getKey()).equals(e.getValue()))) {
      return type.cast(last.value);
    }
    kept.remove(name);
    Map<Path, List<Object>> stamps = new ConcurrentHashMap<>();
    T value = noting(stamps, reader);
    kept.put(name, new Kept(key, stamps, value));
    return value;
  }

  private static <T> T noting(@Nullable Map<Path, List<Object>> stamps, Supplier<T> reader) {
    Map<Path, List<Object>> outer = USED.get(); // a thread that waits for a part may do it itself
    USED.set(stamps);
    try {
      return reader.get();
    } finally {
      USED.set(outer);
    }
  }

  /** This part of the present reading, to be done on another thread. */
  static <T> Supplier<T> elsewhere(Supplier<T> reader) {
    Map<Path, List<Object>> stamps = USED.get();
    return () -> noting(stamps, reader);
  }

  /** Called before a file is read. Its folder counts too, since readers look beside a file. */
  static void use(Path file) {
    Map<Path, List<Object>> stamps = USED.get();
    if (stamps != null) {
      Path whole = file.toAbsolutePath();
      stamps.computeIfAbsent(whole, Readings::stamp);
      stamps.computeIfAbsent(whole.resolveSibling(""), Readings::stamp);
    }
  }

  private static List<Object> stamp(Path file) {
    try {
      var found = Files.readAttributes(file, BasicFileAttributes.class);
      long age = System.currentTimeMillis() - found.lastModifiedTime().toMillis();
      return found.isOther() || Math.abs(age) < SETTLED_MILLISECONDS
          ? UNSETTLED
          : Arrays.asList(found.size(), found.lastModifiedTime(), found.fileKey());
    } catch (IOException e) {
      return UNSETTLED;
    }
  }
}
