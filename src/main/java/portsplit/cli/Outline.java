package portsplit.cli;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import portsplit.master.Energy;
import portsplit.master.Summary;
import portsplit.model.Numbers;
import portsplit.system.RunInfo;

/** A summary as text for the terminal. */
final class Outline {
  /** Of a long list, this many are printed. */
  static final int MOST_LINES = 12;

  private Outline() {}

  static void run(RunInfo run, Summary summary, Terminal terminal) {
    terminal.say(
        "%s: %s by %s, in %s s"
            .formatted(
                run.name(),
                run.plan().describe(summary.steps()),
                RunInfo.method(run.plan(), summary),
                Numbers.text(summary.seconds(), 2)));
    run.accuracy(summary).forEach(terminal::say);
    balance(summary, terminal);
  }

  private static void balance(Summary summary, Terminal terminal) {
    Energy energy = summary.energy();
    terminal.say("\n" + summary.verdict());
    if (summary.measured()) {
      terminal.table(
          List.of(
              joules("initial energy", energy.initial()),
              joules("+ supplied", energy.supplied()),
              joules("- dissipated", energy.dissipated()),
              joules("+ coupling residual", energy.couplingResidual()),
              joules("= final energy", energy.stored()),
              joules("largest rise between rows", energy.largestRise())));
    }
    links(summary, true, terminal);
  }

  private static List<String> joules(String label, double value) {
    return List.of(label, String.format(Locale.ROOT, "% .9e J", value));
  }

  /** What holds for each link, those without a guarantee first. */
  static void links(Summary summary, boolean withResiduals, Terminal terminal) {
    List<Summary.Link> links = new ArrayList<>(summary.links());
    links.sort(
        Comparator.comparing(Summary.Link::guaranteed)
            .thenComparing(link -> Double.isNaN(link.residual())));
    if (!links.isEmpty()) {
      terminal.say("");
    }
    for (Summary.Link link : links.subList(0, Math.min(links.size(), MOST_LINES))) {
      boolean signal = Double.isNaN(link.residual());
      String state = signal ? "" : link.guaranteed() ? "guaranteed" : "measured";
      if (withResiduals && !signal) {
        state += ", residual " + Numbers.text(link.residual(), 3) + " J";
      }
      terminal.say(
          "%s %s %s %s: %s"
              .formatted(
                  link.kind(),
                  link.a(),
                  signal ? "->" : "<->",
                  link.b(),
                  signal ? link.reason() : state + " (" + link.reason() + ")"));
    }
    if (links.size() > MOST_LINES) {
      terminal.say(
          "and "
              + (links.size() - MOST_LINES)
              + " more"
              + (withResiduals ? "; all are in summary.json" : ""));
    }
  }
}
