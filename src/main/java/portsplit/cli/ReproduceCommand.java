package portsplit.cli;

import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import portsplit.export.StagedFiles;
import portsplit.model.RunException;
import portsplit.study.Reproduction;
import portsplit.study.StudyRunner;
import portsplit.system.Engine;

@Command(
    name = "reproduce",
    description = "Compute the 20 points of the paper's two figures through FMUs, and compare.",
    footer = {
      "  portsplit reproduce",
      "  portsplit reproduce --out figures",
      "%nThe exit status is 1 if a point differs from the paper's by more than 1e-4 relative."
    })
final class ReproduceCommand implements Runnable {
  @Mixin private Terminal terminal;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      order = 1,
      description = "The folder for the table and the figures; by default results/reproduce.")
  private Path out = Path.of("results", "reproduce");

  @Override
  @SuppressWarnings("try") // these resources work by being open
  public void run() {
    StagedFiles.prepare(out);
    terminal.notePlatform();
    var runner = new StudyRunner(Engine.FMU);
    var reproduction = new Reproduction(runner);
    try (var interruption = new Interruption(runner::cancel)) {
      try (var bar = terminal.progress(reproduction::progress)) {
        reproduction.run();
      }
      terminal.say("Lorenz et al., arXiv:2406.17311: the 2-norm of the state's error at t = 2 s\n");
      terminal.table(reproduction.table().lines());
      terminal.wrote(reproduction.write(out), out);
    }
    if (!reproduction.agrees()) {
      throw new RunException(reproduction.verdict());
    }
    terminal.say(reproduction.verdict());
  }
}
