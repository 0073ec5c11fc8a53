package portsplit.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.formats.toml.Overrides;
import portsplit.model.InputException;
import portsplit.system.Engine;
import portsplit.system.Session;
import portsplit.testing.Cases;
import portsplit.testing.Cli;

/** Bad input ends with status 2, and a message with the file, the line and the cause. */
class SystemFileTest {
  @TempDir Path folder;

  private static String singlerate() throws IOException {
    return Files.readString(Cases.system("singlerate"));
  }

  private Cli run(String text, Object... more) throws IOException {
    Path file = Files.writeString(folder.resolve("s.toml"), text);
    return Cli.run(
        Stream.concat(Stream.of("run", file, "--out", folder.resolve("out")), Arrays.stream(more))
            .toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          mass = 0.3          | mass = -0.3              | 10 | mass must be finite and greater than 0, but is -0.3
          mass = 0.3          | mass = [1, 2]            | 10 | one for each of the 25 masses, but has 2
          mass = 0.3          | mass = "heavy"           | 10 | mass must be a number
          mass = 0.3          | mass = 0,3               | 10 | decimal point
          damping = 0.1       | damping = -1             | 12 | damping must be finite and not negative
          stiffness = 50      | stiffness = nan          | 11 | stiffness must be a finite number, but is NaN
          stiffness = 50      | stifness = 50            | 11 | unknown key 'stifness'; did you mean 'stiffness'?
          masses = 25         | masses = 2.5             | 9  | a whole number
          masses = 25         | masses = 99999999999     | 9  | masses must be from 1 to
          step = 0.001953125  | step = 0                 | 4  | step must be finite and greater than 0
          step = 0.001953125  | step = 1e-14             | 4  | the limit is
          stop = 2.0          | stop = -1                | 5  | stop must be after start
          "strang"            | strang                   | 3  | in quotes
          "q[3]"              | q[3]                     | 14 | in quotes
          couplingStiffness   | substeps                 | 24 | a chain gets it with couplingStiffness
          "strang"            | "strnag"                 | 3  | did you mean 'strang'?
          "msd-chain"         | “msd-chain”              | 8  | curly quotes

          "msd-chain"         | "chain"                  | 8  | unknown model 'chain'
          "q[3]"              | "q[26]"                  | 14 | unknown state 'q[26]'
          "right.head"        | "right.haed"             | 24 | unknown port 'haed'; did you mean 'head'?
          "right.head"        | "rihgt.head"             | 24 | unknown unit 'rihgt'
          "right.head"        | "left.spring"            | 24 | two different ports
          [units.right]       | [units."</script>"]      | 16 | cannot name a unit
          [units.right]       | [units."a,b"]            | 16 | cannot name a unit
          [units.right]       | [units."=1+1"]           | 16 | cannot name a unit
          [units.right]       | [units.Left]             | 16 | differ in more than letter case
          [[couplings]]       | [[coupling]]             | 23 | did you mean 'couplings'?
          """)
  void aMistakeIsNamedWithItsLine(String right, String wrong, int line, String cause)
      throws IOException {
    run(singlerate().replaceFirst(Pattern.quote(right), Matcher.quoteReplacement(wrong)))
        .fails(2, "s.toml:" + line + ": ", cause);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --step     | 0               | --step: step must be
          --step     | NaN             | --step: step must be
          --step     | 0,001           | is not a number such as 0.001
          --scheme   | euler           | --scheme: unknown scheme
          --set      | left.mass=-1    | --set left.mass=-1: mass must be
          --set      | lfet.mass=1     | did you mean 'left'?
          --set      | left.mass       | expected UNIT.NAME=VALUE
          --set      | couplings[2].gain=1 | there are 1
          --record   | left.enrgy      | did you mean 'left.energy'?
          --interval | -1              | interval must be
          --engine   | jav             | did you mean 'java'?
          --shceme   | jacobi          | did you mean '--scheme'?
          """)
  void aMistakeInAnOptionIsNamed(String option, String value, String message) throws IOException {
    run(singlerate(), option, value).fails(2, message);
  }

  @Test
  void aFileAsWindowsSavesItGivesTheSameResult() throws IOException {
    Path file = Files.createDirectory(folder.resolve("my systems")).resolve("s.toml");
    String text =
        singlerate()
            .replace("\n", "\r\n")
            .replace("masses", "Masses")
            .replace("[run]", "[Run]")
            .replace("\"strang\"", "\"Strang\"");
    Files.writeString(file, "\uFEFF" + text, StandardCharsets.UTF_16LE);
    Cli.ok("run", file, "--record", "*", "--interval", 2, "--out", folder);
    assertThat(Cases.distance(Cases.finalState("singlerate", "strang"), Cli.lastRow(folder)))
        .isLessThan(1e-11);
  }

  @Test
  void aSpringCoupledAsALeverIsPointedOut() throws IOException {
    String lever =
        Files.readString(Cases.system("quarter-car"))
            .replace("[[joints]]", "[[couplings]]")
            .replace("\"suspension.tail\", \"body.head\"", "\"body.head\", \"suspension.tail\"");
    Files.copy(Path.of("fmus/quarter-car/road.csv"), folder.resolve("road.csv"));
    assertThat(run(lever, "--stop", 4).err()).contains("lever", "covers only 0 to 3 s");
  }

  @Test
  void likelySlipsArePointedOut() throws IOException {
    String slips =
        """
        [[couplings]]
        ports = ["left.spring", "right.head"]
        [inputs]
        "left.tail" = { amplitude = 1, frequency = 512 }
        """;
    assertThat(run(singlerate() + slips).err())
        .contains("coupled twice", "cannot follow the sine of 512 Hz");
    String ports = "\"left.spring\", \"right.head\"";
    assertThat(run(singlerate().replace(ports, "\"right.head\", \"left.spring\"")).err())
        .contains("lever");
    assertThat(run(singlerate().replace("\"left.spring", "\"left.tail")).err()).contains("gyrator");
    assertThat(run(singlerate()).err()).isEmpty();
  }

  @Test
  void theResultsSayWhatWasSet() throws IOException {
    run(singlerate(), "--set", "left.mass=0.4");
    assertThat(Cli.summary(folder.resolve("out")).at("/set/0").asText()).isEqualTo("left.mass=0.4");
    assertThat(folder.resolve("out/report.html"))
        .content(StandardCharsets.UTF_8)
        .contains("left.mass=0.4");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rayleigh.mass=0.9  | rayleigh={ mass = 0.9, stiffness = 2e-5 }
          ports.middle=5     | ports={ middle = 5, tip = 15 }
          matrices.M=K.mtx   | matrices={ M = "K.mtx", K = "K.mtx" }
          takes.tip=velocity | takes={ middle = "force", tip = "velocity" }
          """)
  void aSettingChangesOneKeyOfAUnitsTable(String key, String table) {
    assertThat(beamWith(key)).hasSameTextualContentAs(beamWith(table));
  }

  private Path beamWith(String setting) {
    Path out = folder.resolve("out" + setting.length());
    Cli.ok("run", Cases.system("beam"), "--set=beam." + setting, "--stop=0.02", "--out", out);
    return out.resolve("results.csv");
  }

  @Test
  void aSettingInATableThatIsNoneIsRefused() throws IOException {
    run(singlerate(), "--set=left.mass.x=1").fails(2, "--set left.mass.x=1", "mass is no table");
    run(singlerate(), "--set=left.foo.x=1").fails(2, "--set left.foo.x=1", "unknown key 'foo'");
  }

  @Test
  void anOverflowIsBlamedOnTheScheme() throws IOException {
    run(singlerate(), "--scheme=jacobi", "--step=0.25", "--stop=1e4")
        .fails(1, "jacobi has created energy without bound");
  }

  @Test
  void aPathThatLeadsNowhereIsExplained() throws IOException {
    Cli.run("check", folder).fails(2, "is a folder with no system.toml");
    run("[units.a]\nmatrices = \"data\\truss.mat\"").fails(2, "s.toml:2: ", "single quotes");
  }

  @Test
  void mutatedFilesEndInASystemOrAClearError() throws IOException {
    var random = new Random(6);
    List<String> pieces =
        List.of(
            "=",
            "[",
            "]",
            "{",
            "}",
            "\"",
            ".",
            "\n",
            "-",
            "0",
            "9999999999",
            "inf",
            "true",
            "[]",
            "{}",
            "1979-05-27",
            "#",
            ",");
    int refused = 0;
    for (int trial = 0; trial < 1500; trial++) {
      Path file = Cases.system(trial % 2 == 0 ? "shaker" : "quarter-car");
      var text = new StringBuilder(Files.readString(file));
      int at = random.nextInt(text.length());
      boolean value = random.nextBoolean() && text.indexOf("= ", at) > 0;
      at = value ? text.indexOf("= ", at) + 2 : at;
      text.replace(
          at,
          value ? text.indexOf("\n", at) : at + random.nextInt(4),
          pieces.get(random.nextInt(pieces.size())));
      try (SystemFile system = SystemFile.parse("s", text.toString(), file, Overrides.NONE);
          var session = new Session(system.network(), system.plan(), Engine.JAVA, warning -> {})) {
        assertThat(session.master().columns()).isNotEmpty();
      } catch (InputException e) {
        assertThat(e).hasMessageStartingWith(file.toString());
        refused++;
      }
    }
    assertThat(refused).isBetween(500, 1450);
  }
}
