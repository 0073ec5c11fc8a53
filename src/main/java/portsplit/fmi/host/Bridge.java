package portsplit.fmi.host;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.function.Consumer;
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
    if (!loaded) {
      loadCopy(Platform.host().bridge(), file -> System.load(file.getPath()));
      loaded = true;
    }
  }

  /** Has a library of the jar loaded for good, from a copy that is then deleted. */
  static void loadCopy(byte[] library, Consumer<File> loader) {
    try {
      File file =
          Files.createTempFile(TemporaryFolder.root(), PREFIX, "." + Platform.host().extension())
              .toFile();
      try {
        Files.write(file.toPath(), library);
        file.setExecutable(true); // Windows loads no library without that right
        loader.accept(file);
      } finally {
        if (!file.delete()) {
          deleteStaleCopies(file.getParentFile());
        }
      }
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
