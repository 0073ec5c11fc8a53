package portsplit.study;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import portsplit.model.Failures;
import portsplit.model.RunException;

/**
 * The finished cases of a sweep by fingerprint, in the folder {@code cases}. Each process appends
 * to a file of its own, so shards need no lock. A line starts with its checksum, so that one torn
 * by a kill is passed over.
 */
final class CaseStore implements AutoCloseable {
  /** Raise the number whenever a line or a fingerprint changes its meaning. */
  private static final String HEADER = "portsplit sweep cases, format 1";

  private final Path file;
  private final Consumer<String> warn;
  private final Set<Path> refused = new HashSet<>();
  private final Map<String, CaseResult> outcomes = new ConcurrentHashMap<>();
  private @Nullable OutputStream out;

  CaseStore(Path folder, Consumer<String> warn) {
    this.warn = warn;
    file =
        folder
            .resolve("cases")
            .resolve(System.currentTimeMillis() + "-" + UUID.randomUUID() + ".tsv");
  }

  /** Takes in all the cases that are stored in a sweep's folder by now, oldest first. */
  void read(Path folder) {
    Path cases = folder.resolve("cases");
    if (Files.isDirectory(cases)) {
      try (Stream<Path> files = Files.list(cases)) {
        for (Path other : files.filter(f -> f.toString().endsWith(".tsv")).sorted().toList()) {
          readFile(other);
        }
      } catch (IOException e) {
        throw new RunException(cases + ": cannot read: " + Failures.reason(e), e);
      }
    }
  }

  private void readFile(Path other) throws IOException {
    try (var lines =
        new BufferedReader(
            new InputStreamReader(Files.newInputStream(other), StandardCharsets.UTF_8))) {
      String header = lines.readLine();
      if (HEADER.equals(header)) {
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          decode(line);
        }
      } else if (header != null && !HEADER.startsWith(header) && refused.add(other)) {
        warn.accept(other + " is not in this version's format, so its cases are not used");
      }
    }
  }

  private void decode(String line) {
    String[] fields = line.split("\t", -1);
    if (fields.length >= 4 && fields[0].equals(checksum(line.substring(fields[0].length() + 1)))) {
      Map<String, Double> values = new LinkedHashMap<>();
      for (int i = 4; i < fields.length; i += 2) {
        values.put(fields[i].intern(), Double.valueOf(fields[i + 1]));
      }
      keep(fields[1], new CaseResult(CaseResult.Status.valueOf(fields[2]), fields[3], values));
    }
  }

  /** A failure may be the machine's, so it never replaces a result. */
  private void keep(String key, CaseResult outcome) {
    outcomes.merge(key, outcome, (old, next) -> old.failed() ? next : old);
  }

  private static String checksum(String text) {
    var crc = new CRC32();
    crc.update(text.getBytes(StandardCharsets.UTF_8));
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }

  Optional<CaseResult> find(String key) {
    return Optional.ofNullable(outcomes.get(key));
  }

  synchronized void append(String key, CaseResult outcome) {
    var line = new StringJoiner("\t").add(key).add(outcome.status().name()).add(outcome.reason());
    outcome.values().forEach((name, value) -> line.add(name).add(value.toString()));
    String text = checksum(line.toString()) + "\t" + line + "\n";
    try {
      if (out == null) {
        Files.createDirectories(file.resolveSibling(""));
        out = Files.newOutputStream(file);
        text = HEADER + "\n" + text;
      }
      out.write(text.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
    keep(key, outcome);
  }

  @Override
  public synchronized void close() {
    try {
      if (out != null) {
        out.close();
      }
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }
}
