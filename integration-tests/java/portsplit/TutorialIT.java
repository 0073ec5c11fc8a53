package portsplit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.testing.Cli;

/** Follows the tutorial, as a new user would. */
class TutorialIT {
  private static final String PAGE = "docs/tutorial.md";

  @TempDir Path folder;

  @Test
  void theCommandsPrintWhatIsQuotedAndEndInTheRightPlot() throws Exception {
    Shell.ok(
        Path.of("."),
        Map.of("COPY", folder.toString()),
        "cp -R src/dist/portsplit target/portsplit.jar fmus \"$COPY\" && chmod +x"
            + " \"$COPY/portsplit\"");
    Files.writeString(folder.resolve("car.toml"), CodeBlocks.of(PAGE, "toml").get(0));

    var printed = new StringBuilder();
    for (String command : lines("sh")) {
      Shell shell = Shell.ok(folder, Map.of(), command);
      assertThat(shell.err().contains("warning"))
          .as("%s%n%s", command, shell.err())
          .isEqualTo(command.contains("jacobi"));
      printed.append(shell.out()).append(shell.err());
    }

    assertThat(printed).contains(lines("text"));
    assertThat(folder.resolve("results/car/report.html")).content().contains("body.q[1]");
    // The body swings by some 0.15 m; the tutorial's first step misses this by far.
    assertThat(Cli.lastRow(folder.resolve("results/car")).get("body.q[1]"))
        .isCloseTo(finalPosition(), within(3e-5));
  }

  private static List<String> lines(String language) throws Exception {
    return CodeBlocks.of(PAGE, language).stream().flatMap(String::lines).toList();
  }

  /** The body's position at 2 s, from Newton's equations by symplectic Euler steps of 0.1 µs. */
  private static double finalPosition() {
    double h = 1e-7;
    double body = 0;
    double wheel = 0;
    double bodyVelocity = 1;
    double wheelVelocity = 0;
    for (int i = 0; i < 20_000_000; i++) {
      double suspension = 15_000 * (wheel - body);
      bodyVelocity += h * (suspension - 500 * bodyVelocity) / 400;
      wheelVelocity += h * (-suspension - 150_000 * wheel) / 40;
      body += h * bodyVelocity;
      wheel += h * wheelVelocity;
    }
    return body;
  }
}
