package portsplit.input.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static portsplit.input.Samples.refused;
import static portsplit.input.Samples.rows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The fast path gives the JDK's numbers to the last bit, or leaves the file to the full reader. */
class PlainEntriesTest {
  private static final int SIZE = 90;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n"})
  void manyBlocksInAnyOrderGiveEveryBit(String lineEnd) throws IOException {
    var random = new Random(8);
    double[] expected = new double[SIZE * SIZE];
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < SIZE; i++) {
      for (int j = 0; j <= i; j++) {
        double drawn = random.nextGaussian() * Math.pow(10, random.nextInt(60) - 30);
        String format = "%." + (1 + random.nextInt(20)) + "eEf".charAt(random.nextInt(3));
        String value = String.format(Locale.ROOT, format, drawn);
        expected[SIZE * i + j] = Double.parseDouble(value) + 0.0;
        expected[SIZE * j + i] = expected[SIZE * i + j];
        lines.add(random.nextBoolean() ? entry(i, j, value) : entry(j, i, value));
      }
    }
    Collections.shuffle(lines, random);
    String body = String.join(lineEnd, lines);
    String head = "%%MatrixMarket matrix coordinate real symmetric\n%\n90 90 4095\n";
    Path market = Files.writeString(folder.resolve("K.mtx"), head + body);
    try (var plain = new PlainEntries(market)) {
      assertThat(rows(MatrixMarket.readPlain(market, plain).orElseThrow()))
          .containsExactly(expected);
    }
    Path calculix = Files.writeString(folder.resolve("K.sti"), body + lineEnd);
    try (var plain = new PlainEntries(calculix)) {
      assertThat(AbaqusFile.readPlain(calculix, plain)).isPresent();
    }
    assertThat(rows(MatrixFormats.open(calculix).only())).containsExactly(expected);
  }

  private static String entry(int i, int j, String value) {
    return " " + (i + 1) + " " + (j + 1) + "\t" + value;
  }

  @Test
  void repeatedEntriesOfMatrixMarketAddUp() throws IOException {
    Path file = market("2 2 4\n1 1 1\n2 2 3\n1 1 -1\n2 2 0.5");
    assertThat(rows(MatrixFormats.open(file).only())).containsExactly(0, 0, 0, 3.5);
    assertThat(MatrixFormats.open(file).only().nz_length).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 1 2,5", "1 1 25D-1", "1 1 2.5 % last", "1.0 1 2.5", "1;1;2.5"})
  void anUnusualLineFarDownIsStillRead(String last) throws IOException {
    Path file = market("1 1 20001\n" + "1 1 1\n".repeat(20_000) + last);
    assertThat(rows(MatrixFormats.open(file).only())).containsExactly(20_002.5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 1 1e999",
        "1 1 1e",
        "1 1 .",
        "1 1",
        "1 1 1 1",
        "2 1 1",
        "0 1 1",
        "4294967297 1 1"
      })
  void aWrongLineFarDownIsNamed(String last) throws IOException {
    Path file = market("1 1 20001\n" + "1 1 1\n".repeat(20_000) + last);
    refused(() -> MatrixFormats.open(file), "K.mtx:20003: ");
  }

  private Path market(String rest) throws IOException {
    return Files.writeString(folder.resolve("K.mtx"), MatrixMarket.BANNER + "\n" + rest);
  }
}
