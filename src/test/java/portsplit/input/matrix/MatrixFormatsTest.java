package portsplit.input.matrix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static portsplit.input.Samples.refused;
import static portsplit.input.Samples.rows;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.input.Mat4Writer;
import portsplit.input.NamedMatrices;
import us.hebi.matlab.mat.format.Mat5;

/** In the texts of this test, a slash stands for a line end. */
class MatrixFormatsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "K/3 1 1 1 0/RSA 2 2 3 0/(3I1) (3I1) (1P,3D8.1)/134/122/ 4.0D 00-1.0D+00 2.5+000",
        "/4 1 1 2/rua 2 2 4 0/(3I2) (4I2) (1P2F6.1)/1 3 5/1 2 1 2/40.0 -10.0/-10.0 25.0",
        "2 2 6 2KAA     1P,3E23.16/1 1 4/ 4.0E+00-1.0E+00/2 1 2/-1.0D+00/ 2.5D+00/3 1 1/1.0",
        "2 2 6 1KAA/1 0 4/131073/4.0/131074/-1.0/2 0 2/131074/2.5/3 1 1/1.0",
        "2 -2 1 2STIFFNES1P,5E16.9/1 0 6/5 1/4.0-1.0/2 0 6/5 1/-1.0 2.5/3 1 1/1.0",
        "7,3, 7,3, 4.0e+00/-1,1, 7,3, -1.0e+00/-1,1, -1,1, 2.5e+00",
        "1 1 4.0e+00/1 2 -1.0e+00/2 1 -1.0e+00/2 2 2.5e+00",
      })
  void everyFormatGivesTheSameMatrixAlsoFromGzip(String text) throws IOException {
    assertThat(rows(MatrixFormats.open(write("K", text)).only())).containsExactly(4, -1, -1, 2.5);
    Path packed = folder.resolve("K.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      out.write(text.replace('/', '\n').getBytes(UTF_8));
    }
    assertThat(rows(MatrixFormats.open(packed).only())).containsExactly(4, -1, -1, 2.5);
  }

  @Test
  void aSkewTriangleChangesItsSign() throws IOException {
    Path file = write("J.rb", "J/3 1 1 1/iza 2 2 1 0/(3I2) (3I2) (3I2)/1 2 2/2/3");
    assertThat(rows(MatrixFormats.open(file).read("J"))).containsExactly(0, -3, 3, 0);
  }

  @Test
  void abaqusFilesShareTheirRows() throws IOException {
    Path mass = write("M.mtx", "9,1,9,1,5.0");
    Path stiffness = write("K.mtx", "2,1,2,1,1.0/9,1,9,1,1.0");
    assertThat(MatrixFormats.open(List.of(mass, stiffness)).values())
        .map(file -> rows(file.only()))
        .containsExactly(new double[] {0, 0, 0, 5}, new double[] {1, 0, 0, 1});
  }

  @Test
  void output4HoldsSeveralMatrices() throws IOException {
    String text = "1 1 6 1KAA/2 1 1/1.0/1 2 3 1MAA/1 1 2/3.0 4.0/2 1 1/1.0";
    NamedMatrices file = MatrixFormats.open(write("a.op4", text));
    assertThat(file.names()).containsExactly("KAA", "MAA");
    assertThat(rows(file.read("MAA"))).containsExactly(3, 0, 0, 4);
  }

  @Test
  void theFieldsOfStructsHaveDottedNames() throws IOException {
    var inner = Mat5.newStruct().set("note", Mat5.newString("rod")).set("M", Mat5.newScalar(2));
    var outer = Mat5.newStruct().set("aux", inner).set("K", Mat5.newScalar(3));
    Path path = folder.resolve("s.mat");
    Mat5.writeToFile(Mat5.newMatFile().addArray("sys", outer), path.toFile());
    NamedMatrices file = MatrixFormats.open(path);
    assertThat(file.names()).containsExactly("sys.aux.note", "sys.aux.M", "sys.K");
    assertThat(file.ifMatrix("sys.aux.note")).isEmpty();
    assertThat(rows(file.read("sys.aux.M"))).containsExactly(2);
    assertThat(rows(file.read("sys.K"))).containsExactly(3);
  }

  @Test
  void matlab4IsDenseOrSparseInEitherByteOrder() throws IOException {
    for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      var content = new Mat4Writer(order);
      content.add("A", 0, new double[][] {{1, 2}, {3, 4}});
      content.add("S", 2, new double[][] {{1, 2, 7}, {1, 3, 0}});
      NamedMatrices file = MatrixFormats.open(content.write(folder.resolve("four")));
      assertThat(rows(file.read("A"))).containsExactly(1, 2, 3, 4);
      assertThat(rows(file.read("S"))).containsExactly(0, 7, 0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          K/3 1 1 1/PSA 1 1 1 0 => K:3: the type PSA is a pattern
          K/3 1 1 1/RSA 1 1 1 0/(2I2) (2I2) (2E9.2)/1 3 => K:5: the pointers must rise from 1 to 2
          K/3 1 1 1/RSA 1 1 1 0/(2I2) (2I2) (2E9.2)/1 2/1/4 => K:7: '4' needs a decimal point
          K/3 1 1 1/RSA 1 1 1 0/(2I2) (2I2) (2E9.2)/1 2/1 => ends before the last 1 of its values
          1 3 2 1A/1 1 3/1.0 2.0/2 1 1/1.0 => K:2: announces 3 words, but 2 values follow
          1 1 2 1A/1 1 1/1.0 => ends before the end of A
          1 1 2 3A/1 1 2/1.0 2.0/2 1 1/1.0 => A must be a real matrix, but is complex
          1 1 1.0/1 1 1.0 => lists (1,1) twice
          3 1 1.0 => (3,1) lacks an entry on the diagonal
          2 2 1/1 1 1.0 => is not a Matrix Market file
          """)
  void refusalsNameThePlaceAndTheCause(String text, String message) {
    refused(() -> MatrixFormats.open(write("K", text)).only(), folder.toString(), message);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('/', '\n'));
  }
}
