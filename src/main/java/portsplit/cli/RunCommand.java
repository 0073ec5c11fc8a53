package portsplit.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import portsplit.formats.SystemFile;
import portsplit.master.Master;
import portsplit.master.Plan;
import portsplit.master.Summary;
import portsplit.results.ResultFiles;
import portsplit.system.Attempts;
import portsplit.system.RunInfo;

@Command(
    name = "run",
    description = "Run a system, write its results, and print the energy balance.",
    footer = {
      "  portsplit run fmus/singlerate/system.toml",
      "  portsplit run fmus/singlerate --tolerance 1e-9",
      "  portsplit run system.toml --scheme jacobi --step 0.01 --set left.damping=0",
      "  portsplit run system.toml --record 'left.q[*]' --interval 0.01 --out positions",
      "  portsplit run Pendulum.fmu --set length=2 --stop 10"
    })
final class RunCommand implements Runnable {
  @Mixin private SystemOptions source;
  @Mixin private ToleranceOption tolerance;
  @Mixin private EngineOption engine;
  @Mixin private HostOptions hosting;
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
      description = "Record a row this often, instead of every step, or 500 for a tolerance.")
  private double interval;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      order = 13,
      description = "The folder for the results; by default results/NAME.")
  private @Nullable Path out;

  @Override
  @SuppressWarnings("try") // the bar works by being open
  public void run() {
    try (var bar = terminal.preparing();
        SystemFile system = source.read(tolerance)) {
      Plan plan = system.plan().recording(interval, patterns);
      Path folder = out == null ? Path.of("results", system.name()) : out;
      var asked =
          new RunInfo(
              system.name(), system.network(), plan, engine.value, source.changes().settings());
      Finished finished =
          Attempts.run(
              asked.network(),
              plan,
              engine.value,
              hosting.value(),
              terminal::warn,
              this::watch,
              session -> {
                RunInfo run = session.settled(asked);
                return new Finished(run, ResultFiles.run(session, run, folder));
              });
      Outline.run(finished.run, finished.summary, terminal);
      terminal.wrote(ResultFiles.NAMES, folder);
    }
  }

  private record Finished(RunInfo run, Summary summary) {}

  @SuppressWarnings("try") // these resources work by being open
  private <T> T watch(Master master, Supplier<T> work) {
    try (var interruption = new Interruption(master::cancel);
        var bar = terminal.progress(master::progress)) {
      return work.get();
    }
  }
}
