package portsplit.fmi.archive;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import portsplit.model.Failures;
import portsplit.model.RunException;

/** A private temporary folder that goes away when closed, or else when the JVM ends. */
public final class TemporaryFolder implements AutoCloseable {
  private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();
  private static volatile Runnable beforeExit = () -> {};

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(TemporaryFolder::cleanUp, "portsplit-cleanup"));
  }

  private final Path path;

  public TemporaryFolder() {
    try {
      path = Files.createTempDirectory(root(), "portsplit-");
    } catch (IOException e) {
      throw Failures.writing(root(), e);
    }
    OPEN.add(path);
  }

  /** Where temporary files go. Java does not look at TMPDIR on Linux, but takes /tmp. */
  public static Path root() {
    String java = System.getProperty("java.io.tmpdir");
    String wanted = System.getenv().getOrDefault("TMPDIR", "");
    return Path.of(java.equals("/tmp") && !wanted.isEmpty() ? wanted : java).toAbsolutePath();
  }

  /** Refuses a temporary folder from which native code cannot be loaded, as if mounted noexec. */
  public static void requireExecutable() {
    try (var folder = new TemporaryFolder()) {
      File probe = Files.createFile(folder.path.resolve("probe")).toFile();
      if (probe.setExecutable(true) && !probe.canExecute()) {
        throw new RunException(
            root()
                + ": this temporary folder forbids execution (noexec), so no FMU can be loaded from"
                + " it; set TMPDIR to another");
      }
    } catch (IOException e) {
      throw Failures.writing(root(), e);
    }
  }

  /** Sets what to do on Ctrl-C before the folders go: a run may still be using them. */
  public static void beforeExit(Runnable action) {
    beforeExit = action;
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() {
    delete(path.toFile());
    OPEN.remove(path);
  }

  private static void cleanUp() {
    beforeExit.run();
    OPEN.forEach(folder -> delete(folder.toFile()));
  }

  /** Deletes what it can: a file that Windows still holds must not turn a result into a failure. */
  private static void delete(File file) {
    File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
    for (File child : children == null ? new File[0] : children) {
      delete(child);
    }
    file.delete();
  }
}
