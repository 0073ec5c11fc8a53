package portsplit.fmi.host;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import portsplit.fmi.archive.Platform;
import portsplit.fmi.archive.TemporaryFolder;
import portsplit.model.RunException;

/** The importer's own native part, src/main/c/bridge. Each board is an address in this process. */
final class Bridge {
  private static final String PREFIX = "portsplit-bridge-";
  private static final long STALE_MILLISECONDS = 60_000;

  private static boolean loaded;

  private Bridge() {}

  static native long address(ByteBuffer direct);

  static native void prepare(long board);

  /** Runs the board's first sequences here. Returns the position of a call that failed, if any. */
  static native int run(long board, int count);

  /** Has the board's host run them. After some milliseconds, returns {@link CallBoard#PENDING}. */
  static native int ask(long board, int count);

  /** Goes on waiting for the answer. */
  static native int await(long board);

  static synchronized void load() {
    if (loaded) {
      return;
    }
    Platform platform = Platform.host();
    try {
      Path file = Files.createTempFile(TemporaryFolder.root(), PREFIX, "." + platform.extension());
      try {
        System.load(Files.write(file, platform.bridge()).toString());
      } finally {
        if (!file.toFile().delete()) {
          deleteStaleCopies(file.toFile().getParentFile());
        }
      }
      loaded = true;
    } catch (IOException | UnsatisfiedLinkError e) {
      TemporaryFolder.requireExecutable();
      throw new RunException(
          "cannot load Portsplit's native part: " + e.getMessage() + "; try --engine java", e);
    }
  }

  /** Windows keeps a loaded library, so each process deletes those of the ones that have ended. */
  private static void deleteStaleCopies(File folder) {
    File[] copies = folder.listFiles((parent, name) -> name.startsWith(PREFIX));
    for (File copy : copies == null ? new File[0] : copies) {
      if (copy.lastModified() < System.currentTimeMillis() - STALE_MILLISECONDS) {
        copy.delete();
      }
    }
  }
}
