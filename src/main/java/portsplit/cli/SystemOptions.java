package portsplit.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import portsplit.Simulation;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.master.Scheme;
import portsplit.model.Place;

/** The system that a command works on, and the changes to it. */
final class SystemOptions {
  @Parameters(
      paramLabel = "SYSTEM",
      description = "A system file (.toml) or its folder, an FMU, an SSP, or OSP's XML.")
  Path path;

  @Option(
      names = "--scheme",
      paramLabel = "S",
      order = 1,
      completionCandidates = Schemes.class,
      description = "${COMPLETION-CANDIDATES}.")
  private @Nullable String scheme;

  @Option(
      names = "--step",
      paramLabel = "H",
      order = 2,
      description = "The step, in seconds; beside a tolerance, the longest.")
  private @Nullable Double step;

  @Option(
      names = "--order",
      paramLabel = "P",
      order = 3,
      completionCandidates = Orders.class,
      description = "The order of moments: 2, 4, 6 or 8, the default.")
  private @Nullable Integer order;

  @Option(
      names = "--stop",
      paramLabel = "T",
      order = 4,
      description = "The time at which the run ends.")
  private @Nullable Double stop;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      order = 5,
      description = "Change a value, as in left.mass=0.4. Repeatable.")
  private List<String> settings = new ArrayList<>();

  /** The schemes' names, for help and completion. */
  static final class Schemes implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(Scheme.values()).map(Scheme::toString).iterator();
    }
  }

  /** The orders of moments, for completion. */
  static final class Orders implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return List.of("2", "4", "6", "8").iterator();
    }
  }

  /** The system with these changes. Where a flag and a setting differ, the setting holds. */
  Simulation load(@Nullable Double tolerance) {
    Simulation simulation = Simulation.load(path);
    give("--scheme", scheme, name -> simulation.scheme(Scheme.named(name)));
    give("--step", step, simulation::step);
    give("--order", order, simulation::order);
    give("--stop", stop, simulation::stop);
    give("--tolerance", tolerance, simulation::tolerance);
    return changed(simulation, settings);
  }

  /** Each setting is {@code NAME=VALUE}. */
  static Simulation changed(Simulation simulation, List<String> settings) {
    for (String setting : settings) {
      String[] sides = setting.split("=", 2);
      if (sides.length < 2) {
        throw Overrides.malformed(setting);
      }
      simulation.set(sides[0], sides[1].strip());
    }
    return simulation;
  }

  private static <T> void give(String flag, @Nullable T value, Function<T, Simulation> change) {
    if (value != null) {
      new Place(flag).blame(() -> change.apply(value));
    }
  }

  Overrides changes() {
    return changes(null);
  }

  Overrides changes(@Nullable Double tolerance) {
    return new Overrides(scheme, step, stop, order, tolerance, settings);
  }

  SystemFile read(ToleranceOption tolerance) {
    return SystemFile.read(path, changes(tolerance.value));
  }

  SystemFile read() {
    return SystemFile.read(path, changes());
  }
}
