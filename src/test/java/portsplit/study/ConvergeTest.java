package portsplit.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.testing.Cli;

class ConvergeTest {
  /** A 1 kg mass on a 4 N/m spring: the state turns by 2t, or by 2 atan(h) in a midpoint step. */
  private static final String BOB =
      """
      run = { step = 0.1, stop = 2 }
      [units.bob]
      model = "msd-chain"
      masses = 1
      mass = 1
      stiffness = 4
      initial = { "q[1]" = 1 }
      """;

  @TempDir Path folder;

  private Cli converge(Object system, String options) {
    return Cli.run(
        Stream.concat(Stream.of("converge", system, "--out", folder), Stream.of(options.split(" ")))
            .toArray());
  }

  private List<NamedCsvRecord> rows() throws IOException {
    return Tables.rows(folder.resolve("converge.csv"));
  }

  @Test
  void measuresTheMidpointRulesPhaseError() throws IOException {
    Path system = Files.writeString(folder.resolve("bob.toml"), BOB);
    assertThat(converge(system, "--scheme midpoint --levels 3").out())
        .contains("reference is exact");
    assertThat(rows()).hasSize(3);
    for (NamedCsvRecord row : rows()) {
      double h = Tables.number(row, "step");
      double angle = 2 / h * 2 * Math.atan(h);
      double error = Math.hypot(Math.cos(angle) - Math.cos(4), 2 * (Math.sin(angle) - Math.sin(4)));
      assertThat(Tables.number(row, "error")).isCloseTo(error, withinPercentage(1e-6));
    }
    assertThat(Tables.number(rows().get(2), "order")).isCloseTo(2, within(0.01));
    assertThat(folder.resolve("converge.html")).content().contains("Work and precision");
  }

  @Test
  void momentsShowsItsOrderUntilRoundOff() throws IOException {
    converge(
        "fmus/singlerate",
        "--scheme moments --order 6 --steps 0.03125,0.015625,0.0005 --engine java");
    assertThat(Tables.number(rows().get(1), "error")).isCloseTo(2.1429e-8, withinPercentage(0.01));
    assertThat(Tables.number(rows().get(1), "order")).isCloseTo(6, within(0.1));
    assertThat(rows().get(2).getField("note")).isEqualTo("round-off");
    assertThat(rows().get(2).getField("order")).isEmpty();
  }

  @Test
  void aSystemWithNoStepStartsAtAHundredSteps() throws IOException {
    converge(
        Files.writeString(folder.resolve("bob.toml"), BOB.replace("step = 0.1, ", "")),
        "--levels 1");
    assertThat(rows()).extracting(row -> row.getField("step")).containsOnly("0.02");
    assertThat(rows()).extracting(row -> row.getField("scheme")).contains("strang", "moments");
  }

  @Test
  void aSchemeThatBlowsUpIsARow() throws IOException {
    Cli cli =
        converge(
            "fmus/singlerate",
            "--schemes jacobi,strang --steps 0.03125,1 --stop 1000 --engine java");
    assertThat(cli.status()).as(cli.err()).isZero();
    assertThat(rows().get(0).getField("note")).matches("blew up|failed: .*finite.*");
    assertThat(rows().get(1).getField("note")).matches("blew up|failed: .*finite.*");
    assertThat(rows().subList(2, 4)).extracting(row -> row.getField("note")).containsOnly("");
  }

  /** Critical damping leaves 41 exp(-40) of the start; long midpoint steps damp far less. */
  @Test
  void aRunThatOnlyDecaysTooSlowlyHasNotBlownUp() throws IOException {
    Path system = Files.writeString(folder.resolve("bob.toml"), BOB);
    converge(system, "--scheme jacobi --steps 5 --stop 20 --set bob.damping=4");
    assertThat(Tables.number(rows().get(0), "error")).isGreaterThan(0.01);
    assertThat(rows().get(0).getField("note")).isEmpty();
  }

  /** The same chains as FMU files hide their matrices, but must have the paper's error. */
  @Test
  void extrapolatesAReferenceForFmus() throws IOException {
    Cli.ok("export", "fmus/singlerate/system.toml", "--out", folder);
    Path system =
        Files.writeString(
            folder.resolve("packed.toml"),
            """
            run = { step = 0.001953125, stop = 2 }
            units = { left.fmu = "left.fmu", right.fmu = "right.fmu" }
            couplings = [{ ports = ["left.spring", "right.head"] }]
            """);
    assertThat(converge(system, "--scheme strang --levels 2").out())
        .contains("101 final values", "Richardson-extrapolated at order 2", "estimated error");
    assertThat(Tables.number(rows().get(0), "error"))
        .isCloseTo(5.37617824e-4, withinPercentage(0.01));
    // No run of strang is good enough to judge moments by.
    converge(system, "--schemes strang,moments --steps 0.03125");
    assertThat(Tables.number(rows().get(1), "error")).isCloseTo(3.2480e-9, withinPercentage(0.1));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void extrapolationRemovesTheLeadingErrorAndBoundsTheRest(int order) {
    DoubleFunction<double[]> run = h -> new double[] {1 + Math.pow(h, order) * (1 + h)};
    ReferenceSolution reference = ReferenceSolution.richardson(0.04, run, "");
    assertThat(Math.abs(reference.values()[0] - 1)).isLessThan(reference.uncertainty());
    assertThat(reference.uncertainty()).isLessThan(Math.pow(0.01, order) / 5);
  }

  @Test
  void runsWithNoOrderAreNotExtrapolated() {
    ReferenceSolution reference =
        ReferenceSolution.richardson(4, h -> new double[] {h == 2 ? 2 : 1}, "");
    assertThat(reference.description()).contains("no clear order");
    assertThat(reference.uncertainty()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"strang,midpoint", "moments --order 4 --set run.tolerance=0.1"})
  void theCommandThatItNamesMeetsTheTolerance(String schemes) throws IOException {
    Path system = Files.writeString(folder.resolve("bob.toml"), BOB);
    String out =
        converge(
                system,
                "--schemes "
                    + schemes
                    + " --levels 2 --tolerance 1e-7 --stop 3 --set"
                    + " bob.stiffness=9")
            .out();
    String command =
        out.lines().filter(line -> line.startsWith("  portsplit ")).findFirst().orElseThrow();
    Cli.ok(
        Stream.concat(
                Stream.of(command.strip().split(" ")).skip(1),
                Stream.of("--record", "*", "--out", folder))
            .toArray());
    Map<String, Double> last = Cli.lastRow(folder);
    double error =
        Math.hypot(last.get("bob.q[1]") - Math.cos(9), last.get("bob.p[1]") + 3 * Math.sin(9));
    assertThat(error).isLessThanOrEqualTo(1e-7);
  }

  @Test
  void saysWhenAToleranceCannotBeMet() {
    converge("fmus/singlerate", "--scheme strang --levels 1 --tolerance 1e-20")
        .fails(1, "cannot be met", "the reference itself");
    converge("fmus/singlerate", "--scheme jacobi --levels 1 --tolerance 1e-11 --budget 0.001")
        .fails(1, "cannot be met by a run of up to 0.001 s", "The closest was jacobi");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --schemes strng        | did you mean 'strang'
          --levels 0             | --levels must be from 1
          --steps 0.1,-1         | --steps must be finite and greater than 0
          --steps 0.1 --levels 2 | not both
          --tolerance NaN        | --tolerance must be
          --steps 1e-15          | the limit is
          """)
  void refusesBadOptions(String options, String words) {
    converge("fmus/singlerate", options).fails(2, words);
    assertThat(folder).isEmptyDirectory();
  }
}
