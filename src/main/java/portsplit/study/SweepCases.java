package portsplit.study;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.master.Extremes;
import portsplit.master.Plan;
import portsplit.model.InputException;
import portsplit.model.RunException;

/**
 * The cases of a sweep: how each is read, told apart and run.
 *
 * @param interval the time between rows; 0 for every step, or under a tolerance as the extremes
 *     need it
 * @param record patterns for the variables whose final, least and greatest values are wanted
 */
public record SweepCases(
    Path system, Overrides changes, ParameterGrid grid, double interval, List<String> record) {
  private static final int PROBES = 32;
  private static final long MOST_CELLS = 5_000_000;

  SystemFile read(int index) {
    return SystemFile.read(system, changes.and(grid.settings(index)));
  }

  private Plan plan(SystemFile file) {
    return file.plan().recording(interval, record);
  }

  String fingerprint(int index, SystemFile file, StudyRunner runner, Revisions revisions) {
    return Fingerprint.of(
        revisions.of(file.network(), plan(file)),
        runner.engine(),
        grid.settings(index),
        file.network(),
        plan(file));
  }

  /**
   * Opens one case, and returns the system's name. A bad value spoils some cases, but a misspelt
   * name spoils all, so the sweep is refused if none of a fixed sample opens.
   */
  public String check(StudyRunner runner, Consumer<String> warn) {
    List<Integer> sample = new ArrayList<>(IntStream.range(0, grid.size()).boxed().toList());
    Collections.shuffle(sample.subList(1, sample.size()), new Random(1));
    List<String> reasons = new ArrayList<>();
    for (int index : sample.subList(0, Math.min(PROBES, sample.size()))) {
      int variables;
      String name;
      try (SystemFile file = read(index)) {
        variables = runner.check(file.network(), plan(file), warn);
        name = file.name();
      } catch (InputException | RunException e) {
        runner.checkSurvivable(e);
        reasons.add(relabelled(index, String.valueOf(e.getMessage()), "--vary "));
        continue;
      }
      checkSize(record.isEmpty() ? 0 : variables);
      return name;
    }
    String telling =
        reasons.stream().filter(r -> r.contains("unknown ")).findFirst().orElse(reasons.get(0));
    throw new InputException(
        Set.copyOf(reasons).size() == 1
            ? telling
            : telling + "\nNone of the " + reasons.size() + " cases that were tried can start.");
  }

  private void checkSize(int variables) {
    if (variables > Extremes.MOST_VARIABLES || 3L * variables * grid.size() > MOST_CELLS) {
      throw new InputException(
          "--record chooses %s variables in each of %s cases; the limits are %s variables and %s numbers"
              .formatted(variables, grid.size(), Extremes.MOST_VARIABLES, MOST_CELLS));
    }
  }

  CaseResult run(int index, SystemFile file, StudyRunner runner) {
    try {
      return CaseRun.result(file.network(), plan(file), runner);
    } catch (InputException | RunException e) {
      return failure(index, e, runner);
    }
  }

  /**
   * The reason leaves out temporary folders and the system's, which differ from one shard to the
   * next.
   */
  CaseResult failure(int index, RuntimeException cause, StudyRunner runner) {
    String reason =
        relabelled(index, runner.reason(cause), "").replaceAll("\\S*portsplit-[0-9]+[/\\\\]", "");
    Path folder = Files.isDirectory(system) ? system : system.getParent();
    return CaseResult.failure(
        folder == null
            ? reason
            : reason.replaceAll("(?<!\\S)" + Pattern.quote(folder + File.separator), ""));
  }

  /** The varied values were applied as settings, but the user did not write --set. */
  private String relabelled(int index, String message, String label) {
    String result = message;
    for (String setting : grid.settings(index)) {
      result = result.replace("--set " + setting + ":", label + setting + ":");
    }
    return result;
  }
}
