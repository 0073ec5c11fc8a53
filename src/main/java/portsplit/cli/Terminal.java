package portsplit.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import portsplit.system.Engine;
import portsplit.system.Forecast;

/** Where a command speaks: results on standard output, warnings and progress on standard error. */
final class Terminal {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = {"-q", "--quiet"},
      order = 90,
      description = "Print only warnings and errors.")
  private boolean quiet;

  private final long began = System.nanoTime();
  private @Nullable ProgressBar bar;

  void say(String line) {
    endProgress();
    if (!quiet) {
      command.commandLine().getOut().println(line);
    }
  }

  /** Says how systems are run, if this platform needs it to be otherwise. */
  void notePlatform() {
    Engine.note().ifPresent(note -> say("note: " + note));
  }

  void wrote(List<String> files, Path folder) {
    say("\nWrote " + String.join(", ", files) + " in " + folder);
  }

  /** Prints rows with their columns lined up. */
  void table(List<List<String>> rows) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    for (List<String> row : rows) {
      var line = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        line.append("  ").append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length()));
      }
      say(line.toString().stripTrailing());
    }
  }

  void warn(String warning) {
    interject("warning: " + warning);
  }

  /** Says that a wait will be long. */
  void note(String forecast) {
    interject("note: " + forecast);
  }

  private void interject(String line) {
    PrintWriter err = command.commandLine().getErr();
    err.println((showsProgress() ? ProgressBar.ERASE : "") + line);
    err.flush();
  }

  /** Does the work of many runs with a progress bar, and says if it will take long. */
  @SuppressWarnings("try") // the bar works by being open
  void await(DoubleSupplier share, String remedy, Runnable work) {
    try (var shown = progress(share);
        var forecast = Forecast.start(this::note)) {
      forecast.follow(share, remedy, false);
      work.run();
    }
  }

  /** Shows the share that is done until it is closed, if a person is watching. */
  ProgressBar progress(DoubleSupplier share) {
    endProgress();
    bar = new ProgressBar(command.commandLine().getErr(), share, began, showsProgress());
    return bar;
  }

  /** Counts the time of long work of unknown length, until there is something else to show. */
  ProgressBar preparing() {
    return progress(() -> 0);
  }

  private void endProgress() {
    if (bar != null) {
      bar.close();
    }
  }

  private boolean showsProgress() {
    return !quiet && ProgressBar.onTerminal();
  }
}
