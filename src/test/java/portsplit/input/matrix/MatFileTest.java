package portsplit.input.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static portsplit.input.Samples.refused;
import static portsplit.input.Samples.rows;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.input.Samples;
import portsplit.model.Matrices;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

class MatFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"dense-v6", "sparse-v7", "dense-v73", "sparse-v73"})
  void everyVersionGivesTheSameModel(String sample) throws IOException {
    Matrices model = read(Samples.mat(sample));
    assertThat(rows(model.j())).containsExactly(0, 1, 0, -1, 0, 2.5, 0, -2.5, 0);
    assertThat(rows(model.r())).containsExactly(0, 0, 0, 0, 0.25, 0, 0, 0, 0);
    assertThat(rows(model.q())).containsExactly(4, -1, 0, -1, 3, 0, 0, 0, 1e-12);
    assertThat(rows(model.inputMatrix())).containsExactly(1, 0, 0, 0, 200, -3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dense-v6", "sparse-v7", "dense-v73", "sparse-v73"})
  void aFileThatIsCutShortIsRefused(String sample) throws IOException {
    byte[] bytes = Samples.mat(sample);
    refused(() -> read(Arrays.copyOf(bytes, bytes.length - 10)), "model.mat: is damaged");
  }

  @Test
  void upperCaseWinsAndLowerCaseStandsIn() throws IOException {
    Array zero = Mat5.newScalar(0);
    Array two = Mat5.newScalar(2);
    assertThat(rows(read(Map.of("j", zero, "q", two, "b", two)).q())).containsExactly(2);
    assertThat(rows(read(Map.of("J", zero, "j", two, "q", two, "g", two)).q())).containsExactly(2);
    assertThat(rows(read(Map.of("J", zero, "q", Mat5.newString("?"), "B", two)).q()))
        .containsExactly(1);
  }

  @Test
  void whatIsNoRealMatrixIsRefusedByName() {
    refused(() -> read(Map.of("J", Mat5.newComplexScalar(0, 1))), "J must be a real", "complex");
    refused(() -> read(Map.of("J", Mat5.newString("text"))), "J must be a real", "class char");
    refused(() -> read(Map.of("J", Mat5.newMatrix(new int[] {2, 2, 2}))), "3-dimensional");
    refused(() -> read(Map.of("sys", Mat5.newStruct())), "no variable J; it holds 'sys'");
    refused(() -> read(new byte[200]), "nor a MATLAB file");
  }

  @ParameterizedTest
  @ValueSource(strings = {"N", "G", "P"})
  void aWorkspaceVariableWithAReservedNameGetsAdvice(String name) {
    var workspace =
        Map.<String, Array>of(
            "J", Mat5.newScalar(0), "B", Mat5.newScalar(1), name, Mat5.newScalar(3));
    refused(() -> read(workspace), "save model.mat J R Q B");
  }

  @Test
  void aDefaultBesideUnreadVariablesIsNoted() throws IOException {
    Array one = Mat5.newScalar(1);
    assertThat(read(Map.of("J", Mat5.newScalar(0), "B", one, "Q", one, "D", one)).notes())
        .containsExactly("there is no R, so it is zero; not read: D");
  }

  @Test
  void aClaimPastTheLimitsIsRefused() {
    refused(() -> read(Samples.mat("huge-v73")), "J claims to store 10000000000 entries");
  }

  private Matrices read(byte[] bytes) throws IOException {
    return MatrixFiles.read(Files.write(folder.resolve("model.mat"), bytes));
  }

  /** Through a big-endian file, as the samples are all little-endian. */
  private Matrices read(Map<String, Array> variables) throws IOException {
    var content = Mat5.newMatFile();
    variables.forEach(content::addArray);
    Path file = folder.resolve("written.mat");
    try (Sink sink = Sinks.newStreamingFile(file.toFile()).order(ByteOrder.BIG_ENDIAN)) {
      content.writeTo(sink);
    }
    return MatrixFiles.read(file);
  }
}
