package portsplit.system;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import portsplit.analysis.LinearSystem;
import portsplit.export.Exporter;
import portsplit.export.FolderLock;
import portsplit.export.ShownSums;
import portsplit.export.StagedFiles;
import portsplit.export.modelica.ModelicaPackage;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.host.Hosting;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.InputException;
import portsplit.model.Internal;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Signal;
import portsplit.model.Structure;
import portsplit.model.UnitSpec;
import portsplit.network.JointSigns;
import portsplit.units.Importer;

/**
 * Writes a system's units as FMUs, and what the options add.
 *
 * @param origin the system's file, if it has one
 * @param note gets what is good to know, and no cause for concern
 */
@Internal
public record SystemExport(
    String name,
    Place origin,
    Network network,
    Plan plan,
    Hosting hosting,
    Consumer<String> note,
    Consumer<String> warn) {

  /** Writes all files or none. Returns them, with a Modelica package as its folder. */
  @SuppressWarnings("try") // the lock works by being open
  public List<Path> write(Path folder, Set<ExportOption> options) {
    Reduction.Choice reduced = Reduction.forExport(network, plan, hosting);
    Map<String, Supplier<byte[]>> contents =
        new SystemExport(name, origin, reduced.network(), reduced.plan(), hosting, note, warn)
            .contents(folder, options);
    try (var lock = FolderLock.take(folder, "export");
        var files = new StagedFiles(folder)) {
      contents.forEach((file, content) -> files.write(file, stream -> stream.write(content.get())));
      files.commit();
    }
    return contents.keySet().stream()
        .map(file -> folder.resolve(file.split("/", 2)[0]))
        .distinct()
        .toList();
  }

  private Map<String, Supplier<byte[]>> contents(Path folder, Set<ExportOption> options) {
    boolean ssp = options.contains(ExportOption.SSP);
    boolean whole = options.contains(ExportOption.WHOLE);
    for (Network.Input input : network.inputs()) {
      if (input.signal() instanceof Signal.Formula
          && (ssp || options.contains(ExportOption.MODELICA))) {
        throw new InputException(
            "the signal on "
                + input.target()
                + " is a Java function, which an SSP or a Modelica package cannot hold; give a"
                + " table");
      }
    }
    new Session(network, plan, Engine.JAVA, hosting, warn).close(); // checks the wiring
    Exporter exporter = Exporter.complete(stepped(plan));
    Map<String, Supplier<byte[]>> contents = new LinkedHashMap<>();
    for (UnitSpec unit : network.units()) {
      if (unit instanceof UnitSpec.OfModel own) {
        if ((ssp || whole) && ShownSums.of(own, true).size() > ShownSums.of(own, false).size()) {
          warn.accept(
              "the outputs of " + own.name() + " that hold accelerations are only in its own FMU");
        }
        contents.put(unit.name() + ".fmu", () -> exporter.fmu(own));
        warnIfLarge(unit.name(), List.of(own));
        if (whole && unit.name().equalsIgnoreCase("system")) {
          throw unit.place().error("--whole writes system.fmu, so this unit needs another name");
        }
      } else {
        note.accept(
            "Skipped "
                + unit.name()
                + (((UnitSpec.OfFmu) unit).subsystem() == null
                    ? ", which is an FMU already"
                    : ", which is a Java class"));
      }
    }
    if (ssp || whole) {
      (ssp ? LinearSystem.obstacleApart(network) : LinearSystem.obstacle(network))
          .ifPresent(
              obstacle -> {
                throw new InputException(
                    obstacle + ", so " + (ssp ? "--ssp" : "--whole") + " is not possible");
              });
      LinearSystem linear = LinearSystem.of(network);
      if (ssp) {
        contents.put("system.ssp", () -> exporter.ssp(name, linear.units(), linear.wiring()));
        explainSsp(linear.units());
      }
      if (whole) {
        contents.put("system.fmu", () -> exporter.whole(linear.units(), linear.wiring()));
        warnIfLarge("the whole system", linear.units());
        network.inputs().stream()
            .filter(input -> !(input.signal() instanceof Signal.Constant))
            .forEach(
                input ->
                    warn.accept(
                        "system.fmu does not carry the signal on "
                            + input.target()
                            + "; that port is open, for the importing tool to drive"));
      }
    }
    if (options.contains(ExportOption.MODELICA)) {
      Map<String, ModelDescription> models = new HashMap<>();
      for (UnitSpec unit : network.joints().isEmpty() ? List.<UnitSpec>of() : network.units()) {
        if (unit instanceof UnitSpec.OfFmu fmu) {
          models.put(fmu.name(), Importer.describe(fmu));
        }
      }
      new ModelicaPackage(name, JointSigns.apply(network, models), plan, note, warn)
          .files(exporter, folder)
          .forEach((file, bytes) -> contents.put(file, () -> bytes));
    }
    if (options.isEmpty() && !network.joints().isEmpty()) {
      note.accept("The joints are not in these FMUs, which each hold one unit");
    }
    if (contents.isEmpty()) {
      throw origin.error("has no unit with a model or matrices to export");
    }
    return contents;
  }

  /** An FMU's default experiment needs a step; with a tolerance, it is the time between rows. */
  private static Plan stepped(Plan plan) {
    return plan.accuracy().tolerance() > 0
        ? plan.with(plan.scheme(), Math.min(plan.step(), plan.rowInterval()))
        : plan;
  }

  private void warnIfLarge(String what, List<UnitSpec.OfModel> units) {
    if (Exporter.isLarge(units)) {
      warn.accept(
          what
              + " is large, so its FMU has no Model Exchange, and shows only the positions at its"
              + " ports and the states in 'initial' and 'expose'"
              + (units.stream().anyMatch(unit -> Structure.of(unit.model()).isPresent())
                  ? "; with modes = 40, say, a structure's FMU is small"
                  : ""));
    }
  }

  private void explainSsp(List<UnitSpec.OfModel> units) {
    if (plan.accuracy().tolerance() > 0) {
      throw plan.place()
          .error("system.ssp runs at a fixed step, and cannot follow a tolerance; give --step");
    }
    for (UnitSpec unit : units) {
      String component = Exporter.componentName(unit.name());
      if (!component.equals(unit.name())) {
        note.accept(
            "In system.ssp, " + unit.name() + " is named " + component + ", for OMSimulator");
      }
    }
    if (plan.scheme() != Scheme.STRANG && plan.scheme() != Scheme.MOMENTS) {
      warn.accept(
          "system.ssp runs strang, with each unit's substeps, rather than " + plan.scheme());
    }
    if (plan.lastStep() != plan.step()) {
      warn.accept(
          "system.ssp takes only whole steps, so its run does not end exactly at "
              + Numbers.text(plan.stop())
              + " s");
    }
  }
}
