package portsplit.fmi.host;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** The loggers that FMUs are given through JNA. They write the board as bridge/log.c does. */
final class JnaLoggers {
  private static final int ROOM = CallBoard.MESSAGE_BYTES - CallBoard.MESSAGE_TEXT;
  private static final Pattern CONVERSION =
      Pattern.compile("%[-+ #0]*(\\*|\\d*)(?:\\.(\\*|\\d*))?(hh?|ll?|[zjtL]|I64)?(.)");

  /**
   * FMI 2's logger is variadic, and JNA's callbacks cannot be. So this one takes every place in
   * which a calling convention may have put the further arguments: three integer registers, eight
   * floating-point ones, and the stack.
   */
  public interface Formatted extends Callback {
    @SuppressWarnings("checkstyle:ParameterNumber")
    void invoke(
        long environment,
        long instance,
        int status,
        long category,
        long format,
        long i0,
        long i1,
        long i2,
        double d0,
        double d1,
        double d2,
        double d3,
        double d4,
        double d5,
        double d6,
        double d7,
        long s0,
        long s1,
        long s2,
        long s3,
        long s4,
        long s5,
        long s6,
        long s7);
  }

  /** FMI 3's logger. */
  public interface Plain extends Callback {
    void invoke(long environment, int status, long category, long text);
  }

  /** What formats a message. Windows has it under the second name. */
  public interface Printing extends Library {
    int snprintf(byte[] to, long room, String format, Object... arguments);

    @SuppressWarnings("checkstyle:MethodName")
    int _snprintf(byte[] to, long room, String format, Object... arguments);
  }

  /** The guest that was called last. Some FMUs log with no environment, or a wrong one. */
  volatile long called;

  private final Block board;
  private int logged;

  // Fields, since JNA frees a callback that nothing holds.
  private final Formatted formatted;
  private final Plain plain;

  JnaLoggers(Block board) {
    this.board = board;
    plain =
        (environment, status, category, text) -> {
          if (status != 0) {
            write(status, text(text));
          }
        };
    formatted =
        (environment,
            instance,
            status,
            category,
            format,
            i0,
            i1,
            i2,
            d0,
            d1,
            d2,
            d3,
            d4,
            d5,
            d6,
            d7,
            s0,
            s1,
            s2,
            s3,
            s4,
            s5,
            s6,
            s7) -> {
          if (status != 0) {
            long[] integers = {i0, i1, i2};
            double[] doubles = {d0, d1, d2, d3, d4, d5, d6, d7};
            long[] stack = {s0, s1, s2, s3, s4, s5, s6, s7};
            write(status, format(text(format), integers, doubles, stack));
          }
        };
  }

  long formatted() {
    return Pointer.nativeValue(CallbackReference.getFunctionPointer(formatted));
  }

  long plain() {
    return Pointer.nativeValue(CallbackReference.getFunctionPointer(plain));
  }

  private static String text(long address) {
    return address == 0 ? "" : new Pointer(address).getString(0, "UTF-8");
  }

  /** Fills in the conversions as far as their arguments are known. The rest stays as written. */
  private static String format(String format, long[] integers, double[] doubles, long[] stack) {
    // Windows has one row of places for all types; Apple's ARM uses only the stack for these.
    boolean apple = Platform.isMac() && Platform.isARM();
    LongStream bits = Arrays.stream(doubles).mapToLong(Double::doubleToRawLongBits);
    LongStream first = apple ? LongStream.empty() : Arrays.stream(integers);
    Iterator<Long> words =
        LongStream.concat(
                Platform.isWindows() ? LongStream.concat(first, bits) : first, Arrays.stream(stack))
            .iterator();
    Iterator<Long> reals = apple || Platform.isWindows() ? words : bits.iterator();
    List<Object> arguments = new ArrayList<>();
    Matcher conversion = CONVERSION.matcher(format);
    int known = format.length();
    while (known == format.length() && conversion.find()) {
      if (!takes(conversion, words, reals, arguments)) {
        known = conversion.start();
      }
    }
    byte[] text = new byte[ROOM + 1];
    String head = format.substring(0, known);
    Printing c = Native.load(Platform.C_LIBRARY_NAME, Printing.class);
    if (Platform.isWindows()) {
      c._snprintf(text, ROOM, head, arguments.toArray());
    } else {
      c.snprintf(text, ROOM, head, arguments.toArray());
    }
    return Native.toString(text, "UTF-8") + format.substring(known);
  }

  private static boolean takes(
      Matcher conversion, Iterator<Long> words, Iterator<Long> reals, List<Object> arguments) {
    String kind = conversion.group(4);
    boolean real = "aAeEfFgG".contains(kind);
    if (kind.equals("%")) {
      return true;
    } else if ("L".equals(conversion.group(3)) || !(real || "diouxXcsp".contains(kind))) {
      return false;
    }
    for (int group = 1; group <= 2; group++) {
      if ("*".equals(conversion.group(group)) && words.hasNext()) {
        arguments.add(words.next());
      }
    }
    Iterator<Long> source = real ? reals : words;
    if (!source.hasNext()) {
      return false;
    }
    long word = source.next();
    return arguments.add(real ? (Object) Double.longBitsToDouble(word) : (Object) word);
  }

  private synchronized void write(int status, String message) {
    int at =
        CallBoard.MESSAGES
            + CallBoard.MESSAGE_BYTES * Math.floorMod(++logged, CallBoard.MESSAGE_COUNT);
    byte[] text = message.getBytes(StandardCharsets.UTF_8);
    int length = Math.min(text.length, ROOM - 1);
    board.bytes.put(at + CallBoard.MESSAGE_TEXT, text, 0, length);
    board.bytes.put(at + CallBoard.MESSAGE_TEXT + length, (byte) 0);
    board.bytes.putLong(at, called).putInt(at + CallBoard.MESSAGE_STATUS, status);
    board.bytes.putInt(at + CallBoard.MESSAGE_NUMBER, logged).putInt(CallBoard.LOGGED, logged);
  }
}
