package portsplit.export;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import portsplit.model.Failures;
import portsplit.model.InputException;
import portsplit.model.Place;

/**
 * Keeps a second run, or a second export, out of a folder. The lock is the operating system's, so a
 * process that is killed holds none.
 */
public final class FolderLock implements AutoCloseable {
  /** Asked first, since closing any channel of a file frees all of this process's locks on it. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  private FolderLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Makes the folder and locks it for a job, "run" or "export". Refuses one that is in use. */
  public static FolderLock take(Path folder, String job) {
    StagedFiles.prepare(folder);
    try {
      Path file = lockFile(folder.toRealPath(), job);
      if (!HELD.add(file)) {
        throw inUse(folder, job);
      }
      FileChannel channel = null;
      try {
        channel = FileChannel.open(file, CREATE, WRITE);
        // A holder deletes the file before it lets go, so a lock on a deleted one is worthless.
        if (!locks(channel) || !Files.exists(file)) {
          throw inUse(folder, job);
        }
        return new FolderLock(file, channel);
      } catch (IOException | RuntimeException e) {
        if (channel != null) {
          channel.close();
        }
        HELD.remove(file);
        throw e;
      }
    } catch (IOException e) {
      throw Failures.writing(folder, e);
    }
  }

  /** Refuses a folder that is in use now, rather than after long work. It makes no folder. */
  public static void requireFree(Path folder, String job) {
    if (Files.exists(lockFile(folder, job))) {
      take(folder, job).close();
    }
  }

  private static Path lockFile(Path folder, String job) {
    return folder.resolve(".portsplit-" + job + ".lock");
  }

  private static boolean locks(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (IOException e) {
      return true; // some network file systems have no locks, and must still take results
    }
  }

  private static InputException inUse(Path folder, String job) {
    return Place.of(folder)
        .error("another " + job + " is writing into this folder; wait for it, or choose another");
  }

  @Override
  public void close() {
    if (channel.isOpen()) {
      try (channel) {
        Files.deleteIfExists(file);
      } catch (IOException ignored) {
        // The file alone locks nothing.
      } finally {
        HELD.remove(file);
      }
    }
  }
}
