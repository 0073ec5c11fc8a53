package portsplit.input.matlab;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.zip.InflaterInputStream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.input.MatrixSize;
import portsplit.model.Limits;
import us.hebi.matlab.mat.format.Mat5Tag;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;

/**
 * The format that MATLAB writes with -v6 and -v7. It is streamed through MFL's tags, since MFL's
 * own reader sets aside whatever memory a tag claims, and parses objects that nobody asked for.
 */
final class MatV5 implements MatFile.Version {
  private static final int HEADER_BYTES = 128;
  private static final int TAG_BYTES = 8;
  private static final int LONGEST_HEADER_PART = 4096;
  private static final int MOST_STRUCTS = 256;
  private static final int MOST_LETTERS = 1 << 20;
  private static final int COMPLEX = 0x800;
  private static final int LOGICAL = 0x200;

  private final Path file;
  private final Map<String, Location> locations = new LinkedHashMap<>();
  private ByteOrder order = ByteOrder.LITTLE_ENDIAN;

  /** A variable's offset in the file, and a field's in the bytes of its variable, or 0. */
  private record Location(long variable, long field, boolean empty) {}

  private record Header(int flags, MatlabType type, List<Double> dimensions, String name) {}

  private interface Body<T> {
    T read(Header header, Source source) throws IOException;
  }

  MatV5(Path file) {
    this.file = file;
  }

  @Override
  public List<String> names() throws IOException {
    try (InputStream in = open(HEADER_BYTES - 2)) {
      order = in.read() == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    }
    long size = Files.size(file);
    long offset = HEADER_BYTES;
    while (offset < size) {
      var location = new Location(offset, 0, false);
      Header header = variable(offset, false, (first, source) -> first);
      if (header.type == MatlabType.Structure) {
        locations.putAll(fieldsOrWhole(header.name, location));
      } else if (!header.name.isEmpty()) { // the data of objects is a variable without a name
        locations.put(header.name, location);
      }
      try (Source source = source(open(offset))) {
        offset += TAG_BYTES + Integer.toUnsignedLong(Mat5Tag.readTag(source).getNumBytes());
      }
    }
    if (offset > size) {
      throw new IOException("the last variable ends after the file");
    }
    return List.copyOf(locations.keySet());
  }

  @Override
  public DMatrixSparseCSC read(String name) throws IOException {
    Location at = Objects.requireNonNull(locations.get(name));
    if (at.empty) {
      return new DMatrixSparseCSC(0, 0);
    }
    return variable(
        at.variable,
        true,
        (outer, source) -> {
          if (at.field == 0) {
            return matrix(outer, source);
          }
          source.skip(at.field - source.getPosition());
          Header field = header(source);
          return matrix(new Header(field.flags, field.type, field.dimensions, name), source);
        });
  }

  /** A struct that cannot be taken apart must not keep the other variables from being read. */
  private Map<String, Location> fieldsOrWhole(String name, Location at) {
    try {
      return variable(at.variable, false, (header, source) -> fields(name, at, header, source, 0));
    } catch (IOException | RuntimeException e) {
      return Map.of(name, at);
    }
  }

  /** The fields of a struct, as sys.M or out.signals(2).values; anything else stands for itself. */
  private static Map<String, Location> fields(
      String name, Location at, Header header, Source source, int depth) throws IOException {
    double count = header.dimensions.stream().reduce(1.0, (a, b) -> a * b);
    if (header.type != MatlabType.Structure
        || count > MOST_STRUCTS
        || depth == MatFile.DEEPEST_STRUCT) {
      return Map.of(name, at);
    }
    int width = Math.max(1, (int) numbers(source, 1)[0]);
    String keys = letters(numbers(source, MOST_LETTERS));
    var fields = new LinkedHashMap<String, Location>();
    for (int element = 1; element <= count; element++) {
      String prefix = name + (count == 1 ? "." : "(" + element + ").");
      for (int k = 0; k < keys.length(); k += width) {
        String key = prefix + keys.substring(k, k + width).replaceFirst("(?s)\0.*", "");
        long bytes = Integer.toUnsignedLong(Mat5Tag.readTag(source).getNumBytes());
        var field = new Location(at.variable, source.getPosition(), bytes == 0);
        fields.putAll(
            field.empty
                ? Map.of(key, field)
                : fields(key, field, header(source), source, depth + 1));
        source.skip(field.field + bytes - source.getPosition());
      }
    }
    return fields.isEmpty() ? Map.of(name, at) : fields;
  }

