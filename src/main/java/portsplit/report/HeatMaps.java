package portsplit.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import portsplit.master.Plan;
import portsplit.report.PageData.Packed;
import portsplit.system.ChainSample;
import portsplit.system.RunInfo;
import portsplit.system.Session;

/** Watches the chains' positions at evenly spaced rows, and shows them over time. */
final class HeatMaps {
  private static final int MOST_CHAINS = 8;
  private static final int MOST_MASSES = 2 * ChainSample.MOST_MASSES;
  private static final int MOST_INSTANTS = 513;

  /** In all maps together. At 3 bytes each in Base64, they take 400 kB. */
  private static final int MOST_VALUES = 100_000;

  private static final int BYTES = 3;

  private final Plan plan;
  private final List<ChainSample> chains = new ArrayList<>();
  private final double[] times;

  /** By chain; then by instant, then by mass. */
  private final double[][] positions;

  private boolean leftOut;
  private int instants;
  private double due;

  /** A single mass is left out if it is among the variables that are plotted anyway. */
  HeatMaps(Session session, RunInfo run, Predicate<String> plotted) {
    plan = run.plan();
    int masses = 0;
    for (int unit = 0; unit < run.network().units().size() && !leftOut; unit++) {
      Optional<ChainSample> sample =
          session
              .sample(unit)
              .filter(chain -> chain.masses().length > 1 || !plotted.test(first(chain)));
      if (sample.isPresent()) {
        int count = sample.get().masses().length;
        leftOut = chains.size() == MOST_CHAINS || masses + count > MOST_MASSES;
        if (!leftOut) {
          chains.add(sample.get());
          masses += count;
        }
      }
    }
    times = new double[Math.min(MOST_INSTANTS, MOST_VALUES / Math.max(1, masses))];
    positions = new double[chains.size()][];
    for (int c = 0; c < positions.length; c++) {
      positions[c] = new double[times.length * chains.get(c).masses().length];
    }
  }

  private static String first(ChainSample chain) {
    return chain.unit() + ".q[" + chain.masses()[0] + "]";
  }

  /** Call this while the row of this time is handed over. */
  void add(double time) {
    double part = (time - plan.start()) / (plan.stop() - plan.start()) * (times.length - 1);
    if (part >= due) {
      for (int c = 0; c < positions.length; c++) {
        ChainSample chain = chains.get(c);
        chain.probe().read(positions[c], instants * chain.masses().length);
      }
      times[instants++] = time;
      due = Math.floor(part) + 1;
    }
  }

  void addTo(Page page) {
    if (chains.isEmpty()) {
      return;
    }
    page.heading("Positions in the chains");
    Packed when = Packed.exactly(Arrays.copyOf(times, instants));
    Plot singles = Plot.overTime("Single masses", "position (m)");
    boolean anySingle = false;
    for (int c = 0; c < positions.length; c++) {
      ChainSample chain = chains.get(c);
      int count = chain.masses().length;
      double[] values = Arrays.copyOf(positions[c], instants * count);
      if (count == 1) {
        singles.add(first(chain), when, Packed.exactly(values), "line");
        anySingle = true;
      } else {
        page.figure(map(chain, when, Packed.of(values, BYTES)));
      }
    }
    if (anySingle) {
      page.plot(singles);
    }
    page.note(
        "Sampled at "
            + instants
            + " instants, so faster motion is not resolved."
            + (leftOut ? " Chains after the first " + chains.size() + " are left out." : ""));
  }

  private static Figure map(ChainSample chain, Packed times, Packed positions) {
    List<Integer> masses = new ArrayList<>();
    for (int mass : chain.masses()) {
      masses.add(mass);
    }
    boolean all = masses.get(masses.size() - 1) == masses.size();
    return new Figure(
        "heatmap",
        all ? chain.unit() : chain.unit() + " (" + masses.size() + " masses, unevenly spaced)",
        Map.of("times", times, "masses", masses, "positions", positions));
  }
}
