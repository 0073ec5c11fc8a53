package portsplit.benchmark;

import java.util.List;
import portsplit.model.Numbers;

/** The results, as two Markdown tables (docs/reference/benchmarks.md). */
final class Ratios {
  private final StringBuilder ratios = new StringBuilder();
  private final StringBuilder notes = new StringBuilder();

  static String time(double seconds) {
    int thousands = seconds >= 1 ? 0 : seconds >= 1e-3 ? 1 : seconds >= 1e-6 ? 2 : 3;
    return Numbers.text(seconds * Math.pow(1000, thousands), 3)
        + " "
        + List.of("s", "ms", "µs", "ns").get(thousands);
  }

  void faster(String work, String peer, double ours, double theirs, double target) {
    row(
        work,
        peer,
        ours,
        theirs,
        Numbers.text(theirs / ours, 3) + "× as fast",
        Numbers.text(target) + (theirs / ours >= target ? "" : ": **missed**"));
  }

  void atMost(String work, String peer, double ours, double theirs, double target) {
    row(
        work,
        peer,
        ours,
        theirs,
        Numbers.text(ours / theirs, 3) + "× its time",
        "at most " + target + (ours / theirs <= target ? "" : ": **missed**"));
  }

  private void row(
      String work, String peer, double ours, double theirs, String ratio, String target) {
    ratios
        .append("| ")
        .append(String.join(" | ", work, time(ours), peer, time(theirs), ratio, target))
        .append(" |\n");
  }

  void note(String work, String measured) {
    notes.append("| ").append(work).append(" | ").append(measured).append(" |\n");
  }

  @Override
  public String toString() {
    return table(ratios, "work", "Portsplit", "beside", "its time", "ratio", "target")
        + table(notes, "work", "measured");
  }

  private static String table(StringBuilder rows, String... heads) {
    return rows.isEmpty()
        ? ""
        : "\n| " + String.join(" | ", heads) + " |\n" + "|---".repeat(heads.length) + "|\n" + rows;
  }
}
