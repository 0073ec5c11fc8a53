package portsplit.fmi.description;

import java.nio.ByteBuffer;

/** A type of FMI 3 as it stands in memory. */
public enum Encoding {
  FLOAT64("Float64", 8, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
  FLOAT32("Float32", 4, -Float.MAX_VALUE, Float.MAX_VALUE),
  INT8("Int8", 1, Byte.MIN_VALUE, Byte.MAX_VALUE),
  UINT8("UInt8", 1, 0, 0xff),
  INT16("Int16", 2, Short.MIN_VALUE, Short.MAX_VALUE),
  UINT16("UInt16", 2, 0, 0xffff),
  INT32("Int32", 4, Integer.MIN_VALUE, Integer.MAX_VALUE),
  UINT32("UInt32", 4, 0, 0x1p32 - 1),
  INT64("Int64", 8, -0x1p63, 0x1p63),
  UINT64("UInt64", 8, 0, 0x1p64),
  BOOLEAN("Boolean", 1, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
  STRING("String", 8, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
  /** Its value is a String of hexadecimal digits, as in a model description. */
  BINARY("Binary", 8, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
  /** Its value is the number of its ticks so far. */
  CLOCK("Clock", 1, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** Its name in a model description, and in the functions that get and set it. */
  public final String tag;

  public final int bytes;
  final double min;
  final double max;

  Encoding(String tag, int bytes, double min, double max) {
    this.tag = tag;
    this.bytes = bytes;
    this.min = min;
    this.max = max;
  }

  public ScalarVariable.Type type() {
    return switch (this) {
      case FLOAT64, FLOAT32 -> ScalarVariable.Type.REAL;
      case BOOLEAN -> ScalarVariable.Type.BOOLEAN;
      case STRING, BINARY -> ScalarVariable.Type.STRING;
      default -> ScalarVariable.Type.INTEGER;
    };
  }

  /** Whether it has whole numbers that no double holds. */
  public boolean wide() {
    return this == INT64 || this == UINT64;
  }

  /** Whether a variable's range leaves out some values of this type. */
  public boolean narrowedBy(ScalarVariable scalar) {
    return scalar.min() > min || scalar.max() < max;
  }

  public double read(ByteBuffer memory, int index) {
    return switch (this) {
      case FLOAT64 -> memory.getDouble(bytes * index);
      case FLOAT32 -> memory.getFloat(bytes * index);
      case BOOLEAN -> memory.get(index) != 0 ? 1 : 0;
      default -> {
        long whole = readWhole(memory, index);
        yield this == UINT64 && whole < 0 ? whole + 0x1p64 : (double) whole;
      }
    };
  }

  public long readWhole(ByteBuffer memory, int index) {
    long signed =
        switch (bytes) {
          case 1 -> memory.get(index);
          case 2 -> memory.getShort(bytes * index);
          case 4 -> memory.getInt(bytes * index);
          default -> memory.getLong(bytes * index);
        };
    return min == 0 && bytes < Long.BYTES ? signed & (long) max : signed;
  }

  /** Writes the nearest value of this type to one that is within its range. */
  public void write(ByteBuffer memory, int index, double value) {
    double nearest = type().nearest(value);
    switch (this) {
      case FLOAT64 -> memory.putDouble(bytes * index, value);
      case FLOAT32 -> memory.putFloat(bytes * index, (float) value);
      case INT32 -> writeWhole(memory, index, (int) nearest);
      default ->
          writeWhole(
              memory,
              index,
              this == UINT64 && nearest >= 0x1p63
                  ? (long) (nearest - 0x1p63) + Long.MIN_VALUE
                  : (long) nearest);
    }
  }

  void writeWhole(ByteBuffer memory, int index, long value) {
    switch (bytes) {
      case 1 -> memory.put(index, (byte) value);
      case 2 -> memory.putShort(bytes * index, (short) value);
      case 4 -> memory.putInt(bytes * index, (int) value);
      default -> memory.putLong(bytes * index, value);
    }
  }

  /** Writes a Number or Boolean; a whole number keeps all its bits. */
  public void write(ByteBuffer memory, int index, Object value) {
    if (value instanceof Long whole && type() == ScalarVariable.Type.INTEGER) {
      writeWhole(memory, index, whole);
    } else {
      write(
          memory,
          index,
          value instanceof Boolean flag ? (flag ? 1.0 : 0.0) : ((Number) value).doubleValue());
    }
  }
}
