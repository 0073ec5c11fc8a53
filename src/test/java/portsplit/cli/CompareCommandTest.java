package portsplit.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.testing.Cases;
import portsplit.testing.Cli;

class CompareCommandTest {
  @TempDir Path folder;

  private Path file(String name, String rows) throws IOException {
    return Files.writeString(folder.resolve(name), rows.replace('|', '\n'));
  }

  /** The variable x on [0, 1] in equal steps, with two rows at each event. */
  private Path sampled(String name, int steps, DoubleUnaryOperator x, double... events)
      throws IOException {
    var text = new StringBuilder("time,x\n");
    DoubleStream.concat(
            IntStream.rangeClosed(0, steps).mapToDouble(k -> (double) k / steps),
            DoubleStream.of(events))
        .sorted()
        .distinct()
        .forEach(
            t -> {
              if (Arrays.binarySearch(events, t) >= 0) {
                text.append(t + "," + x.applyAsDouble(Math.nextDown(t)) + "\n");
              }
              text.append(t + "," + x.applyAsDouble(t) + "\n");
            });
    return file(name, text.toString());
  }

  private Cli compare(Object... arguments) {
    return Cli.run(
        Stream.concat(Stream.of("compare", "--out", folder), Stream.of(arguments)).toArray());
  }

  /** A number in the table's row for this pair: 1 is the difference, 2 relative, 3 the time. */
  private static double cell(Cli cli, String label, int column) {
    String row =
        cli.out().lines().filter(line -> line.startsWith("  " + label + "  ")).findFirst().get();
    return Double.parseDouble(row.strip().split(" {2,}", -1)[column]);
  }

  @Test
  void theLargestDifferenceIsFoundAndJudged() throws IOException {
    Path a = file("a.csv", "time,x,<b>,only|0,1,0,0|1,-4,0,0|2,2,0,0");
    Path b = file("b.csv", "\"time\",\"<b>\",\"x\"|0,0,1.25|1,0,-4|2,0,2.5");
    Cli cli = compare(a, b);
    assertThat(cli.status()).isZero();
    assertThat(cell(cli, "x", 1)).isEqualTo(0.5);
    assertThat(cell(cli, "x", 2)).isEqualTo(0.125);
    assertThat(cell(cli, "x", 3)).isEqualTo(2);
    assertThat(cli.out()).contains("Only in A, and not compared: only.");
    assertThat(folder.resolve("compare.html")).content().contains("<h2>&lt;b&gt;</h2>", "0.125");
    assertThat(compare(a, b, "--tolerance=0.13").status()).isZero();
    compare(a, b, "--tolerance=0.12").fails(1, "1 of 2 pairs beyond the tolerance: x");
    assertThat(compare(a, b, "--tolerance=0.12", "--absolute=0.5").status()).isZero();
    compare(a, b, "--absolute=0.4").fails(1, "beyond");
  }

  @Test
  void onlyTheFinerGridIsInterpolated() throws IOException {
    DoubleUnaryOperator wave = t -> Math.sin(20 * t);
    Path coarse = sampled("coarse.csv", 10, wave);
    assertThat(cell(compare(coarse, sampled("b.csv", 1000, wave)), "x", 1)).isZero();
    Cli odd = compare(sampled("b.csv", 997, wave), coarse);
    assertThat(cell(odd, "x", 1)).isBetween(1e-6, 400 / 8.0 / 997 / 997); // |x''| h² / 8
    assertThat(odd.out()).contains("may be from interpolation");
    Cli off = compare(sampled("b.csv", 997, t -> wave.applyAsDouble(t) + 0.01), coarse);
    assertThat(cell(off, "x", 1)).isCloseTo(0.01, within(1e-4));
    assertThat(off.out()).doesNotContain("interpolation");
  }

  @ParameterizedTest
  @CsvSource({
    "100, true, 100, true, 0.5", "100, true, 100, false, 0.5", "100, true, 100, false, 0.503",
    "10, true, 97, false, 0.503", "10, false, 97, true, 0.503", "10, false, 97, false, 0.501",
    "13, true, 97, true, 0.503", "10, true, 97, false, 0.5", "10, true, 10, false, 1"
  })
  void aJumpIsNoDifferenceButItsHeightIs(
      int steps, boolean marked, int otherSteps, boolean otherMarked, double at)
      throws IOException {
    double[] event = {at};
    double[] none = {};
    Path a = sampled("a.csv", steps, t -> t < at ? t : 3 - t, marked ? event : none);
    Path b = sampled("b.csv", otherSteps, t -> t < at ? t : 3 - t, otherMarked ? event : none);
    assertThat(cell(compare(a, b), "x", 1)).isLessThan(1e-12);
    assertThat(cell(compare(b, a), "x", 1)).isLessThan(1e-12);
    sampled("b.csv", otherSteps, t -> t < at ? t : 3.25 - t, otherMarked ? event : none);
    assertThat(cell(compare(a, b), "x", 1)).isCloseTo(0.25, within(1e-9));
  }

  @Test
  void aJumpThatComesLateIsSaidToAndJudged() throws IOException {
    Path a = sampled("a.csv", 10, t -> t < 0.5 ? 0 : 1, 0.5);
    Path b = sampled("b.csv", 10, t -> t < 0.50002 ? 0 : 1, 0.50002);
    Cli cli = compare(a, b, "--tolerance=1e-4");
    assertThat(cli.status()).isZero();
    assertThat(cli.out()).contains("jumps up to 2e-5 s apart");
    compare(a, b, "--tolerance=1e-5").fails(1, "beyond");
    sampled("b.csv", 10, t -> t < 0.52 ? 0 : 1, 0.52);
    assertThat(cell(compare(a, b), "x", 1)).isEqualTo(1);
  }

