package portsplit.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import portsplit.export.StagedFiles;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.model.RunException;
import portsplit.study.compare.Comparison;

@Command(
    name = "compare",
    description = "Print and plot how two results differ: ours, or other tools' CSV or MAT files.",
    footer = {
      "  portsplit compare results/before results/after --tolerance 1e-6",
      "  portsplit compare results/car Car_res.mat --pair 'body.q[1]=body.s'",
      "%nExit status: 0 done, 1 beyond the tolerance, 2 bad input."
    })
final class CompareCommand implements Runnable {
  private static final String PAGE = "compare.html";

  @Mixin private Terminal terminal;

  @Parameters(index = "0", paramLabel = "A", description = "A result folder, or a CSV or MAT file.")
  private Path first = Path.of("");

  @Parameters(index = "1", paramLabel = "B", description = "The result to compare it with.")
  private Path second = Path.of("");

  @Option(
      names = "--pair",
      paramLabel = "A=B",
      order = 1,
      description =
          "Compare these variables, instead of all with equal names; A=-B negates. Repeatable.")
  private List<String> pairs = new ArrayList<>();

  @Option(
      names = "--tolerance",
      paramLabel = "E",
      order = 2,
      description = "Exit with 1 if a variable differs by more than this share of its magnitude.")
  private @Nullable Double tolerance;

  @Option(
      names = "--absolute",
      paramLabel = "D",
      order = 3,
      description = "Allow any difference up to this, as for variables that stay near 0.")
  private @Nullable Double absolute;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      order = 4,
      description = "The folder for the plots; by default results/compare.")
  private Path out = Path.of("results", "compare");

  @Override
  @SuppressWarnings("try") // the bar works by being open
  public void run() {
    double share = Numbers.nonNegative("--tolerance", Objects.requireNonNullElse(tolerance, 0.0));
    double floor = Numbers.nonNegative("--absolute", Objects.requireNonNullElse(absolute, 0.0));
    Comparison comparison;
    try (var bar = terminal.preparing()) {
      comparison = new Comparison(first, second, pairs);
    }
    comparison.warnings().forEach(terminal::warn);
    comparison.notes().forEach(terminal::say);
    terminal.say("");
    List<List<String>> table = new ArrayList<>(comparison.rows());
    int count = table.size();
    table.add(0, Comparison.HEADER);
    terminal.table(table);

    boolean judged = tolerance != null || absolute != null;
    List<String> beyond = judged ? comparison.beyond(share, floor) : List.of();
    String outcome =
        beyond.isEmpty()
            ? "Every pair is within the tolerance."
            : "%s of %s pairs beyond the tolerance: %s"
                .formatted(beyond.size(), count, Names.some(beyond, 6));
    try (var files = new StagedFiles(out)) {
      files.write(PAGE, comparison.page(judged ? outcome : "")::writeTo);
      files.commit();
    }
    terminal.wrote(List.of(PAGE), out);
    if (!beyond.isEmpty()) {
      throw new RunException(outcome);
    } else if (judged) {
      terminal.say(outcome);
    }
  }
}
