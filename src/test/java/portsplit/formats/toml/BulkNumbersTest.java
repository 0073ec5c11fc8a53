package portsplit.formats.toml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.testing.Cli;

/** A large file must mean what the parser alone makes of it when it is small. */
class BulkNumbersTest {
  private static final Path FILE = Path.of("s.toml");
  private static final String PADDING = "\n#" + "-".repeat(100_000);
  private static final String ITEMS = "1, -2.5e-3,\n+7E2 # 9, ]\n, 0.1,".repeat(60);
  private static final String ENTRIES =
      IntStream.range(0, 120)
          .mapToObj(i -> "\"q[%s]\" = %s.5 # m\nk%s=%s\n".formatted(i, i, i, i))
          .collect(Collectors.joining());

  private static String dump(TomlValue node) {
    String inside =
        node.isTable()
            ? node.entries().values().stream().map(BulkNumbersTest::dump).toList().toString()
            : node.isList()
                ? node.items().stream().map(BulkNumbersTest::dump).toList().toString()
                : node.scalar().getClass().getSimpleName() + " " + node.scalar();
    return node.name + "@" + node.place.text() + "=" + inside;
  }

  private static String filled(String form) {
    return form.replace("ITEMS", ITEMS).replace("ENTRIES", ENTRIES);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a = [ITEMS]\nb = 2",
        "t = { a = [ITEMS 3], b = 'x' }\n[u]\nc = [ITEMS]",
        "a = [ITEMS 1_000, 'x']\nb = [ITEMS 9007199254740993]",
        "a = '''\nb = [ITEMS]\nENTRIES'''\nc = \"\"\"\\\"\"\"\nd = [ITEMS]\"\"\"\ne = 1",
        "[t]\nfirst = true\nENTRIESlast = 'x'\n[[u]]\nENTRIES[[u]]\nENTRIES"
      })
  void valuesAndLinesAreThoseOfTheParser(String form) {
    String text = filled(form);
    assertThat(dump(TomlValue.parse(text + PADDING, FILE)))
        .isEqualTo(dump(TomlValue.parse(text, FILE)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a = [ITEMS 1 2]",
        "a = [ITEMS 01]",
        "a = [ITEMS]\nb",
        "\nENTRIESk7 = 1\n",
        "\nENTRIES[k7]\n"
      })
  void aFaultIsFoundOnItsLine(String form) {
    String text = filled(form);
    assertThatThrownBy(() -> TomlValue.parse(text + PADDING, FILE))
        .hasMessageStartingWith("s.toml:" + text.lines().count() + ": ");
  }

  @Test
  void aListTakesLittleMoreMemoryThanItsNumbers(@TempDir Path folder) throws Exception {
    String list = "[" + "1.5, ".repeat(150_000) + "]";
    String text =
        "run = { step = 1, stop = 1 }\n"
            + "[units.m]\n"
            + "model = 'msd-chain'\n"
            + "masses = 150000\n"
            + "mass = %s\n"
            + "stiffness = %s";
    Path file = Files.writeString(folder.resolve("s.toml"), text.formatted(list, list));
    Cli cli =
        Cli.apart(Map.of(), List.of("-Xmx64m"), "run", file, "--engine", "java", "--out", folder);
    assertThat(cli.status()).as(cli.err()).isZero();
  }
}
