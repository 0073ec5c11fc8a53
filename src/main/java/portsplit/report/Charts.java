package portsplit.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import portsplit.master.Energy;
import portsplit.master.Master;
import portsplit.master.Row;
import portsplit.master.Summary;
import portsplit.master.unit.Unit;
import portsplit.model.Names;
import portsplit.model.PortPosition;
import portsplit.model.Variable;
import portsplit.report.PageData.Packed;
import portsplit.verdict.Verdict;

/**
 * The report's plots over time: positions, the energy balance, and other columns by physical unit.
 */
final class Charts {
  private static final int MOST_SERIES = 96;
  private static final int MOST_PER_PLOT = 48;
  private static final int MOST_PLOTS = 16;
  private static final int SHOWN_AT_FIRST = 8;

  /** In all series together. At 5 bytes each in Base64, they take 700 kB. */
  private static final int MOST_VALUES = 105_000;

  private static final int MOST_POINTS = 4100;
  private static final int BYTES = 5;

  /** Stored energy that outgrows what was put in by this factor gets a logarithmic axis. */
  private static final double BLOWN_UP = 1e3;

  private static final String HINT =
      "Drag to zoom and double-click to zoom out. Click a name to hide or show it, and shift-click"
          + " to see it alone.";

  private static final List<String> BALANCE =
      List.of("stored", "supplied", "dissipated", "coupling residual");

  private static final Map<String, String> QUANTITIES =
      Map.ofEntries(
          Map.entry("N", "Force"),
          Map.entry("m/s", "Velocity"),
          Map.entry("m", "Position"),
          Map.entry("N.s", "Momentum"),
          Map.entry("J", "Energy"),
          Map.entry("W", "Power"),
          Map.entry("V", "Voltage"),
          Map.entry("A", "Current"),
          Map.entry("m/s2", "Acceleration"),
          Map.entry("N.m", "Torque"),
          Map.entry("rad", "Angle"),
          Map.entry("rad/s", "Angular velocity"));

  /** What a column is, in the order of the page. */
  private enum Kind {
    POSITION("Positions at the ports"),
    STRETCH("Positions at the ports"),
    PORT_SIGNAL("Port signals"),
    OTHER("Recorded variables");

    final String heading;

    Kind(String heading) {
      this.heading = heading;
    }

    boolean beforeBalance() {
      return this == POSITION || this == STRETCH;
    }
  }

  /** The columns of one plot. */
  private static final class Group {
    final Kind kind;
    final String unit;
    final List<Integer> columns = new ArrayList<>();
    int offered;

    /** Where each column that is drawn stands among the envelope's series. */
    final List<Integer> series = new ArrayList<>();

    Group(Kind kind, String unit) {
      this.kind = kind;
      this.unit = unit;
    }
  }

  private final Master master;
  private final List<Variable> columns;
  private final List<Group> groups;
  private final Unit.Probe balance;
  private final int[] drawn;
  private final double[] values;
  private final Envelope envelope;

  Charts(Master master) {
    this.master = master;
    columns = master.columns();
    balance = master.balance();
    groups = group(master);
    // The plots take turns, so that a crowd of one kind leaves room for the others.
    drawn = new int[MOST_SERIES];
    int count = 0;
    for (int turn = 0; turn < MOST_PER_PLOT; turn++) {
      for (Group group : groups) {
        if (turn < group.columns.size() && count < MOST_SERIES) {
          group.series.add(BALANCE.size() + count);
          drawn[count++] = group.columns.get(turn);
        }
      }
    }
    values = new double[BALANCE.size() + count];
    envelope = new Envelope(values.length, Math.min(MOST_POINTS, MOST_VALUES / values.length));
  }

  private static List<Group> group(Master master) {
    Set<String> portSignals = new HashSet<>();
    for (Summary.UnitResult unit : Verdict.of(master.findings()).units()) {
      for (String port : unit.ports()) {
        portSignals.add(String.join(".", unit.name(), port, "u"));
        portSignals.add(String.join(".", unit.name(), port, "y"));
      }
    }
    List<Variable> columns = master.columns();
    Map<Kind, Map<String, Group>> kinds = new EnumMap<>(Kind.class);
    for (int i = 0; i < columns.size(); i++) {
      String name = columns.get(i).name();
      List<PortPosition> at = master.positionsIn(name);
      Kind kind =
          at.isEmpty()
              ? portSignals.contains(name) ? Kind.PORT_SIGNAL : Kind.OTHER
              : PortPosition.isStretch(name) ? Kind.STRETCH : Kind.POSITION;
      String unit = at.isEmpty() ? columns.get(i).unit() : at.get(0).unit();
      Group group =
          kinds
              .computeIfAbsent(kind, key -> new LinkedHashMap<>())
              .computeIfAbsent(unit, key -> new Group(kind, key));
      if (group.offered++ < MOST_PER_PLOT) {
        group.columns.add(i);
      }
    }
    List<Group> groups = kinds.values().stream().flatMap(own -> own.values().stream()).toList();
    return Report.first(groups, MOST_PLOTS);
  }

