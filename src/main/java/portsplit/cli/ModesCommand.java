package portsplit.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import portsplit.Simulation;
import portsplit.model.NaturalModes;
import portsplit.model.Numbers;
import portsplit.report.AnalysisPages;
import portsplit.results.AnalysisFiles;
import portsplit.system.SystemAnalysis;

@Command(
    name = "modes",
    description = "Find the natural frequencies of the coupled system, and their damping.",
    footer = {
      "  portsplit modes fmus/beam",
      "  portsplit modes fmus/singlerate --count 20 --set left.damping=0"
    })
final class ModesCommand implements Runnable {
  @Mixin private AnalysisOptions source;
  @Mixin private Terminal terminal;

  @Option(
      names = "--count",
      paramLabel = "N",
      order = 1,
      description = "How many, from the lowest up; by default 10.")
  private int count = 10;

  @Override
  @SuppressWarnings("try") // the bar works by being open
  public void run() {
    try (var bar = terminal.preparing()) {
      Numbers.count("--count", count, SystemAnalysis.MOST_MODES);
      Simulation simulation = source.load(terminal);
      NaturalModes result = simulation.modes(count);
      terminal.say("The lowest modes of " + simulation.name() + "\n");
      terminal.table(AnalysisPages.table(result.modes()));
      result.notes().forEach(note -> terminal.say("\n" + note));
      terminal.wrote(AnalysisFiles.MODES, source.folder(simulation));
    }
  }
}
