package portsplit.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import portsplit.model.InputException;
import portsplit.model.Place;

/** The one place that decodes text. */
public final class TextFile {
  private static final char BYTE_ORDER_MARK = 0xFEFF;
  private static final char REPLACEMENT = 0xFFFD;
  private static final char DOS_END_OF_FILE = 0x1A;
  private static final int SNIFFED_BYTES = 4096;

  private TextFile() {}

  /**
   * The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, without a byte-order mark, and
   * with {@code \n} for every line end. It may be packed with gzip.
   */
  public static String read(Path file, long maxBytes) {
    return DataFile.read(file, () -> clean(file, decode(file, bytes(file, maxBytes))));
  }

  /** The bytes of a file, unpacked if it is packed with gzip. */
  public static byte[] bytes(Path file, long maxBytes) throws IOException {
    Readings.use(file);
    if (Files.isDirectory(file)) {
      throw Place.of(file).error("is a folder, not a file");
    }
    int most = (int) Math.min(maxBytes, Integer.MAX_VALUE - 16);
    DataFile.requireAtMost(file, Files.size(file), most);
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(most + 1); // a pipe has no size to check beforehand
    }
    DataFile.requireAtMost(file, bytes.length, most);
    if (startsWith(bytes, 0x1F, 0x8B)) {
      try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
        bytes = in.readNBytes(most + 1);
      } catch (IOException e) {
        throw new InputException(Place.of(file).says("is a gzip file, damaged or cut short"), e);
      }
      DataFile.requireAtMost(file, bytes.length, most);
    }
    return bytes;
  }

  private static String decode(Path file, byte[] bytes) {
    if (startsWith(bytes, 'P', 'K', 3, 4) || startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
      throw Place.of(file).error("is a workbook or an archive, not text; save it as plain text");
    }
    if (bytes.length > 262 && new String(bytes, 257, 5, UTF_8).equals("ustar") && bytes[99] == 0) {
      throw Place.of(file).error("is a tar archive; unpack it");
    }
    Charset charset = charset(bytes);
    if (charset.equals(UTF_8)) {
      return decodeNarrow(bytes);
    }
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw new InputException(Place.of(file).says("is binary, or damaged " + charset), e);
    }
  }

  /** UTF-8, and Windows-1252 for each byte that is not, since two editors can leave both. */
  private static String decodeNarrow(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    if (text.indexOf(REPLACEMENT) < 0) {
      return text;
    }
    Charset windows = Charset.forName("windows-1252");
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (decoder.decode(in, out, true).isError()) {
      out.put(new String(new byte[] {in.get()}, windows));
    }
    return out.flip().toString();
  }

  /** The wide encoding that these bytes are in, or else UTF-8. */
  public static Charset charset(byte[] bytes) {
    if (startsWith(bytes, 0xFE, 0xFF)) {
      return UTF_16BE;
    }
    if (startsWith(bytes, 0xFF, 0xFE) && !startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
      return UTF_16LE;
    }
    // Our formats are mostly ASCII, whose wide forms have zeros at fixed places.
    int sniffed = Math.min(bytes.length, SNIFFED_BYTES);
    int[] zeros = new int[4];
    for (int i = 0; i < sniffed; i++) {
      zeros[i % 4] += bytes[i] == 0 ? 1 : 0;
    }
    int most = sniffed / 8;
    if (zeros[2] > most && zeros[3] > most) {
      return Charset.forName("UTF-32LE");
    }
    if (zeros[0] > most && zeros[1] > most) {
      return Charset.forName("UTF-32BE");
    }
    if (zeros[1] + zeros[3] > most) {
      return UTF_16LE;
    }
    return zeros[0] + zeros[2] > most ? UTF_16BE : UTF_8;
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i == bytes.length || bytes[i] != (byte) prefix[i]) {
        return false;
      }
    }
    return true;
  }

  private static String clean(Path file, String decoded) {
    int start = 0;
    int end = decoded.length();
    while (start < end && decoded.charAt(start) == BYTE_ORDER_MARK) {
      start++;
    }
    while (start < end && decoded.charAt(end - 1) == DOS_END_OF_FILE) {
      end--;
    }
    String text = decoded.substring(start, end);
    for (String lineEnd : List.of("\r\r\n", "\r\n", "\r")) { // the first is CRLF converted twice
      text = text.replace(lineEnd, "\n");
    }
    int line = 1;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\n') {
        line++;
      } else if (c < ' ' && !Character.isWhitespace(c)) {
        throw Place.of(file, line)
            .error("is binary, not text: it holds the control character " + (int) c);
      }
    }
    return text;
  }
}
