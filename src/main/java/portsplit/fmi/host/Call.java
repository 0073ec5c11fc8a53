package portsplit.fmi.host;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;

/**
 * A call of a C function.
 *
 * <p>An argument is an Integer, Long or Boolean, for any integer or address; a Double or {@link
 * Real}, for a double; or a {@link Block}, or what {@link NativeArena#copy} takes, for a pointer to
 * it.
 *
 * @param name what an error calls it
 */
public record Call(String name, long function, List<Object> arguments) {
  static final int MOST_ARGUMENTS = 12;

  /** The sets of places at which src/main/c/bridge/calls.c can pass doubles, as bits. */
  private static final Set<Integer> SHAPES = Set.of(0, 0b10, 0b110, 0b101100);

  /** A double that is read from this address when the call is made. */
  record Real(long address) {}

  int size() {
    return Long.BYTES * (2 + arguments.size());
  }

  /**
   * Appends the bridge's {@code Call} structure, and leaves each argument's copy, if it has one.
   */
  void write(ByteBuffer to, NativeArena arena, Block[] copies) {
    int start = to.position();
    int reals = 0;
    to.putLong(function).putInt(arguments.size()).putInt(0);
    for (int i = 0; i < arguments.size(); i++) {
      Object argument = arguments.get(i);
      reals |= argument instanceof Double || argument instanceof Real ? 1 << i : 0;
      if (argument instanceof Integer || argument instanceof Long) {
        to.putLong(((Number) argument).longValue());
      } else if (argument instanceof Boolean flag) {
        to.putLong(flag ? 1 : 0);
      } else if (argument instanceof Real real) {
        to.putLong(real.address);
      } else if (argument instanceof Block block) {
        to.putLong(block.address);
      } else {
        copies[i] = arena.copy(argument);
        to.putLong(copies[i].address);
      }
    }
    if (!SHAPES.contains(reals) || arguments.size() > MOST_ARGUMENTS) {
      throw new IllegalArgumentException("the bridge cannot pass the arguments of " + name);
    }
    to.putInt(start + Long.BYTES + Integer.BYTES, reals);
  }
}
