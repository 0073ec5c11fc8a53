package portsplit.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import portsplit.Result;
import portsplit.Simulation;
import portsplit.master.Master;
import portsplit.model.Names;
import portsplit.results.ResultFiles;
import portsplit.system.ResultFormat;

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
      description =
          "Record what matches, instead of ports, positions and energies; '*' is all. Repeatable.")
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

  @Option(
      names = "--format",
      paramLabel = "csv|mat",
      order = 14,
      description = "With mat, also write results.mat, which OMEdit and DyMat open.")
  private String format = "csv";

  @Override
  @SuppressWarnings("try") // the bar works by being open
  public void run() {
    terminal.notePlatform();
    try (var bar = terminal.preparing()) {
      ResultFormat chosen = Names.choice("format", format, ResultFormat.values());
      Simulation simulation = source.load(tolerance.value);
      Path folder = out == null ? Path.of("results", simulation.name()) : out;
      hosting.applyTo(simulation);
      Result result =
          simulation
              .engine(engine.value)
              .record(patterns.toArray(String[]::new))
              .interval(interval)
              .keep(0)
              .out(folder)
              .format(chosen)
              .onLongWait(terminal::note)
              .attend(terminal::warn, this::watch)
              .run();
      Outline.run(result.run(), result.summary(), terminal);
      terminal.wrote(ResultFiles.names(chosen), folder);
    }
  }

  @SuppressWarnings("try") // these resources work by being open
  private <T> T watch(Master master, Supplier<T> work) {
    try (var interruption = new Interruption(master::cancel);
        var bar = terminal.progress(master::progress)) {
      return work.get();
    }
  }
}