  private <T> T variable(long offset, boolean whole, Body<T> body) throws IOException {
    try (InputStream in = open(offset)) {
      Source source = source(in);
      if (Mat5Tag.readTag(source).getType() != Mat5Type.Compressed) {
        return body.read(header(source), source);
      }
      try (InputStream inflated = new BufferedInputStream(new InflaterInputStream(in))) {
        source = source(inflated);
        long bytes = Integer.toUnsignedLong(Mat5Tag.readTag(source).getNumBytes());
        T result = body.read(header(source), source);
        if (whole) {
          long left = 2 * TAG_BYTES + bytes - source.getPosition();
          while (left > 0 && inflated.read() >= 0) { // reaching the end verifies the checksum
            left -= 1 + inflated.skip(left - 1);
          }
        }
        return result;
      }
    }
  }

  private InputStream open(long offset) throws IOException {
    InputStream in = Files.newInputStream(file);
    in.skip(offset);
    return new BufferedInputStream(in);
  }

  private Source source(InputStream in) {
    return Sources.wrapInputStream(in).order(order);
  }

  private static Header header(Source source) throws IOException {
    int flags = (int) (long) numbers(source, LONGEST_HEADER_PART)[0];
    MatlabType type = MatlabType.fromId(flags & 0xFF);
    List<Double> dimensions =
        type == MatlabType.Opaque
            ? List.of()
            : DoubleStream.of(numbers(source, LONGEST_HEADER_PART)).boxed().toList();
    return new Header(flags, type, dimensions, letters(numbers(source, LONGEST_HEADER_PART)));
  }

  private static String letters(double[] codes) {
    var letters = new StringBuilder();
    for (double code : codes) {
      letters.append((char) code);
    }
    return letters.toString();
  }

  private static DMatrixSparseCSC matrix(Header header, Source source) throws IOException {
    String name = header.name;
    switch (header.type) {
      case Cell, Structure, Object, Character, Function, Opaque ->
          throw new MatFile.NoMatrix(name, "of class " + header.type);
      default -> {}
    }
    if ((header.flags & COMPLEX) != 0) {
      throw new MatFile.NoMatrix(name, "complex");
    }
    if (header.dimensions.size() != 2) {
      throw new MatFile.NoMatrix(name, header.dimensions.size() + "-dimensional");
    }
    var size =
        MatrixSize.of(
            name, header.dimensions.get(0).longValue(), header.dimensions.get(1).longValue());
    return header.type == MatlabType.Sparse
        ? sparse(header, size, source)
        : dense(name, size, source);
  }

  private static DMatrixSparseCSC sparse(Header header, MatrixSize size, Source source)
      throws IOException {
    Mat5Tag tag = Mat5Tag.readTag(source);
    MatrixSize.stored(header.name, tag.getNumElements());
    double[] rows = numbers(source, tag);
    double[] starts = numbers(source, size.columns() + 1);
    if ((header.flags & LOGICAL) != 0) { // its values are bytes, whatever their tag says
      return MatFile.sparse(size, k -> starts[k], k -> rows[k], k -> 1);
    }
    double[] values = numbers(source, Limits.ENTRIES);
    return MatFile.sparse(size, k -> starts[k], k -> rows[k], k -> values[k]);
  }

  private static DMatrixSparseCSC dense(String name, MatrixSize size, Source source)
      throws IOException {
    int count = MatrixSize.stored(name, size.area());
    Mat5Tag tag = Mat5Tag.readTag(source);
    if (tag.getNumElements() != count) {
      throw new IOException(name + " holds " + tag.getNumElements() + " of " + count + " values");
    }
    Entries entries = size.entries();
    for (int k = 0; k < count; k++) {
      entries.add(k % size.rows(), k / size.rows(), number(source, tag.getType()));
    }
    return entries.matrix();
  }

  private static double[] numbers(Source source, int most) throws IOException {
    Mat5Tag tag = Mat5Tag.readTag(source);
    if (tag.getNumElements() < 0 || tag.getNumElements() > most) {
      throw new IOException(tag + " is longer than " + most);
    }
    return numbers(source, tag);
  }

  /** Takes memory only for the numbers that are really there. */
  private static double[] numbers(Source source, Mat5Tag tag) throws IOException {
    DoubleStream.Builder numbers = DoubleStream.builder();
    for (int k = 0; k < tag.getNumElements(); k++) {
      numbers.add(number(source, tag.getType()));
    }
    source.skip(tag.getPadding());
    return numbers.build().toArray();
  }

  /** MATLAB stores doubles in the smallest type that holds them. */
  private static double number(Source source, Mat5Type type) throws IOException {
    return switch (type) {
      case Double -> source.readDouble();
      case Single -> source.readFloat();
      case Int8, Utf8 -> source.readByte();
      case UInt8 -> Byte.toUnsignedInt(source.readByte());
      case Int16 -> source.readShort();
      case UInt16 -> Short.toUnsignedInt(source.readShort());
      case Int32 -> source.readInt();
      case UInt32 -> (double) Integer.toUnsignedLong(source.readInt());
      case Int64 -> (double) source.readLong();
      case UInt64 -> Double.parseDouble(Long.toUnsignedString(source.readLong()));
      default -> throw new IOException(type + " is not a number");
    };
  }
}
