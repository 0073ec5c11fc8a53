package portsplit.fmi;

import com.sun.jna.Callback;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.File;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import portsplit.model.RunException;

/** The importer's own native part, src/main/c/bridge. */
final class Bridge {
  /** Receives every FMU's log messages, already formatted. */
  public interface Sink extends Callback {
    void invoke(
        @Nullable Pointer environment, @Nullable Pointer instance, int status, Pointer message);
  }

  private static final Sink SINK = FmuLog::receive;
  private static @Nullable NativeLibrary library;

  private Bridge() {}

  /** Runs the exchanges whose addresses stand at this address; returns how many succeeded. */
  static native int run(long address, int count);

  /** Makes these calls of the point at this address; returns the status of one that fails, or 0. */
  static native int evaluate(long address, int calls);

  /** A filled fmi2CallbackFunctions. It must stay reachable for as long as its instance lives. */
  static Memory callbacks(long environment) {
    var callbacks = new Memory(5L * Native.POINTER_SIZE);
    library()
        .getFunction("portsplit_fill_callbacks")
        .invokeVoid(new Object[] {callbacks, new Pointer(environment)});
    return callbacks;
  }

  private static synchronized NativeLibrary library() {
    if (library == null) {
      try {
        String resource = Platform.host().required().resource("bridge");
        File file = Native.extractFromResourcePath(resource, Bridge.class.getClassLoader());
        System.load(file.getAbsolutePath());
        library = NativeLibrary.getInstance(file.getAbsolutePath());
        library.getFunction("portsplit_set_sink").invokeVoid(new Object[] {SINK});
      } catch (IOException | UnsatisfiedLinkError e) {
        throw new RunException(
            "cannot load Portsplit's native part: " + e.getMessage() + "; try --engine java", e);
      }
    }
    return library;
  }
}
