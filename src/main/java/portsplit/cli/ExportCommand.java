package portsplit.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import portsplit.export.Exporter;
import portsplit.export.StagedFiles;
import portsplit.fmi.Platform;
import portsplit.formats.SystemFile;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.InputException;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Signal;
import portsplit.model.UnitSpec;
import portsplit.system.Engine;
import portsplit.system.LinearSystem;
import portsplit.system.Session;

@Command(
    name = "export",
    description = "Write each unit as an FMU; on request, the system as an SSP or as one FMU too.",
    footer = {
      "  portsplit export fmus/singlerate/system.toml --out out",
      "  portsplit export system.toml --out out --ssp --scheme moments --step 0.01"
    })
final class ExportCommand implements Runnable {
  @Mixin private SystemOptions source;
  @Mixin private Terminal terminal;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      order = 10,
      description = "The folder for the files.")
  private Path out;

  @Option(
      names = "--ssp",
      order = 11,
      description =
          "Also write system.ssp: FMUs that run strang or moments in any fixed-step master.")
  private boolean ssp;

  @Option(
      names = "--whole",
      order = 12,
      description = "Also write system.fmu: the coupled system, with its open ports.")
  private boolean whole;

  @Override
  @SuppressWarnings("try") // the bar works by being open
  public void run() {
    try (var bar = terminal.preparing();
        SystemFile system = source.read()) {
      Map<String, Supplier<byte[]>> contents = contents(system);
      try (var files = new StagedFiles(out)) {
        contents.forEach(
            (name, content) -> files.write(name, stream -> stream.write(content.get())));
        files.commit();
      }
      contents.keySet().forEach(name -> terminal.say("Wrote " + out.resolve(name)));
      List<Platform> platforms = Platform.built();
      terminal.say(
          "Platforms: "
              + platforms.stream().map(p -> p + ", ").collect(Collectors.joining())
              + "C sources");
      if (!platforms.contains(Platform.WIN64)) {
        terminal.say("For win64 too, install MinGW-w64 and build Portsplit again.");
      }
    }
  }

  private Map<String, Supplier<byte[]>> contents(SystemFile system) {
    Network network = system.network();
    new Session(network, system.plan(), Engine.JAVA, terminal::warn).close(); // checks the wiring
    Exporter exporter = Exporter.complete(stepped(system.plan()));
    Map<String, Supplier<byte[]>> contents = new LinkedHashMap<>();
    for (UnitSpec unit : network.units()) {
      if (unit instanceof UnitSpec.OfModel own) {
        contents.put(unit.name() + ".fmu", () -> exporter.fmu(own));
        warnIfLarge(unit.name(), List.of(own));
        if (whole && unit.name().equalsIgnoreCase("system")) {
          throw unit.place().error("--whole writes system.fmu, so this unit needs another name");
        }
      } else {
        terminal.say("Skipped " + unit.name() + ", which is an FMU already");
      }
    }
    if (ssp || whole) {
      LinearSystem.obstacle(network)
          .ifPresent(
              obstacle -> {
                throw new InputException(
                    obstacle + ", so " + (ssp ? "--ssp" : "--whole") + " is not possible");
              });
      LinearSystem linear = LinearSystem.of(network);
      if (ssp) {
        contents.put(
            "system.ssp", () -> exporter.ssp(system.name(), linear.units(), linear.wiring()));
        explainSsp(linear.units(), system.plan());
      }
      if (whole) {
        contents.put("system.fmu", () -> exporter.whole(linear.units(), linear.wiring()));
        warnIfLarge("the whole system", linear.units());
        network.inputs().stream()
            .filter(input -> !(input.signal() instanceof Signal.Constant))
            .forEach(
                input ->
                    terminal.warn(
                        "system.fmu does not carry the signal on "
                            + input.target()
                            + "; that port is open, for the importing tool to drive"));
      }
    }
    if (contents.isEmpty()) {
      throw Place.of(source.path).error("has no unit with a model or matrices to export");
    }
    return contents;
  }

  /** An FMU's default experiment needs a step; a run with a tolerance lends that of its rows. */
  private static Plan stepped(Plan plan) {
    return plan.accuracy().tolerance() > 0
        ? plan.with(plan.scheme(), Math.min(plan.step(), plan.rowInterval()))
        : plan;
  }

  private void warnIfLarge(String name, List<UnitSpec.OfModel> units) {
    if (Exporter.isLarge(units)) {
      terminal.warn(
          name
              + " is large, so its FMU has no Model Exchange, and shows only the states in"
              + " 'initial' and 'expose'");
    }
  }

  private void explainSsp(List<UnitSpec.OfModel> units, Plan plan) {
    if (plan.accuracy().tolerance() > 0) {
      throw plan.place()
          .error("system.ssp runs at a fixed step, and cannot follow a tolerance; give --step");
    }
    for (UnitSpec unit : units) {
      String component = Exporter.componentName(unit.name());
      if (!component.equals(unit.name())) {
        terminal.say(
            "In system.ssp, " + unit.name() + " is named " + component + ", for OMSimulator");
      }
    }
    if (plan.scheme() != Scheme.STRANG && plan.scheme() != Scheme.MOMENTS) {
      terminal.warn(
          "system.ssp runs strang, with each unit's substeps, rather than " + plan.scheme());
    }
    if (plan.lastStep() != plan.step()) {
      terminal.warn(
          "system.ssp takes only whole steps, so its run does not end exactly at "
              + Numbers.text(plan.stop())
              + " s");
    }
  }
}
