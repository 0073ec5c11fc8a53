package portsplit.formats.ssp;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.XmlElement;
import portsplit.formats.toml.Overrides;
import portsplit.formats.toml.SystemReader;
import portsplit.formats.toml.TomlValue;
import portsplit.master.Plan;
import portsplit.model.Network;
import portsplit.model.Place;
import portsplit.model.UnitSpec;

/**
 * Reads an SSP 1.0 or 2.0 system by way of the tables of a system file, so that the command line
 * can change it as it does those. A component {@code b} of a subsystem {@code a} is the unit {@code
 * a_b}.
 */
public final class SspReader {
  private final Network network;
  private final Plan plan;

  /**
   * @param packed whether the file is an archive, rather than a description
   * @param sources gets what is unpacked, which the runs need
   */
  public SspReader(Path file, boolean packed, Sources sources, Overrides changes) {
    Description description =
        packed
            ? sources.variant(file, Place.of(file), "")
            : sources.description(new SspFiles(file.resolveSibling(""), null), file);
    Place place = description.root().place();
    Set<String> remarks = new LinkedHashSet<>();
    var written = new SystemTables(place, remarks::add);
    var sizes = new Sizes();
    var hierarchy = new Hierarchy(description, sources, sizes, written, remarks::add);
    if (sizes.open()) {
      remarks.clear();
      written = new SystemTables(place, remarks::add);
      hierarchy =
          new Hierarchy(description, sources, new Sizes(hierarchy.elements), written, remarks::add);
    }
    if (hierarchy.components.isEmpty()) {
      throw place.error("the system has no FMU, so there is nothing to run");
    }
    Map<String, FmuComponent> components = new HashMap<>();
    for (FmuComponent component : hierarchy.components) {
      components.put(component.unit(), component);
    }
    var flattening = new Flattening(hierarchy.elements, written, remarks::add);
    TomlValue tables = written.finish();
    run(description.root(), hierarchy, tables, changes);
    flattening.open.forward(changes).apply(tables);
    var reader = new SystemReader(tables, file.resolveSibling(""));
    Network read = flattening.complete(reader.network()).withRemarks(List.copyOf(remarks));
    for (UnitSpec unit : read.units()) {
      checkSizes(unit, components.get(unit.name()), hierarchy);
    }
    Network located =
        read.withUnits(
            read.units().stream().map(unit -> placed(unit, components.get(unit.name()))).toList());
    plan = reader.plan();
    network = reader.start(plan).apply(located);
  }

  public Network network() {
    return network;
  }

  public Plan plan() {
    return plan;
  }

  /**
   * Connections are made for the sizes that the description binds, before the command line counts.
   */
  private static void checkSizes(UnitSpec unit, @Nullable FmuComponent component, Hierarchy all) {
    Place whole = all.wholeArrays.get(unit.name());
    if (whole == null || component == null || !(unit instanceof UnitSpec.OfFmu fmu)) {
      return;
    }
    for (UnitSpec.Setting setting : fmu.settings()) {
      Object bound = all.structures.getOrDefault(unit.name(), Map.of()).get(setting.variable());
      boolean same =
          bound instanceof Number size
              && setting.value() instanceof Number set
              && size.doubleValue() == set.doubleValue();
      if (!same
          && component
              .description()
              .find(setting.variable())
              .filter(FmuComponent::structural)
              .isPresent()) {
        throw whole.error(
            "%s.%s may change the size of this array; bind it in the description, or give its connector a <Dimension size=...>"
                .formatted(unit.name(), setting.variable()));
      }
    }
  }

  /** The unit, with its FMU called by its place in the SSP, unless the command line replaced it. */
  private static UnitSpec placed(UnitSpec unit, @Nullable FmuComponent component) {
    return component != null
            && unit instanceof UnitSpec.OfFmu fmu
            && fmu.file().equals(component.file().toAbsolutePath())
        ? fmu.from(component.origin(), component.implementation())
        : unit;
  }

  /** SSP has no step, so it comes from a tool's annotation, or else from the FMUs. */
  private static void run(
      XmlElement root, Hierarchy hierarchy, TomlValue tables, Overrides changes) {
    Optional<XmlElement> experiment = root.first("DefaultExperiment");
    double start = experiment.map(e -> e.number("startTime", 0)).orElse(0.0);
    double given = experiment.map(e -> e.number("stopTime", start)).orElse(start);
    double stop = given > start ? given : start + 1;
    Double end = changes.stop();
    double ofFmus =
        hierarchy.components.stream()
            .mapToDouble(component -> component.description().experiment("stepSize", 0))
            .filter(step -> step > 0)
            .min()
            .orElse(((end == null ? stop : end) - start) / Plan.DEFAULT_ROWS);
    Annotations annotations = hierarchy.annotations;
    changes.defaultRun(
        tables,
        start,
        stop,
        annotations.step().orElse(Math.min(ofFmus, annotations.longestStep())));
  }
}
