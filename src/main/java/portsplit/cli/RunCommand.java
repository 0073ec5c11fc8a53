package portsplit.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import portsplit.formats.SystemFile;
import portsplit.master.Plan;
import portsplit.master.Summary;
import portsplit.model.Numbers;
import portsplit.results.ResultFiles;
import portsplit.system.Attempts;
import portsplit.system.RunInfo;
import portsplit.system.Session;

@Command(
    name = "run",
    description = "Run a system, write its results, and print the energy balance.",
    footer = {
      "  portsplit run fmus/singlerate/system.toml",
      "  portsplit run system.toml --scheme jacobi --step 0.01 --set left.damping=0",
      "  portsplit run system.toml --record 'left.q[*]' --interval 0.01 --out positions",
      "  portsplit run Pendulum.fmu --set length=2 --stop 10"
    })
final class RunCommand implements Runnable {
  @Mixin private SystemOptions source;
  @Mixin private ToleranceOption tolerance;
  @Mixin private EngineOption engine;
  @Mixin private Terminal terminal;

  @Option(
      names = "--record",
      paramLabel = "GLOB",
      order = 11,
      description = "Record what matches, instead of ports and energies; '*' is all. Repeatable.")
  private List<String> patterns = new ArrayList<>();

  @Option(
      names = "--interval",
      paramLabel = "T",
      order = 12,
      description = "Record a row this often, instead of at every step.")
  private double interval;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      order = 13,
      description = "The folder for the results; by default results/NAME.")
  private @Nullable Path out;

  @Override
  public void run() {
    try (SystemFile system = SystemFile.read(source.path, source.changes(tolerance.value))) {
      Plan plan = system.plan().recording(interval, patterns);
      Path folder = out == null ? Path.of("results", system.name()) : out;
      Summary summary =
          run(
              new RunInfo(
                  system.name(), system.network(), plan, engine.value, source.changes().settings()),
              folder);
      terminal.say(
          "%s: %s by %s, in %s s"
              .formatted(
                  system.name(),
                  plan.describe(summary.steps()),
                  plan.scheme(),
                  Numbers.text(summary.seconds(), 2)));
      Outline.balance(summary, terminal);
      terminal.say("\nWrote " + String.join(", ", ResultFiles.NAMES) + " in " + folder);
    }
  }

  private Summary run(RunInfo run, Path folder) {
    return Attempts.run(
        run.network(),
        run.plan(),
        run.engine(),
        terminal::warn,
        session -> run(session, run, folder));
  }

  @SuppressWarnings("try") // these resources work by being open
  private Summary run(Session session, RunInfo run, Path folder) {
    try (var interruption = new Interruption(session.master()::cancel);
        var bar = terminal.progress(session.master()::progress)) {
      return ResultFiles.run(session, run, folder);
    }
  }
}
