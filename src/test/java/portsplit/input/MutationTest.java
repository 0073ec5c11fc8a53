package portsplit.input;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.input.matrix.MatrixFiles;
import portsplit.input.table.Column;
import portsplit.input.table.TableChoice;
import portsplit.input.table.TableFile;
import portsplit.model.InputException;

/** A damaged file ends in a result, or in an input error that names it. */
class MutationTest {
  private static final int TRIALS = Integer.getInteger("mutations", 400);
  private static final List<String> PIECES =
      List.of("\n| |,|;|\t|\"|#|%|-|.|0|1|2|e|e308|e-320|99999999999|t|sep=|(ms)|\0".split("\\|"));

  private final Random random = new Random(11);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Run 3\ntime,F,note\ns,N,\n0,1.5,\"a, b\"\n0.5,-2e3,\n0.5,4,c\n",
        "sep=;\nZeit [ms];F\n0;1.234,5\n1,125;2\n",
        "# t F\n0 1.0D-3\n1 2\n",
        "0,1\n2,3\n"
      })
  void tables(String text) throws IOException {
    Path file = folder.resolve("table.csv");
    Column column = text.contains("note") ? Column.named("F") : Column.UNSTATED;
    var choice = new TableChoice(null, column, Column.UNSTATED);
    survives(file, text.getBytes(UTF_8), () -> TableFile.choose(file, choice));
  }

  @Test
  void text() throws IOException {
    Path file = folder.resolve("text");
    survives(file, "Länge = 1\r\nstop = 2\r\n".getBytes(UTF_16), () -> TextFile.read(file, 1000));
  }

  @ParameterizedTest
  @ValueSource(strings = {"J", "R", "Q", "E", "B"})
  void matrixMarket(String name) throws IOException {
    write("J", "coordinate real skew-symmetric\n%\n3 3 2\n2 1 1.5\n3 2 -2\n");
    write("R", "coordinate integer general\n3 3 4\n1 1 1\n1 2 2\n2 1 2\n2 2 4\n");
    write("Q", "array real symmetric\n3 3\n1\n0.9\n0.9\n1.000\n0.9\n1\n");
    write("E", "coordinate real symmetric\n3 3 3\n1 1 2\n2 2 2\n3 3 2\n");
    write("B", "array real general\n3 1\n1\n0\n1D-3\n");
    Path file = folder.resolve(name + ".mtx");
    survives(file, Files.readAllBytes(file), () -> MatrixFiles.read(folder));
  }

  @ParameterizedTest
  @ValueSource(strings = {"dense-v6", "sparse-v7", "dense-v73", "sparse-v73"})
  void matlab(String sample) throws IOException {
    Path file = folder.resolve("model.mat");
    survives(file, Samples.mat(sample), () -> MatrixFiles.read(file));
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name + ".mtx"), "%%MatrixMarket matrix " + text);
  }

  private void survives(Path file, byte[] original, Runnable reader) throws IOException {
    int refusals = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      byte[] bytes = original;
      for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length > 0; edits--) {
        bytes = mutated(bytes);
      }
      Files.write(file, bytes);
      try {
        reader.run();
      } catch (InputException e) {
        assertThat(e.getMessage())
            .startsWith(folder.toString())
            .doesNotContain("Exception", "memory");
        refusals++;
      }
    }
    assertThat(refusals).as("some are refused, and some are read").isBetween(1, TRIALS - 1);
  }

  private byte[] mutated(byte[] bytes) {
    int at = random.nextInt(bytes.length);
    var out = new ByteArrayOutputStream();
    out.write(bytes, 0, at);
    int resume = at + 1;
    switch (random.nextInt(8)) {
      case 0 -> resume = at + random.nextInt(bytes.length - at + 1);
      case 1 -> resume = random.nextInt(at + 1);
      case 2, 3 -> out.writeBytes(PIECES.get(random.nextInt(PIECES.size())).getBytes(UTF_8));
      case 4 -> out.write(random.nextInt(256));
      default -> out.write(bytes[at] ^ (1 << random.nextInt(8)));
    }
    out.write(bytes, resume, bytes.length - resume);
    return out.toByteArray();
  }
}