  @Test
  void wordsAreValuesAndNanIsNeverWithinATolerance() throws IOException {
    Path a = file("a.csv", "time,on,mode,x,y|0,True,idle,1,nan|1,False,run,2,inf");
    Path b = file("b.csv", "time,on,x,y|0,1,1,NaN|1,0,NaN,Infinity");
    Cli cli = compare(a, b, "--tolerance=1e9").fails(1, "1 of 3 pairs beyond the tolerance: x");
    assertThat(cell(cli, "on", 1)).isZero();
  }

  @Test
  void aPrefixAndSpellingsAreSeenThrough() throws IOException {
    Path a = file("a.csv", "time,a.der(x),\"a.m[1,2]\"|0,1,2|1,1,2");
    Path b = file("b.csv", "time,der(model.root.a.x),\"model.root.a.m[1, 2]\"|0,1,2|1,1,5");
    Cli cli = compare(a, b);
    assertThat(cell(cli, "a.der(x) = der(model.root.a.x)", 1)).isZero();
    assertThat(cell(cli, "a.m[1,2] = model.root.a.m[1, 2]", 1)).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "time,body.positon|0,1|1,1;                   the nearest names are body.position ="
            + " body.positon",
        "time,volts|0,1|1,1;                          the first has body.position, and the second"
            + " volts",
        "time,a.body.position,b.body.position|0,1,1;  = a.body.position, body.position = b.body",
        "time,body.position|1,1|2,1;                  no time in common",
        "time,body.position|0,1|1,oops;               b.csv:3",
        "time,body.position|1,1|0,1;                  times must not fall",
        "time,body.position;                          b.csv"
      })
  void whatCannotBeComparedIsRefused(String rows, String words) throws IOException {
    compare(file("a.csv", "time,body.position|0,1|1,1"), file("b.csv", rows)).fails(2, words);
  }

  @Test
  void aResultThatStopsEarlyIsWarnedOf() throws IOException {
    Cli cli = compare(file("a.csv", "time,x|0,0|4,4"), file("b.csv", "time,x|1,1|2,2.5"));
    assertThat(cli.err()).contains("only the time in common", "from 1 to 2 s");
    assertThat(cell(cli, "x", 1)).isEqualTo(0.5);
  }

  private static void matrix(ByteBuffer to, String name, int type, int rows, int columns) {
    to.putInt(type).putInt(rows).putInt(columns).putInt(0).putInt(name.length() + 1);
    to.put((name + "\0").getBytes(US_ASCII));
  }

  @Test
  void dymolasAliasesParametersAndSinglePrecisionAreRead() throws IOException {
    ByteBuffer mat = ByteBuffer.allocate(1000).order(ByteOrder.LITTLE_ENDIAN);
    matrix(mat, "Aclass", 51, 4, 11);
    String kind = "Atrajectory1.1                   binTrans   ";
    IntStream.range(0, 44).forEach(k -> mat.put((byte) kind.charAt(k % 4 * 11 + k / 4)));
    matrix(mat, "name", 51, 4, 5);
    mat.put("Timex   sameneg k   ".getBytes(US_ASCII));
    matrix(mat, "dataInfo", 20, 4, 5);
    IntStream.of(0, 1, 0, -1, 2, 2, 0, -1, 2, 2, 0, -1, 2, -2, 0, -1, 1, 2, 0, 0)
        .forEach(mat::putInt);
    matrix(mat, "data_1", 10, 2, 2);
    DoubleStream.of(0, 7, 0.3, 7).forEach(value -> mat.putFloat((float) value));
    matrix(mat, "data_2", 10, 2, 4);
    DoubleStream.of(0, 1, 0.1, 1, 0.1, 2, 0.3, 2).forEach(value -> mat.putFloat((float) value));
    Path a = Files.write(folder.resolve("dsres.mat"), Arrays.copyOf(mat.array(), mat.position()));
    Path b = file("b.csv", "time,x,same,neg,k|0,1,1,-1,7|0.1,2,2,-2,7|0.2,2,2,-2,9|0.3,2,2,-2,7");
    Cli cli = compare(a, b, "--tolerance=1e-6").fails(1, "1 of 4 pairs beyond the tolerance: k");
    assertThat(cli.err()).doesNotContain("warning");
    assertThat(cell(cli, "k", 1)).isEqualTo(2);
    assertThat(cell(compare(a, b, "--pair=neg=-x"), "neg = -x", 1)).isZero();
    compare(a, b, "--pair=sane=x").fails(2, "dsres.mat", "did you mean 'same'");
  }

  @Test
  void ourMatFileHoldsTheRowsAndNeverOutlivesItsRun() throws IOException {
    Path out = folder.resolve("run");
    Path mat = out.resolve("results.mat");
    Object[] run = {"run", Cases.system("singlerate"), "--engine=java", "--out", out};
    Cli.ok(Stream.concat(Stream.of(run), Stream.of("--format=mat")).toArray());
    Cli cli = compare(out, mat, "--tolerance=0");
    assertThat(cli.status()).as(cli.err()).isZero();
    assertThat(cli.out()).doesNotContain("Only in");
    assertThat(cell(cli, "left.energy", 4)).isEqualTo(Cli.results(out).get("time").length);
    Cli.ok(run);
    assertThat(mat).doesNotExist();
    Files.writeString(mat, "the user's own");
    Cli.ok(run);
    assertThat(mat).hasContent("the user's own");
  }
}
