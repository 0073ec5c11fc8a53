package portsplit.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import portsplit.Simulation;
import portsplit.system.PilotObserver;

/** The system that is analysed, the changes to it, and where the results go. */
final class AnalysisOptions {
  @Parameters(
      paramLabel = "SYSTEM",
      description = "A system file (.toml) or its folder, an FMU, an SSP, or OSP's XML.")
  private Path path;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      order = 5,
      description = "Change a value, as in left.mass=0.4. Repeatable.")
  private List<String> settings = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      order = 13,
      description = "The folder for the results; by default results/NAME.")
  private @Nullable Path out;

  @Mixin private HostOptions hosting;

  Simulation load(Terminal terminal) {
    Simulation simulation = SystemOptions.changed(Simulation.load(path), settings);
    hosting.applyTo(simulation);
    return simulation.out(folder(simulation)).attend(terminal::warn, PilotObserver.NONE);
  }

  Path folder(Simulation simulation) {
    return out == null ? Path.of("results", simulation.name()) : out;
  }
}
