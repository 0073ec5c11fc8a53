package portsplit.fmi.host;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.archive.TemporaryFolder;
import portsplit.model.RunException;

/**
 * Calls FMUs in the JVM's process through JNA, where the jar has no bridge for this platform. It
 * reads the same board as src/main/c/bridge/calls.c.
 */
final class JnaProcess implements FmuProcess {
  /** Room for an fenv_t on any platform. */
  private static final int FLOAT_MODE_BYTES = 128;

  /** The collector cannot see that native code points into these. */
  private final List<Block> blocks = new ArrayList<>();

  private final Block board;
  private final JnaLoggers loggers;
  private final JnaLibraries libraries = new JnaLibraries();
  private final Map<Long, byte[]> floatModes = new HashMap<>();
  private final @Nullable NativeLibrary maths = maths();

  private JnaProcess() {
    board = grow(CallBoard.SIZE);
    loggers = new JnaLoggers(board);
    NativeLibrary c = NativeLibrary.getInstance(com.sun.jna.Platform.C_LIBRARY_NAME);
    for (BridgeFunction service : BridgeFunction.values()) {
      board.bytes.putLong(
          service.slot(),
          switch (service) {
            // Done in Java, and never handed to an FMU. No function has so low an address.
            case OPEN_LIBRARY, CLOSE_LIBRARY, FIND_FUNCTION, COPY_TEXT -> service.slot();
            case COPY_BYTES -> Pointer.nativeValue(c.getFunction("memcpy"));
            case ALLOCATE -> Pointer.nativeValue(c.getFunction("calloc"));
            case RELEASE -> Pointer.nativeValue(c.getFunction("free"));
            case LOG_FORMATTED -> loggers.formatted();
            case LOG_PLAIN -> loggers.plain();
            case SAVE_PROCESS, RESTORE_PROCESS, QUIT -> 0;
          });
    }
  }

  static FmuProcess start() {
    TemporaryFolder.requireExecutable();
    try {
      return new JnaProcess();
    } catch (LinkageError e) {
      throw new RunException("FMUs cannot be called here, since JNA does not load: " + e, e);
    }
  }

  /** The library with fegetenv and fesetenv, if there is one. */
  private static @Nullable NativeLibrary maths() {
    try {
      var library = NativeLibrary.getInstance(com.sun.jna.Platform.isWindows() ? "ucrtbase" : "m");
      library.getFunction("fegetenv");
      return library;
    } catch (UnsatisfiedLinkError e) {
      return null;
    }
  }

  @Override
  public Block board() {
    return board;
  }

  @Override
  public Block grow(int size) {
    ByteBuffer bytes = ByteBuffer.allocateDirect(size + 32).alignedSlice(16);
    var block = new Block(bytes, Pointer.nativeValue(Native.getDirectBufferPointer(bytes)));
    blocks.add(block);
    return block;
  }

  @Override
  public int run(int count) {
    byte[] own = floatMode(new byte[FLOAT_MODE_BYTES]);
    for (int i = 0; i < count; i++) {
      var sequence = new Pointer(board.bytes.getLong(CallBoard.QUEUE + i * Long.BYTES));
      long guest = sequence.getLong(0);
      loggers.called = guest;
      byte[] mode = floatModes.computeIfAbsent(guest, first -> own.clone());
      setFloatMode(mode);
      try {
        int stopped = run(sequence);
        if (stopped != CallBoard.NOWHERE) {
          return i << 8 | stopped;
        }
      } finally {
        floatMode(mode);
        setFloatMode(own);
      }
    }
    return CallBoard.NOWHERE;
  }

  /** Returns the index of the call that gave neither OK nor a warning, if there is one. */
  private int run(Pointer sequence) {
    long at = 3L * Long.BYTES;
    for (int k = 0; k < sequence.getLong(2L * Long.BYTES); k++) {
      int count = sequence.getInt(at + Long.BYTES);
      int reals = sequence.getInt(at + Long.BYTES + Integer.BYTES);
      long[] words = sequence.getLongArray(at + 2 * Long.BYTES, count);
      long result = make(sequence.getLong(at), words, reals);
      board.bytes.putLong(CallBoard.RESULT, result);
      if (Integer.compareUnsigned((int) result, Guest.WARNING) > 0) {
        return k;
      }
      at += (2L + count) * Long.BYTES;
    }
    return CallBoard.NOWHERE;
  }

  private long make(long function, long[] words, int reals) {
    if (function == BridgeFunction.OPEN_LIBRARY.slot()) {
      return libraries.open(new Pointer(words[0]), new Pointer(words[1]), (int) words[2]);
    } else if (function == BridgeFunction.CLOSE_LIBRARY.slot()) {
      libraries.close(words[0]);
      return 0;
    } else if (function == BridgeFunction.FIND_FUNCTION.slot()) {
      return libraries.find(words[0], new Pointer(words[1]).getString(0, "UTF-8"));
    } else if (function == BridgeFunction.COPY_TEXT.slot()) {
      var text = new Pointer(words[2]);
      long length = text.indexOf(0, (byte) 0);
      int copied = (int) Math.min(length, words[1]);
      new Pointer(words[0]).write(0, text.getByteArray(0, copied), 0, copied);
      return length;
    }
    Object[] arguments = new Object[words.length];
    for (int i = 0; i < words.length; i++) {
      boolean real = (reals >> i & 1) != 0;
      arguments[i] = real ? (Object) new Pointer(words[i]).getDouble(0) : (Object) words[i];
    }
    return Function.getFunction(new Pointer(function)).invokeLong(arguments);
  }

  /** An FMU may change the rounding or flush small numbers to zero. It alone must see that. */
  private byte[] floatMode(byte[] into) {
    if (maths != null) {
      maths.getFunction("fegetenv").invokeInt(new Object[] {into});
    }
    return into;
  }

  private void setFloatMode(byte[] mode) {
    if (maths != null) {
      maths.getFunction("fesetenv").invokeInt(new Object[] {mode});
    }
  }
}
