package portsplit.input.matrix;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static portsplit.input.Samples.refused;
import static portsplit.input.Samples.rows;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.input.NamedMatrices;
import portsplit.model.InputException;

/** In the texts of this test, a slash stands for a line end. */
class NastranFilesTest {
  @TempDir Path folder;

  /** Writes Fortran's unformatted records. */
  private record Records(ByteBuffer bytes, int word, int type) {
    int words(int values) {
      return type == 2 && word == 4 ? 2 * values : values;
    }

    void add(Object... items) {
      int start = bytes.putInt(0).position();
      for (Object item : items) {
        if (item instanceof String name) {
          bytes.put(name.concat(" ".repeat(2 * word - name.length())).getBytes(US_ASCII));
        } else if (item instanceof Double value && words(1) * word == 8) {
          bytes.putDouble(value);
        } else if (item instanceof Double value) {
          bytes.putFloat(value.floatValue());
        } else if (word == 4) {
          bytes.putInt((Integer) item);
        } else {
          bytes.putLong((Integer) item);
        }
      }
      int length = bytes.position() - start;
      bytes.putInt(start - 4, length).putInt(length);
    }
  }

  /** The matrix [4 0; 0 0; -1 2.5], three times. */
  private static byte[] binary(ByteOrder order, int word, int type) {
    var out = new Records(ByteBuffer.allocate(2000).order(order), word, type);
    int one = out.words(1);
    int packed = (one + 1) << 16;
    out.add(2, 3, 2, type, "DENSE");
    out.add(1, 1, out.words(3), 4.0, 0.0, -1.0);
    out.add(2, 3, one, 2.5);
    out.add(3, 1, 1, 1.0);
    out.add(2, 3, 2, type, "SPARSE");
    out.add(1, 0, 2 * (one + 1), packed + 1, 4.0, packed + 3, -1.0);
    out.add(2, 0, one + 1, packed + 3, 2.5);
    out.add(3, 1, 1, 1.0);
    out.add(2, -3, 2, type, "BIGMAT");
    out.add(1, 0, 2 * (one + 2), one + 1, 1, 4.0, one + 1, 3, -1.0);
    out.add(2, 0, one + 2, one + 1, 3, 2.5);
    out.add(3, 1, 1, 1.0);
    return Arrays.copyOf(out.bytes.array(), out.bytes.position());
  }

  @ParameterizedTest
  @CsvSource({"4, 1", "4, 2", "8, 1", "8, 2"})
  void binaryOutput4HasThreeLayoutsInEitherByteOrder(int word, int type) throws IOException {
    for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      NamedMatrices file =
          MatrixFormats.open(Files.write(folder.resolve("fort.11"), binary(order, word, type)));
      assertThat(file.names()).containsExactly("DENSE", "SPARSE", "BIGMAT");
      for (String name : file.names()) {
        assertThat(rows(file.read(name))).containsExactly(4, 0, 0, 0, -1, 2.5);
      }
    }
  }

  @Test
  void aDamagedBinaryFileIsReadOrRefusedByName() throws IOException {
    byte[] whole = binary(ByteOrder.LITTLE_ENDIAN, 4, 2);
    Path file = Files.write(folder.resolve("a.op4"), Arrays.copyOf(whole, whole.length - 9));
    refused(() -> MatrixFormats.open(file), "a.op4: the file ends before the end of BIGMAT");
    var random = new Random(5);
    int refusals = 0;
    for (int at = 0; at < whole.length; at++) {
      byte[] damaged = whole.clone();
      damaged[at] = (byte) (damaged[at] ^ (1 << random.nextInt(8)));
      try {
        MatrixFormats.open(Files.write(file, damaged));
      } catch (InputException e) {
        assertThat(e.getMessage()).startsWith(file.toString());
        refusals++;
      }
    }
    assertThat(refusals).isBetween(whole.length / 2, whole.length - 1);
  }

  @Test
  void aRepeatedNameCanBeAskedFor() throws IOException {
    String one = "1 1 6 1%s/1 1 1/%s/2 1 1/1.0/";
    Path file =
        write(
            one.formatted("KAA", 1.0)
                + one.formatted("MAA", 2.0)
                + one.formatted("KAA", 3.0)
                + one.formatted("MAA", 4.0));
    var files = new NamedFiles(Map.of("K", Path.of(file + ":KAA(2)"), "M", Path.of(file + ":MAA")));
    assertThat(files.find("K")).matches(matrix -> matrix != null && matrix.get(0, 0) == 3);
    refused(() -> files.find("M"), "unknown matrix 'MAA'", "MAA(1)");
    refused(() -> MatrixFiles.read(file), "holds several models, with KAA(1), KAA(2)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$ large/BEGIN SUPER 1/DMIG    KAAX           0       6       2       0                    "
            + "   2/DMIG*   KAAX                           7               3/*                     "
            + " 7               3 4.000000000D+00/DMIG*   KAAX                         101         "
            + "      0/*                      7               3-1.000000000D+00/$ between/*        "
            + "            101               0 2.500000000D+00/SPOINT       101",
        "dmig    kaax           7       3               7       3    .4+1        +A/"
            + "+A           101             -1./"
            + "DMIG\tKAAX\t101\t\t\t101\t\t25.-1/DMIG    KAAX           0       6       1",
        "DMIG,KAAX,0,1,2/DMIG,KAAX,101,0,,101,0,2.5/,7,3,-1.0/DMIG,KAAX,7,3,,7,3,4.,,+/+,101,,-1E0/"
            + "DMIG,PAX,0,9,2,0,,,1/DMIG,PAX,1,0,,7,3,1.",
      })
  void dmigHasLargeSmallAndFreeFields(String text) throws IOException {
    assertThat(rows(MatrixFormats.open(write(text)).read("KAAX"))).containsExactly(4, -1, -1, 2.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          DMIG,K,1,1,,1,1,1. => se:1: K has no header card
          DMIG,K,0,6,2/DMIG,K,1,1,,1,1,x => se:2: expected a finite number, but found 'X'
          DMIG,K,0,6,2/DMIG,K,1,1,1,1,1. => se:2: expected a blank field
          DMIG,K,0,6,2/DMIG,K,1,1,,1,1,1.,,2,1,3. => se:2: a line has at most 8 fields
          DMIG,K,0,6,2/DMIG,K,1,1,,1,1,1./,1,1,2. => K lists (node 1 dof 1; node 1 dof 1) twice
          DMIG,K,0,6,2/DMIG,K,1,1,,2,1,1./DMIG,K,2,1,,1,1,1. => lists both
          DMIG,K,0,6,4/DMIG,K,1,1,,1,1,1.,2./DMIG,M,0,6,2/DMIG,M,1,1,,1,1,1. => but is complex
          DMIG K 0 6 2 => expected fields of 8 or 16 columns
          """)
  void refusalsNameThePlaceAndTheCause(String text, String message) {
    refused(() -> MatrixFormats.open(write(text)).read("K"), folder.toString(), message);
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("se"), text.replace('/', '\n'));
  }
}
