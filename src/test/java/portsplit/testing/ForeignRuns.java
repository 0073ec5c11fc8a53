package portsplit.testing;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Runs systems around a.fmu. Every test ends with a check that it got no forbidden call. */
public abstract class ForeignRuns {
  /** The FMU as a mass of 1 kg on a spring of 4 N/m, starting at 1 m/s. */
  protected static final String MASS =
      """
      [units.a]
      fmu = "a.fmu"
      parameters = { stiffness = 4, v0 = 1 }
      energy = "energy"
      """;

  /** That mass, joined by 6 N/m to one like it of ours. Nothing is lost of its 0.5 J. */
  protected static final String PAIR =
      MASS
          + """
          ports.p = { input = "force", output = "v", integral = "x" }
          [units.chain]
          model = "msd-chain"
          masses = 1
          mass = 1
          stiffness = 4
          couplingStiffness = 6
          [[couplings]]
          ports = ["a.p", "chain.spring"]
          """;

  protected static final String PAIR_WITHOUT_INTEGRAL = PAIR.replace(", integral = \"x\"", "");

  @TempDir protected Path folder;

  @AfterEach
  void rulesWereKept() throws IOException {
    ForeignFmu.assertRulesKept(folder);
  }

  protected Path file() {
    return folder.resolve("a.fmu");
  }

  protected Path out() {
    return folder.resolve("out");
  }

  protected ForeignFmu packed(String method) {
    ForeignFmu fmu = ForeignFmu.best(file(), method);
    fmu.pack();
    return fmu;
  }

  /** Runs these tables for 2 s at a step of 0.125 s, with options that are split at spaces. */
  protected Cli run(String tables, String options) throws IOException {
    Path system = folder.resolve("system.toml");
    Files.writeString(system, "[run]\nstep = 0.125\nstop = 2\n" + tables);
    return run(system, options);
  }

  protected Cli run(Path system, String options) {
    Stream<Object> given = Stream.of(options.split(" ")).filter(s -> !s.isEmpty()).map(s -> s);
    return Cli.run(
        Stream.concat(Stream.of("run", system, "--engine", "java", "--out", out()), given)
            .toArray());
  }

  protected Cli ok(String tables, String options) throws IOException {
    return run(tables, options).fails(0, "");
  }

  protected Cli ok(Path system, String options) {
    return run(system, options).fails(0, "");
  }

  protected static String connection(String from, String to) {
    return "[[connections]]\nfrom = \"%s\"\nto = \"%s\"\n".formatted(from, to);
  }

  protected static String unit(String name, String parameters) {
    return "[units.%s]\nfmu = \"a.fmu\"\nparameters = { %s }\n".formatted(name, parameters);
  }

  protected double[] column(String name) throws IOException {
    return Cli.results(out()).get(name);
  }

  protected Map<String, Double> last() throws IOException {
    return Cli.lastRow(out());
  }

  protected JsonNode summary(String pointer) throws IOException {
    return Cli.summary(out()).requiredAt(pointer);
  }

  /** The largest error in a.x, from the pair's two modes, with this damper beside the 6 N/m. */
  protected double error(double damping) throws IOException {
    double[] time = column("time");
    double[] x = Cli.results(out()).getOrDefault("a.q[1]", column("a.x"));
    double frequency = Math.sqrt(16 - damping * damping);
    double largest = 0;
    for (int i = 0; i < time.length; i++) {
      double apart = Math.exp(-damping * time[i]) * Math.sin(frequency * time[i]) / frequency;
      largest = Math.max(largest, Math.abs(x[i] - (Math.sin(2 * time[i]) / 2 + apart) / 2));
    }
    return largest;
  }

  /** The order of convergence between steps of 1/32 and 1/64. */
  protected double order(String tables, String options, double damping) throws IOException {
    ok(tables, options + " --step 0.03125");
    double coarse = error(damping);
    ok(tables, options + " --step 0.015625");
    return Math.log(coarse / error(damping)) / Math.log(2);
  }
}
