package portsplit.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.formats.toml.Overrides;
import portsplit.system.Engine;
import portsplit.testing.Cli;

class SweepTest {
  /** A free mass, pushed by 2 N for 1 s: p = 2t, q = t²/m and H = 2t²/m, even by midpoint steps. */
  private static final String CART =
      """
      run = { scheme = "midpoint", step = 0.125, stop = 1 }
      units.cart = { model = "msd-chain", masses = 1, mass = 1, stiffness = 0, wall = false }
      inputs = { "cart.head" = { table = "force.csv" } }
      """;

  private static final String MASSES = "--vary cart.mass=1:4:4 --record cart.q[1]";

  @TempDir Path folder;
  private Path system;

  @BeforeEach
  void writeSystem() throws IOException {
    system = cartIn(folder);
  }

  private static Path cartIn(Path place) throws IOException {
    Files.writeString(Files.createDirectories(place).resolve("force.csv"), "time,F\n0,2\n9,2\n");
    return Files.writeString(place.resolve("cart.toml"), CART);
  }

  private Cli sweep(Path file, String out, String options) {
    return Cli.run(
        Stream.concat(
                Stream.of("sweep", file, "--out", folder.resolve(out)),
                Stream.of(options.split(" ")))
            .toArray());
  }

  private String sweep(String options) {
    Cli cli = sweep(system, "out", options);
    assertThat(cli.status()).as(cli.err()).isZero();
    return cli.out() + cli.err();
  }

  private Path table(String out) {
    return folder.resolve(out).resolve("sweep.csv");
  }

  private List<NamedCsvRecord> rows() throws IOException {
    return Tables.rows(table("out"));
  }

