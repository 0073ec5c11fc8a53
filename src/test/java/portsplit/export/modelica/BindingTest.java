package portsplit.export.modelica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.Simulation;
import portsplit.model.Chain;
import portsplit.model.Matrices;
import portsplit.testing.Programs;

/** The C in a generated package, called with the arguments that the package's text gives. */
class BindingTest {
  private static final Path TOOL = Path.of("src/test/c/modelica").toAbsolutePath();

  @TempDir static Path folder;
  private static Generated generated;

  @BeforeAll
  static void compileTheBinding() throws Exception {
    var fed = Matrices.of(one(0), one(3), one(2), one(1)).feedthrough(one(0.5), one(4), null);
    var system =
        new Simulation()
            .unit("chain", Chain.of(2).mass(1, 1).couplingStiffness(1))
            .unit("fed", fed);
    generated = Generated.of(system, folder.resolve("it's 100%41 ü"));
    String literal = found("Include = \"(\n(?:[^\"\\\\]++|\\\\.)*+)\"", generated.text()).group(1);
    Files.writeString(folder.resolve("binding.c"), literal.replaceAll("\\\\(.)", "$1"));
    compile(Programs.CC, "-o", "tool", "-ldl");
  }

  private static void compile(String compiler, String... more) throws Exception {
    List<Object> command =
        new ArrayList<>(List.of(compiler, TOOL.resolve("tool.c"), "-I.", "-I" + TOOL));
    command.addAll(List.of("-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"));
    command.addAll(List.of(more));
    Programs.run(folder, Map.of(), command).ok();
  }

  private static DMatrixRMaj one(double value) {
    return new DMatrixRMaj(1, 1, true, value);
  }

  private static Matcher found(String pattern, String text) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    assertThat(matcher.find()).as(pattern).isTrue();
    return matcher;
  }

  /** The numbers are x, u and the parameters. The FMU is that in the folder of {@code home}. */
  private static Programs.Exit call(String unit, String home, double... numbers) throws Exception {
    Matcher own =
        found(
            "modelica://system/(.*?)\"\\), \"(\\w+)\", \"(.*?)\", (\\d+), (\\d+),",
            generated.model(unit));
    Matcher references = found("count, (\\d+), (\\d+), (\\d+)\\)", generated.text());
    List<Object> command = new ArrayList<>(List.of(folder.resolve("tool")));
    command.add(generated.folder().resolve(own.group(1)).resolveSibling(home));
    command.addAll(
        List.of(home, own.group(3), references.group(1), references.group(2), references.group(3)));
    command.addAll(List.of(own.group(4), own.group(5)));
    command.add(numbers.length - Integer.parseInt(own.group(4)) - Integer.parseInt(own.group(5)));
    Arrays.stream(numbers).forEach(command::add);
    return Programs.run(folder, Map.of(), command);
  }

  private static double[] numbers(Programs.Exit exit) {
    return Arrays.stream(exit.ok().split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  @Test
  void aChainTakesItsParametersInTheOrderThatThePackageJoinsThem() throws Exception {
    assertThat(generated.model("chain"))
        .contains("cat(1, mass, {stiffness}, {damping}, {couplingStiffness})");
    // v = (3, 1), q = (1, 0.5), stretch 0.25; m = (2, 4), k = 10, d = 0.5, and 8 at the port.
    double[] got = numbers(call("chain", "chain", 6, 1, 4, 0.5, 0.25, 7, 7, 7, 2, 4, 10, 0.5, 8));
    double energy = (2 * 9 + 4 * 1 + 10 * 0.25 + 10 * 0.25 + 8 * 0.0625) / 2;
    double[] expected = {-5 - 1.5 - 2, 3, 5 - 5 - 0.5, 1, 3, energy, 0.5 * (9 + 1)};
    assertThat(got).containsExactly(expected, within(1e-13));
  }

  @Test
  void theLossCountsTheInputButTheRatesDoNot() throws Exception {
    // e = Q x = 3 and u = 2: the loss is R e² + 2 P e u + S u².
    assertThat(numbers(call("fed", "fed", 1.5, 2)))
        .containsExactly(new double[] {-9, 2.25, 27 + 6 + 16}, within(1e-13));
  }

  @Test
  void failuresNameTheComponentAndTheCause() throws Exception {
    double[] massless = {0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1};
    Map.of(
            call("chain", "chain", massless), "mass",
            call("fed", "chain", 0, 0), "GUID",
            call("fed", "missing", 0, 0), "cannot load")
        .forEach(
            (exit, cause) -> {
              assertThat(exit.status()).isEqualTo(3);
              assertThat(exit.output()).startsWith("model.unit: ").contains(cause);
            });
  }

  @Test
  void itCompilesForWindows() throws Exception {
    Programs.need("MinGW-w64", Programs.onPath(Programs.MINGW));
    compile(Programs.MINGW, "-o", "tool.exe");
    assertThat(folder.resolve("tool.exe")).isNotEmptyFile();
  }
}
