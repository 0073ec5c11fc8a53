package portsplit.system;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import portsplit.master.ErrorEstimate;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.master.Summary;
import portsplit.model.Internal;
import portsplit.model.ModalForm;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.UnitSpec;

/**
 * What was run.
 *
 * @param settings how it differs from its file, as given to {@code --set}
 */
@Internal
public record RunInfo(
    String name, Network network, Plan plan, Engine engine, List<String> settings) {
  /** The scheme, and its order where that can be chosen. */
  public static String method(Plan plan) {
    return method(plan.scheme(), plan.order());
  }

  /** The scheme, and the highest order that a link really has. */
  public static String method(Plan plan, Summary summary) {
    return method(
        plan.scheme(),
        summary.links().stream().mapToInt(Summary.Link::order).max().orElse(plan.order()));
  }

  private static String method(Scheme scheme, int order) {
    return scheme + (scheme == Scheme.MOMENTS ? " of order " + order : "");
  }

  /** What can be said of the error, a sentence each. */
  public List<String> accuracy(Summary summary) {
    ErrorEstimate error = summary.error();
    List<String> lines = new ArrayList<>(reductions());
    if (error == null) {
      return lines;
    }
    String asked = Numbers.text(error.tolerance());
    String leftOut = error.leftOut().isEmpty() ? "" : "; " + error.leftOut();
    if (Double.isNaN(error.estimate())) {
      lines.add(
          "The error is not known, so the tolerance of %s is not confirmed.".formatted(asked));
    } else if (error.variable().isEmpty()) {
      lines.add(
          "Estimated error: %s of the largest state, for a tolerance of %s%s."
              .formatted(Numbers.text(error.estimate(), 2), asked, leftOut));
    } else {
      lines.add(
          "Estimated error: %s of the range of %s, for a tolerance of %s, measured against a run with steps twice as long%s."
              .formatted(Numbers.text(error.estimate(), 2), error.variable(), asked, leftOut));
    }
    DoubleSummaryStatistics steps =
        error.steps().stream()
            .filter(Double::isFinite)
            .collect(Collectors.summarizingDouble(step -> step));
    if (!plan.controlled()) {
      lines.add("Pilot runs chose the step" + substeps() + ".");
    } else if (steps.getCount() > 0) {
      String least = Numbers.text(steps.getMin(), 3);
      String most = Numbers.text(steps.getMax(), 3);
      lines.add(
          least.equals(most)
              ? "The step was %s s.".formatted(least)
              : "The step ranged from %s to %s s.".formatted(least, most));
    }
    return lines;
  }

  private List<String> reductions() {
    List<String> reduced = new ArrayList<>();
    for (UnitSpec unit : network.units()) {
      if (unit instanceof UnitSpec.OfModel own) {
        ModalForm.of(own.model())
            .filter(form -> !form.modes.complete())
            .ifPresent(
                form ->
                    reduced.add(
                        "%s from %s rows to %s modes"
                            .formatted(unit.name(), form.source.size(), form.size())));
      }
    }
    return reduced.isEmpty() ? reduced : List.of("Reduced " + Names.some(reduced, 4) + ".");
  }

  private String substeps() {
    List<String> counts =
        network.units().stream()
            .filter(unit -> unit.substeps() > 1)
            .map(unit -> unit.name() + ".substeps=" + unit.substeps())
            .toList();
    return counts.isEmpty() ? "" : ", with " + Names.some(counts, 4);
  }
}