  void add(Row row) {
    balance.read(values, 0);
    for (int i = BALANCE.size(); i < values.length; i++) {
      values[i] = row.value(drawn[i - BALANCE.size()]);
    }
    envelope.add(row.time(), values);
  }

  void addTo(Page page, Summary summary) {
    Packed times = Packed.exactly(envelope.times());
    int early = (int) groups.stream().filter(group -> group.kind.beforeBalance()).count();
    addPlots(page, times, 0, early, true);
    if (summary.measured()) {
      balance(page.heading("Energy balance"), times, summary, early == 0);
    }
    addPlots(page, times, early, groups.size(), early == 0 && !summary.measured());
    int count = values.length - BALANCE.size();
    if (count < columns.size()) {
      page.note(
          Report.leftOut(count, columns.size(), "recorded variables")
              + " All are in results.csv; choose others with --record.");
    }
    if (envelope.bucketLength() > 2) {
      page.note(
          "The plots keep the least and greatest of every %s rows, of %s in all: a peak has its true height, and its time is right to within those rows."
              .formatted(envelope.bucketLength(), envelope.rows()));
    }
  }

  /** The first plot of the page gets the hint. */
  private void addPlots(Page page, Packed times, int from, int to, boolean first) {
    for (int i = from; i < to; i++) {
      Group group = groups.get(i);
      if (i == from || !group.kind.heading.equals(groups.get(i - 1).kind.heading)) {
        page.heading(group.kind.heading);
      }
      page.plot(plot(group, times));
      String note = (places(group) + (first && i == from ? HINT : "")).strip();
      if (!note.isEmpty()) {
        page.note(note);
      }
    }
  }

  /** Says at which port each position is, where its name does not. */
  private String places(Group group) {
    List<String> places = new ArrayList<>();
    for (int column : Report.first(group.columns, group.series.size())) {
      String name = columns.get(column).name();
      List<PortPosition> at = master.positionsIn(name);
      if (group.kind == Kind.POSITION && at.size() == 1 && !at.get(0).summed()) {
        places.add(name + " is at " + at.get(0).port());
      }
    }
    return places.isEmpty() ? "" : Names.some(places, SHOWN_AT_FIRST) + ". ";
  }

  private void balance(Page page, Packed times, Summary summary, boolean first) {
    Energy end = summary.energy();
    Plot all = Plot.overTime("Stored = initial + supplied − dissipated + residual", "energy (J)");
    Plot residual = Plot.overTime("Energy created by the couplings", "energy (J)");
    for (int i = 0; i < BALANCE.size(); i++) {
      Packed series = Packed.of(envelope.values(i), BYTES);
      all.add(BALANCE.get(i), times, series, "line");
      if (i == BALANCE.size() - 1) {
        residual.add(BALANCE.get(i), times, series, "line");
      }
    }
    boolean blownUp = end.stored() > BLOWN_UP * (end.initial() + Math.abs(end.supplied()));
    page.plot(blownUp ? all.logY() : all);
    if (first) {
      page.note(HINT);
    }
    if (blownUp) {
      page.note("The axis is logarithmic, and leaves out what is not positive.");
    }
    // Under the guarantee the residual is round-off, and a plot of it would only look alarming.
    if (!summary.guaranteed() && end.couplingResidual() != 0 && !blownUp) {
      page.plot(residual);
    }
  }

  private Plot plot(Group group, Packed times) {
    String quantity =
        switch (group.kind) {
          case POSITION -> QUANTITIES.getOrDefault(group.unit, "Position");
          case STRETCH -> "Stretch";
          default -> QUANTITIES.get(group.unit);
        };
    String title =
        quantity != null ? quantity : group.unit.isEmpty() ? "No stated unit" : "In " + group.unit;
    if (group.kind == Kind.STRETCH) {
      title += " of the springs";
    } else if (group.kind == Kind.POSITION && group.unit.isEmpty()) {
      title += ", in the model's own unit";
    }
    if (group.series.size() < group.offered) {
      title += " (the first " + group.series.size() + " of " + group.offered + ")";
    }
    String label = quantity == null ? "value" : quantity.toLowerCase(Locale.ROOT);
    Plot plot =
        Plot.overTime(title, group.unit.isEmpty() ? label : label + " (" + group.unit + ")");
    List<double[]> series = new ArrayList<>();
    boolean allZero = true;
    for (int index : group.series) {
      series.add(envelope.values(index));
      allZero &= isZero(series.get(series.size() - 1));
    }
    int shown = 0;
    for (int i = 0; i < series.size(); i++) {
      boolean show = (allZero || !isZero(series.get(i))) && shown++ < SHOWN_AT_FIRST;
      String name = columns.get(group.columns.get(i)).name();
      plot.add(name, times, Packed.of(series.get(i), BYTES), show ? "line" : "hidden");
    }
    return plot;
  }

  /** Whether this variable is in one of the plots. */
  boolean shows(String name) {
    return Arrays.stream(drawn, 0, values.length - BALANCE.size())
        .anyMatch(column -> columns.get(column).name().equals(name));
  }

  private static boolean isZero(double[] series) {
    for (double value : series) {
      if (value != 0) {
        return false;
      }
    }
    return true;
  }
}