  private Path store() throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("out/cases"))) {
      return files.findFirst().orElseThrow();
    }
  }

  @Test
  void orderAndToleranceTellCasesApart() throws IOException {
    assertThat(sweep(MASSES + " --tolerance 1e-4")).contains("ran 4", "error.estimate");
    assertThat(sweep(MASSES + " --tolerance 1e-5")).contains("ran 4");
    assertThat(sweep(MASSES + " --tolerance 1e-4 --order 4")).contains("ran 4");
    assertThat(sweep(MASSES + " --tolerance 1e-4")).contains("reused 4");
  }

  @Test
  void variesTheToleranceUnderAnyScheme() throws IOException {
    sweep(
        "--vary run.scheme=moments,strang --vary run.tolerance=1e-3,1e-7 --set cart.damping=1"
            + " --record cart.p[1] --engine java");
    List<NamedCsvRecord> rows = Tables.rows(folder.resolve("out/sweep.csv"));
    assertThat(rows).hasSize(4);
    double exact = 2 * (1 - Math.exp(-1));
    for (NamedCsvRecord row : rows) {
      assertThat(Tables.number(row, "error.estimate"))
          .isBetween(
              Math.abs(Tables.number(row, "final(cart.p[1])") / exact - 1),
              Tables.number(row, "run.tolerance"));
    }
  }

  @Test
  void givesARowForEachCombination() throws IOException {
    sweep(MASSES + " --vary cart.q[1]=-1,3");
    assertThat(rows()).hasSize(8);
    for (int i = 0; i < 8; i++) {
      NamedCsvRecord row = rows().get(i);
      int mass = 1 + i / 2;
      int start = i % 2 == 0 ? -1 : 3;
      assertThat(row.getFields()).startsWith("" + (i + 1), "" + mass, "" + start, "ok");
      assertThat(Tables.number(row, "energy.final")).isCloseTo(2.0 / mass, within(1e-14));
      assertThat(Tables.number(row, "energy.supplied")).isCloseTo(2.0 / mass, within(1e-14));
      assertThat(Tables.number(row, "min(cart.q[1])")).isEqualTo(start);
      assertThat(Tables.number(row, "max(cart.q[1])")).isCloseTo(start + 1.0 / mass, within(1e-14));
      assertThat(row.getField("final(cart.q[1])")).isEqualTo(row.getField("max(cart.q[1])"));
    }
  }

  @Test
  void aBadValueIsARowAndStaysText() throws IOException {
    assertThat(sweep("--vary cart.mass=-1,=1+1,</script>,\"a,b\",2"))
        .contains("4 of 5 cases failed");
    assertThat(rows())
        .extracting(row -> row.getField("cart.mass"))
        .containsExactly("-1", "'=1+1", "</script>", "\"a,b\"", "2");
    assertThat(rows().get(0).getField("reason"))
        .startsWith("cart.mass=-1: ")
        .contains("greater than 0");
    assertThat(rows().get(4).getField("status")).isEqualTo("ok");
    assertThat(folder.resolve("out/sweep.html")).content().contains("&lt;/script&gt;");
  }

  @Test
  void aBlowUpIsARow() throws IOException {
    sweep(
        Path.of("fmus/singlerate"),
        "out",
        "--step 0.25 --vary run.stop=2,2000 --vary run.scheme=jacobi,strang");
    assertThat(rows())
        .extracting(row -> row.getField("status"))
        .containsExactly("warning", "ok", "failed", "ok");
    assertThat(rows().get(0).getField("reason")).contains("created energy");
    assertThat(rows().get(2).getField("reason")).contains("finite");
  }

  @Test
  void casesMayRecordDifferentVariables() throws IOException {
    sweep("--vary cart.masses=1,2 --record cart.q[*]");
    assertThat(rows().get(0).getField("final(cart.q[2])")).isEmpty();
    assertThat(Tables.number(rows().get(1), "final(cart.q[2])")).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --vary cart.mas=1:2:50000                    | did you mean 'mass'
          --vary cart.mass=-1,1 --vary crt.damping=0,1 | did you mean 'cart'
          --vary cart.mass=1,2 --record cart.z         | cannot record
          --vary cart.mass                             | expected NAME=
          --vary cart.mass=1:2                         | a range is
          --vary cart.mass=1:2:0.1                     | whole COUNT
          --vary cart.mass=1:2:1                       | at least 2
          --vary cart.mass=0:2:3:log                   | greater than 0
          --vary cart.mass=1,,2                        | a value is missing
          --vary cart.mass=[1,2                        | not closed
          --vary cart.mass=1 --vary cart.mass=2        | varied twice
          --vary cart.mass=1:2:999 --vary x.y=1:2:999  | 998001 cases; the limit is 100000
          --vary cart.mass=1 --shard 0/2               | I from 1 to N
          --vary cart.mass=1 --merge nowhere           | no such folder
          """)
  void refusesBadOptionsAtOnce(String options, String words) {
    sweep(system, "out", options).fails(2, words);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void readsRangesAndLists() {
    assertThat(VariedParameter.parse("a.b=-0.1:0.2:4").values())
        .containsExactly("-0.1", "0", "0.1", "0.2");
    assertThat(VariedParameter.parse("a.b=1e3:0.1:5:log").values())
        .containsExactly("1000", "100", "10", "1", "0.1");
    assertThat(VariedParameter.parse("a.b=[1,2], 'x,y'").values())
        .containsExactly("[1,2]", "'x,y'");
  }

  @Test
  void resumesWhereverItsFileWasCut() throws IOException {
    String options = MASSES + " --engine java";
    sweep(options);
    String whole = Files.readString(table("out"));
    String stored = Files.readString(store());
    assertThat(sweep(options)).contains("ran 0 and reused 4");
    for (int cut = 0; cut < stored.length() - 1; cut += 97) {
      String rest = stored.substring(0, cut);
      Path cases = Files.createDirectories(folder.resolve(cut + "/cases"));
      Files.writeString(cases.resolve("killed.tsv"), rest);
      long kept = stored.lines().skip(1).filter(rest::contains).count();
      assertThat(sweep(system, "" + cut, options).out()).contains("reused " + kept);
      assertThat(table("" + cut)).hasContent(whole);
    }
  }

  @Test
  void reusesNothingOfAChangedSystemOrOtherOptions() throws IOException {
    sweep(MASSES);
    for (String option :
        List.of(
            "--step 0.25",
            "--set cart.damping=1",
            "--engine java",
            "--interval 0.5",
            "--record cart.p[1]")) {
      assertThat(sweep(MASSES + " " + option)).as(option).contains("ran 4 and reused 0");
    }
    Files.writeString(system, "# a comment\n" + CART);
    assertThat(sweep(MASSES)).contains("ran 0 and reused 4");
    Files.writeString(folder.resolve("force.csv"), "time,F\n0,6\n9,6\n");
    assertThat(sweep(MASSES)).contains("ran 4 and reused 0");
    assertThat(Tables.number(rows().get(0), "final(cart.q[1])")).isCloseTo(3, within(1e-14));
    Files.writeString(system, CART.replace("stiffness = 0", "stiffness = 0, damping = 2"));
    assertThat(sweep(MASSES)).contains("ran 4 and reused 0");
  }

  @Test
  void reusesNothingOfAChangedFmu() {
    Path fmu = folder.resolve("cart.fmu");
    for (int mass = 1; mass <= 2; mass++) {
      Cli.ok("export", system, "--out", folder, "--set", "cart.mass=" + mass);
      assertThat(sweep(fmu, "out", "--vary damping=0,1").out()).contains("ran 2 and reused 0");
      assertThat(sweep(fmu, "out", "--vary damping=0,1").out()).contains("ran 0 and reused 2");
    }
  }

  @Test
  void passesOverAnotherFormat() throws IOException {
    sweep(MASSES);
    Files.writeString(store(), Files.readString(store()).replace("format 1", "format 2"));
    assertThat(sweep(MASSES)).contains("ran 4 and reused 0", "not in this version's format");
  }

  @Test
  void shardsMergeToTheSameTable() throws IOException {
    String options =
        "--vary cart.mass=-1:5:7 --vary inputs.cart.head.table=force.csv,none.csv --record cart.*";
    sweep(options);
    List<CompletableFuture<Cli>> shards = new ArrayList<>();
    for (int i = 1; i <= 3; i++) {
      String part = options + " --shard " + i + "/3";
      shards.add(
          CompletableFuture.supplyAsync(
              () -> sweep(system, "shared", part), task -> new Thread(task).start()));
      sweep(cartIn(folder.resolve("node" + i)), "part" + i, part);
      assertThat(table("part" + i)).doesNotExist();
    }
    assertThat(shards).allSatisfy(shard -> assertThat(shard.join().status()).isZero());
    assertThat(table("shared")).hasSameBinaryContentAs(table("out"));

    String merge = options + " --merge " + folder.resolve("part1") + " " + folder.resolve("part3");
    sweep(system, "all", merge).fails(1, "cases are missing");
    sweep(system, "all", merge + " " + folder.resolve("part2"));
    assertThat(table("all")).hasSameBinaryContentAs(table("out"));
  }

  @Test
  void aPartOfASweepLeavesTheEarlierTable() throws IOException {
    sweep(MASSES);
    String earlier = Files.readString(table("out"));
    assertThat(sweep(MASSES + " --stop 2 --shard 1/2"))
        .contains("ran 2", "waits for the other shards");
    assertThat(table("out")).hasContent(earlier);
  }

  private Sweep inProcess(StudyRunner runner) {
    var cases =
        new SweepCases(
            system, Overrides.NONE, new ParameterGrid(List.of("cart.mass=1,2")), 0, List.of());
    return new Sweep(runner, cases, folder, 2, warning -> {});
  }

  @Test
  void aSystemThatChangesMeanwhileGivesNoTable() throws IOException {
    try (Sweep sweep = inProcess(new StudyRunner(Engine.JAVA))) {
      sweep.run(new Shard(1, 1));
      assertThat(sweep.gather()).isPresent();
      Files.writeString(system, CART.replace("stop = 1", "stop = 2"));
      assertThat(sweep.gather()).isEmpty();
    }
  }

  @Test
  void aCancelledCaseIsNotStoredAsFailed() {
    var runner = new StudyRunner(Engine.JAVA);
    runner.cancel();
    try (Sweep sweep = inProcess(runner)) {
      assertThatThrownBy(() -> sweep.run(new Shard(1, 1))).hasMessage("interrupted");
    }
    assertThat(folder.resolve("cases")).doesNotExist();
  }
}
