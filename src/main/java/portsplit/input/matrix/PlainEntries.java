package portsplit.input.matrix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.io.NumberInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import portsplit.input.DataFile;
import portsplit.model.Limits;

/**
 * The fast path for the large files that solvers write: ASCII lines of some whole numbers and one
 * value, read block by block. It gives up at anything else, and then the format's own reader takes
 * the file, or says what is wrong with it.
 */
final class PlainEntries implements AutoCloseable {
  private static final int BLOCK = 1 << 16;
  private static final int HEAD = 1 << 13;
  private static final int LONGEST_NUMBER = 64;

  /** Digits below 2⁵³ and these powers are exact, so one product or quotient rounds correctly. */
  private static final double[] POWERS = DoubleStream.iterate(1, x -> 10 * x).limit(23).toArray();

  private static final long EXACT = 1L << 53;

  private final byte[] bytes = new byte[BLOCK + 1];
  private final char[] digits = new char[LONGEST_NUMBER];
  private final long fileSize;
  private InputStream in = InputStream.nullInputStream();
  private int filled;
  private int at;

  /** A pipe counts as empty, since it can be read only once. */
  PlainEntries(Path file) throws IOException {
    fileSize = Files.isRegularFile(file) ? Files.size(file) : 0;
    if (fileSize > 0 && fileSize <= Limits.DATA_FILE_BYTES) {
      boolean packed = DataFile.start(file).startsWith("\037\213");
      in = Files.newInputStream(file);
      try {
        in = packed ? new GZIPInputStream(in, BLOCK) : in;
        filled = in.readNBytes(bytes, 0, BLOCK);
      } catch (IOException damaged) {
        filled = 0;
      }
    }
  }

  /** The first bytes, one to a character. */
  String start() {
    return new String(bytes, 0, Math.min(filled, HEAD), ISO_8859_1);
  }

  /** The first whole lines. */
  String head() {
    String start = start();
    return filled <= HEAD ? start : start.substring(0, start.lastIndexOf('\n') + 1);
  }

  /**
   * All entries after some lines of the {@link #head}, or null.
   *
   * @param width how many whole numbers stand before each value
   * @param commas whether commas separate them too
   */
  @Nullable Listing read(int skipped, int width, boolean commas) {
    String head = head();
    if (head.replace("\r\n", "\n").chars().anyMatch(c -> c < ' ' && c != '\n' && c != '\t')) {
      return null;
    }
    for (int line = 0; line < skipped; line++) {
      at = head.indexOf('\n', at) + 1;
      if (at == 0) {
        return null;
      }
    }
    long guess = fileSize * head.lines().count() / Math.max(1, head.length());
    var listing = new Listing(width, (int) Math.min(guess + 1, fileSize / 16));
    int[] keys = new int[width];
    int separator = commas ? ',' : ' ';
    for (long done = 0; done <= Limits.DATA_FILE_BYTES && listing.size() <= Limits.ENTRIES; ) {
      boolean last = filled < BLOCK;
      if (last) {
        bytes[filled++] = '\n';
      }
      int end = filled;
      while (end > 0 && bytes[end - 1] != '\n') {
        end--;
      }
      if (end == 0 || !lines(end, keys, separator, listing)) {
        return null;
      } else if (last) {
        return listing;
      } else if (!refill(end)) {
        return null;
      }
      done += end;
    }
    return null;
  }

  private boolean refill(int used) {
    System.arraycopy(bytes, used, bytes, 0, filled - used);
    filled -= used;
    at = 0;
    try {
      filled += in.readNBytes(bytes, filled, BLOCK - filled);
      return true;
    } catch (IOException damaged) {
      return false;
    }
  }

  /** The block ends with a line end, which stops every loop. */
  private boolean lines(int end, int[] keys, int separator, Listing listing) {
    while (at < end) {
      if (!line(keys, separator, listing)) {
        return false;
      }
    }
    return true;
  }

  private boolean line(int[] keys, int separator, Listing listing) {
    skip(' ');
    if (bytes[at] > '\r') {
      for (int k = 0; k < keys.length; k++) {
        if (!key(keys, k) || !skip(separator)) {
          return false;
        }
      }
      double value = value();
      if (!Double.isFinite(value)) {
        return false;
      }
      listing.add(keys, value);
      skip(' ');
    }
    at += bytes[at] == '\r' ? 1 : 0;
    return bytes[at++] == '\n';
  }

  private boolean skip(int separator) {
    int first = at;
    int i = first;
    while (bytes[i] == ' ' || bytes[i] == separator || bytes[i] == '\t') {
      i++;
    }
    at = i;
    return i > first;
  }

  private boolean key(int[] keys, int k) {
    boolean negative = bytes[at] == '-';
    at += negative ? 1 : 0;
    int first = at;
    int key = (int) digits(0);
    keys[k] = negative ? -key : key;
    return at > first && at - first <= 9;
  }

  /** Appends the next digits to a number, which overflows past 18 of them. */
  private long digits(long before) {
    long number = before;
    int i = at;
    for (int digit = bytes[i] - '0'; digit >= 0 && digit <= 9; digit = bytes[i] - '0') {
      number = 10 * number + digit;
      i++;
    }
    at = i;
    return number;
  }

  /** NaN if there is none. */
  private double value() {
    int first = at;
    int sign = sign();
    int start = at;
    long mantissa = digits(0);
    int count = at - start;
    long exponent = 0;
    if (bytes[at] == '.') {
      int point = ++at;
      mantissa = digits(mantissa);
      count += at - point;
      exponent = (long) point - at;
    }
    if (bytes[at] == 'e' || bytes[at] == 'E') {
      at++;
      int direction = sign();
      int from = at;
      exponent += direction * digits(0);
      count = at == from || at - from > 3 ? 0 : count;
    }
    if (count == 0 || at - first > LONGEST_NUMBER) {
      return Double.NaN;
    } else if (count > 18 || mantissa > EXACT || Math.abs(exponent) >= POWERS.length) {
      return rounded(first);
    }
    double whole = sign * (double) mantissa;
    return exponent < 0 ? whole / POWERS[(int) -exponent] : whole * POWERS[(int) exponent];
  }

  private int sign() {
    int c = bytes[at];
    at += c == '-' || c == '+' ? 1 : 0;
    return c == '-' ? -1 : 1;
  }

  private double rounded(int first) {
    for (int i = first; i < at; i++) {
      digits[i - first] = (char) bytes[i];
    }
    return NumberInput.parseDouble(digits, 0, at - first, true);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
