package portsplit.fmi.host;

import java.nio.charset.StandardCharsets;
import java.util.function.IntFunction;

/** Cuts blocks from larger ones, and copies Java's values to and from them. */
public final class NativeArena {
  /** A call reads all the arguments that it could have, so some memory must follow the last. */
  private static final int MARGIN = Call.MOST_ARGUMENTS * Long.BYTES;

  private static final int LARGEST_GROWTH = 1 << 20;

  private final IntFunction<Block> source;
  private final int alignment;
  private Block current;
  private int used;

  NativeArena(IntFunction<Block> source, int first, int alignment) {
    this.source = source;
    this.alignment = alignment;
    current = source.apply(first);
  }

  public Block allocate(int size) {
    int rounded = Math.multiplyExact(Math.max(1, (size + alignment - 1) / alignment), alignment);
    int capacity = current.bytes.capacity();
    if (rounded + MARGIN > capacity - used) {
      current = source.apply(Math.max(Math.min(2 * capacity, LARGEST_GROWTH), rounded + MARGIN));
      used = 0;
    }
    used += rounded;
    return current.slice(used - rounded, size);
  }

  /** Uses the memory again, without clearing it. Earlier blocks are then void. */
  void rewind() {
    used = 0;
  }

  /** A copy of a Double, of a String as UTF-8, or of an array of numbers, Strings or arrays. */
  public Block copy(Object value) {
    Block block;
    if (value instanceof Double number) {
      block = allocate(Double.BYTES);
      block.bytes.putDouble(0, number);
    } else if (value instanceof String text) {
      block = copy((text + '\0').getBytes(StandardCharsets.UTF_8));
    } else if (value instanceof byte[] array) {
      block = allocate(array.length);
      block.bytes.put(0, array);
    } else if (value instanceof int[] array) {
      block = allocate(array.length * Integer.BYTES);
      block.bytes.asIntBuffer().put(array);
    } else if (value instanceof long[] array) {
      block = allocate(array.length * Long.BYTES);
      block.bytes.asLongBuffer().put(array);
    } else if (value instanceof double[] array) {
      block = allocate(array.length * Double.BYTES);
      block.bytes.asDoubleBuffer().put(array);
    } else {
      Object[] texts = (Object[]) value;
      block = allocate(texts.length * Long.BYTES);
      for (int i = 0; i < texts.length; i++) {
        block.bytes.putLong(i * Long.BYTES, copy(texts[i]).address);
      }
    }
    return block;
  }

  /** If the value is an array of numbers, gives it what now stands in its copy. */
  static void copyBack(Block block, Object value) {
    if (value instanceof byte[] array) {
      block.bytes.get(0, array);
    } else if (value instanceof int[] array) {
      block.bytes.asIntBuffer().get(array);
    } else if (value instanceof long[] array) {
      block.bytes.asLongBuffer().get(array);
    } else if (value instanceof double[] array) {
      block.bytes.asDoubleBuffer().get(array);
    }
  }
}
