package portsplit.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.stream.Stream;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.model.Place;

/** What can go wrong with a file of any format, in the user's words. */
public final class DataFile {
  private static final int QUOTED_LENGTH = 40;
  private static final int SNIFFED_BYTES = 1024;

  private DataFile() {}

  public interface Reading<T> {
    T read() throws IOException;
  }

  public static <T> T read(Path path, Reading<T> reading) {
    Place place = Place.of(path);
    Readings.use(path);
    try {
      return reading.read();
    } catch (NoSuchFileException e) {
      throw new InputException(place.says("no such file or folder" + nearest(path)), e);
    } catch (AccessDeniedException e) {
      throw new InputException(place.says("no permission to read it"), e);
    } catch (IOException e) {
      String reason = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
      throw new InputException(place.says("cannot be read: " + reason), e);
    } catch (OutOfMemoryError e) { // within the limits, but too much for this heap
      long heap = Runtime.getRuntime().maxMemory() >> 20;
      throw new InputException(
          place.says("needs more than the " + heap + " MiB of memory that Java has; raise -Xmx"),
          e);
    }
  }

  public static void requireAtMost(Path file, long bytes, long maxBytes) {
    if (bytes > maxBytes) {
      String limit =
          maxBytes < 1 << 20 ? maxBytes + " bytes" : Numbers.text(maxBytes / 0x1p20) + " MiB";
      throw Place.of(file).error("is larger than the limit of " + limit);
    }
  }

  /** The first bytes of a file, one to a character. Empty for a pipe, which is read only once. */
  public static String start(Path file) {
    return read(
        file,
        () -> {
          if (!Files.isRegularFile(file)) {
            return "";
          }
          try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(SNIFFED_BYTES), StandardCharsets.ISO_8859_1);
          }
        });
  }

  /** Reads several files at once. If several fail, the first one's error is raised. */
  public static <S, T> List<T> inParallel(List<S> sources, Function<S, T> reader) {
    List<CompletableFuture<T>> rest =
        sources.stream()
            .skip(1)
            .map(
                source ->
                    CompletableFuture.supplyAsync(Readings.elsewhere(() -> reader.apply(source))))
            .toList();
    List<T> results = new ArrayList<>(sources.stream().limit(1).map(reader).toList());
    try {
      rest.forEach(result -> results.add(result.join()));
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
    return results;
  }

  /** A name that a file uses twice becomes K(1) and K(2), so that neither is taken unasked. */
  public static List<String> distinct(List<String> names) {
    var total = new HashMap<String, Integer>();
    var seen = new HashMap<String, Integer>();
    names.forEach(name -> total.merge(name, 1, Integer::sum));
    var distinct = new ArrayList<String>();
    for (String name : names) {
      int count = seen.merge(name, 1, Integer::sum);
      distinct.add(total.getOrDefault(name, 1) == 1 ? name : name + "(" + count + ")");
    }
    return List.copyOf(distinct);
  }

  /** The sorted names in a folder. */
  public static List<String> names(Path folder) throws IOException {
    Readings.use(folder);
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(f -> f.getFileName().toString()).sorted().toList();
    }
  }

  /** Text from a file, made short and safe enough for a message. */
  public static String quote(String text) {
    String start = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
    return "'" + start.replaceAll("\\p{Cc}", " ") + "'";
  }

  private static String nearest(Path missing) {
    Path folder = missing.toAbsolutePath().getParent();
    try {
      List<String> names = folder == null ? List.of() : names(folder);
      String unknown = Names.unknown("file", String.valueOf(missing.getFileName()), names);
      int suggestion = unknown.lastIndexOf("; did you mean");
      return suggestion < 0 ? "" : unknown.substring(suggestion);
    } catch (IOException e) {
      return "";
    }
  }
}
