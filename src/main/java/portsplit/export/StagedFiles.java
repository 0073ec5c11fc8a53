package portsplit.export;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import portsplit.model.Failures;
import portsplit.model.RunException;

/**
 * Files that replace earlier ones together or not at all. Each is written under a name that says it
 * is partial, and gets its own name only on {@link #commit}.
 */
public final class StagedFiles implements AutoCloseable {
  private final Path folder;
  private final String mark;
  private final Set<String> names = new LinkedHashSet<>();

  /** Writes one file's content. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public StagedFiles(Path folder) {
    this(folder, "");
  }

  /** Writers with different tags may work in one folder at once. */
  public StagedFiles(Path folder, String tag) {
    this.folder = folder;
    mark = ".partial" + tag;
    try {
      Files.createDirectories(folder);
      if (!Files.isWritable(folder)) {
        throw new AccessDeniedException(folder.toString());
      }
    } catch (IOException e) {
      throw Failures.writing(folder, e);
    }
  }

  /** Fails now, rather than after long work, if the folder cannot take files. */
  public static void prepare(Path folder) {
    new StagedFiles(folder).close();
  }

  /** Where a file stands until the commit: results.partial.csv for results.csv. */
  public Path partial(String name) {
    int dot = name.lastIndexOf('.');
    return folder.resolve(name.substring(0, dot) + mark + name.substring(dot));
  }

  /** Opens a file, which the caller closes before the commit. */
  public OutputStream open(String name) {
    try {
      if (Files.isDirectory(folder.resolve(name))) {
        throw new RunException(folder.resolve(name) + ": cannot write: a folder is in the way");
      }
      Files.createDirectories(partial(name).toAbsolutePath().getParent());
      OutputStream out = Files.newOutputStream(partial(name));
      names.add(name);
      return out;
    } catch (IOException e) {
      throw Failures.writing(partial(name), e);
    }
  }

  public void write(String name, Content content) {
    try (OutputStream out = new BufferedOutputStream(open(name))) {
      content.writeTo(out);
    } catch (IOException e) {
      throw Failures.writing(partial(name), e);
    }
  }

  /** Leaves a file under its partial name, where {@link #close} would delete it. */
  public void keep(String name) {
    names.remove(name);
  }

  public void commit() {
    for (String name : List.copyOf(names)) {
      try {
        Files.move(partial(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        names.remove(name);
      } catch (IOException e) {
        throw Failures.writing(folder.resolve(name), e);
      }
    }
  }

  /** Deletes what was neither committed nor kept. */
  @Override
  public void close() {
    names.forEach(name -> partial(name).toFile().delete());
  }
}
