package portsplit.cli;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import portsplit.Exported;
import portsplit.fmi.archive.Platform;
import portsplit.system.ExportOption;
import portsplit.system.PilotObserver;

@Command(
    name = "export",
    description =
        "Write each unit as an FMU; on request, also an SSP, one FMU or a Modelica package.",
    footer = {
      "  portsplit export fmus/singlerate/system.toml --out out",
      "  portsplit export fmus/shaker --out out --modelica",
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

  @Option(
      names = "--modelica",
      order = 13,
      description = "Also write a Modelica package with a component for each unit, and import.mos.")
  private boolean modelica;

  @Override
  @SuppressWarnings("try") // the bar works by being open
  public void run() {
    try (var bar = terminal.preparing()) {
      Exported exported =
          source
              .load(null)
              .attend(terminal::warn, PilotObserver.NONE)
              .export(out, options().toArray(ExportOption[]::new));
      exported.notes().forEach(terminal::say);
      exported.files().forEach(file -> terminal.say("Wrote " + file));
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

  private Set<ExportOption> options() {
    Set<ExportOption> options = EnumSet.noneOf(ExportOption.class);
    if (ssp) {
      options.add(ExportOption.SSP);
    }
    if (whole) {
      options.add(ExportOption.WHOLE);
    }
    if (modelica) {
      options.add(ExportOption.MODELICA);
    }
    return options;
  }
}
