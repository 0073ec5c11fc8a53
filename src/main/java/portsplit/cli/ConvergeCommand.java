package portsplit.cli;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import portsplit.export.StagedFiles;
import portsplit.formats.SystemFile;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.InputException;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.RunException;
import portsplit.model.UnitSpec;
import portsplit.study.Convergence;
import portsplit.study.StudyRunner;
import portsplit.study.ToleranceSearch;
import portsplit.system.Engine;

@Command(
    name = "converge",
    description =
        "Run the schemes over a range of steps, and compare error, order, energy and time.",
    footer = {
      "  portsplit converge fmus/singlerate",
      "  portsplit converge system.toml --step 0.02 --levels 8 --schemes strang,jacobi",
      "  portsplit converge fmus/singlerate --scheme moments --order 6 --step 0.125",
      "  portsplit converge system.toml --steps 0.01,0.002,0.001",
      "  portsplit converge fmus/multirate --tolerance 1e-6"
    })
final class ConvergeCommand implements Runnable {
  private static final int MOST_LEVELS = 30;

  /** A system with no step starts at this many. */
  private static final int FIRST_STEPS = 100;

  @Mixin private SystemOptions source;
  @Mixin private EngineOption engine;
  @Mixin private HostOptions hosting;
  @Mixin private Terminal terminal;

  @Option(
      names = "--schemes",
      paramLabel = "S",
      split = ",",
      order = 11,
      completionCandidates = SystemOptions.Schemes.class,
      description = "The schemes to compare; by default all that apply, or that of --scheme.")
  private List<String> schemes = new ArrayList<>();

  @Option(
      names = "--levels",
      paramLabel = "N",
      order = 12,
      description = "Start at the system's step and halve it, for N steps in all; by default 5.")
  private @Nullable Integer levels;

  @Option(
      names = "--steps",
      paramLabel = "H",
      split = ",",
      order = 13,
      description = "The steps to try, instead of --levels.")
  private List<Double> steps = new ArrayList<>();

  @Option(
      names = "--tolerance",
      paramLabel = "E",
      order = 14,
      description = "Find the cheapest scheme, step and substeps with an error of at most E.")
  private @Nullable Double tolerance;

  @Option(
      names = "--budget",
      paramLabel = "T",
      order = 15,
      description = "Give up on a tolerance that needs a run of more than T seconds; by default 5.")
  private double budget = 5;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      order = 16,
      description = "The folder for the table and the plots; by default results/NAME.")
  private @Nullable Path out;

  @Override
  @SuppressWarnings("try") // these resources work by being open
  public void run() {
    Numbers.positive("--budget", budget);
    if (tolerance != null) {
      Numbers.positive("--tolerance", tolerance);
    }
    terminal.notePlatform();
    var runner = new StudyRunner(engine.value, hosting.value());
    try (SystemFile system = source.read();
        var interruption = new Interruption(runner::cancel)) {
      var study =
          new Convergence(
              runner, system, schemes(system.plan()), steps(system.plan()), terminal::warn);
      Path folder = out == null ? Path.of("results", system.name()) : out;
      StagedFiles.prepare(folder);
      terminal.await(study::progress, "stop earlier, or try fewer schemes or steps", study::run);
      study.explanation().forEach(terminal::say);
      terminal.say("");
      terminal.table(study.table().lines());
      ToleranceSearch search = null;
      if (tolerance != null) {
        try (var bar = terminal.progress(study::progress)) {
          search = study.search(tolerance, budget);
        }
      }

      terminal.wrote(study.write(folder), folder);
      if (search != null) {
        recommend(search, system.network());
      }
    }
  }

  private List<Scheme> schemes(Plan plan) {
    if (!schemes.isEmpty()) {
      return new Place("--schemes").blame(() -> schemes.stream().map(Scheme::named).toList());
    } else if (source.changes().scheme() != null) {
      return List.of(plan.scheme());
    }
    return Arrays.stream(Scheme.values())
        .filter(scheme -> scheme != Scheme.IMPULSE || !plan.fast().isEmpty())
        .toList();
  }

  private List<Double> steps(Plan plan) {
    if (steps.isEmpty()) {
      double duration = plan.stop() - plan.start();
      boolean stepless = plan.accuracy().tolerance() > 0 && plan.step() >= duration;
      double first = stepless ? duration / FIRST_STEPS : plan.step();
      return IntStream.range(0, Numbers.count("--levels", levels == null ? 5 : levels, MOST_LEVELS))
          .mapToObj(level -> Math.scalb(first, -level))
          .toList();
    } else if (levels != null) {
      throw new InputException("give --steps or --levels, but not both");
    }
    steps.forEach(step -> Numbers.positive("each of --steps", step));
    return steps;
  }

  private void recommend(ToleranceSearch search, Network network) {
    ToleranceSearch.Choice choice =
        search.cheapest().orElseThrow(() -> new RunException(search.verdict()));
    List<String> words = new ArrayList<>(List.of("portsplit", "run", source.path.toString()));
    words.addAll(List.of("--scheme", choice.plan().scheme().toString()));
    if (choice.plan().scheme() == Scheme.MOMENTS) {
      words.addAll(List.of("--order", String.valueOf(choice.plan().order())));
    }
    words.addAll(List.of("--step", exactly(choice.plan().step())));
    if (source.changes().stop() != null) {
      words.addAll(List.of("--stop", exactly(choice.plan().stop())));
    }
    if (engine.value != Engine.FMU) {
      words.addAll(List.of("--engine", engine.value.toString()));
    }
    source.changes().settings().stream()
        // These would win over the choice.
        .filter(setting -> !setting.matches("\\s*run\\.(?i:step|scheme|order|tolerance)\\s*=.*"))
        .forEach(setting -> words.addAll(List.of("--set", setting)));
    for (UnitSpec unit : network.units()) {
      if (unit instanceof UnitSpec.OfModel && choice.substeps() != ToleranceSearch.AS_GIVEN) {
        words.addAll(List.of("--set", unit.name() + ".substeps=" + choice.substeps()));
      }
    }
    terminal.say("\n" + search.verdict() + "\n");
    terminal.say("  " + String.join(" ", words.stream().map(ConvergeCommand::quoted).toList()));
  }

  private static String exactly(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** As a POSIX shell needs it. */
  private static String quoted(String word) {
    return word.matches("[\\w./=:,+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
