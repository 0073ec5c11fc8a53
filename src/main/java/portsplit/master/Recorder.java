package portsplit.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.ledger.Ledger;
import portsplit.master.unit.Unit;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.model.PortPosition;
import portsplit.model.Signal;
import portsplit.model.Variable;

/** Chooses the recorded variables and reads them. */
final class Recorder implements Row {
  private record Reading(Unit.Probe probe, int at) {}

  private final Wiring wiring;
  private final Ledger ledger;
  private final List<Variable> columns = new ArrayList<>();
  private final List<String> names;
  private final Reading[] readings;
  private final double[] values;
  private final Map<String, Integer> positions = new HashMap<>();
  private final BiConsumer<WiredUnit, String> notFinite;

  /** The unit of each column. */
  private final List<WiredUnit> owners = new ArrayList<>();

  /** The columns that may not be finite: they have been reported, or began as an infinite bound. */
  private final BitSet excused = new BitSet();

  private final Map<String, List<PortPosition>> atPorts = new HashMap<>();

  private final Map<Integer, Signal.Table> tables = new HashMap<>();

  /** The discrete columns, and the ledgers, which may be all round-off. */
  private final BitSet uncompared = new BitSet();

  /** For the columns that are variables of a unit, their positions there. */
  private final Map<Integer, Integer> variablesOf = new HashMap<>();

  private double time = Double.NaN;

  Recorder(
      Wiring wiring,
      Ledger ledger,
      List<String> patterns,
      BiConsumer<WiredUnit, String> notFinite) {
    this.notFinite = notFinite;
    this.wiring = wiring;
    this.ledger = ledger;
    Predicate<String> wanted = patterns.isEmpty() ? name -> true : Names.globs(patterns);
    Predicate<String> named =
        Names.globs(patterns.stream().filter(glob -> !glob.matches("[^.]*\\*|.*\\.\\*")).toList());
    List<Reading> found = new ArrayList<>();
    for (WiredUnit wired : wiring.units) {
      addPorts(wired, wanted, found);
      int first = wired.foreign() ? 0 : addLedger(wired, wanted, found);
      List<Variable> variables = wired.unit.variables();
      int at = columns.size();
      int listed = wired.unit.listedVariables();
      var chosen = IntStream.builder();
      for (int i = first;
          i < (patterns.isEmpty() ? wired.unit.usualVariables() : variables.size());
          i++) {
        if (add(wired, variables.get(i), i < listed ? wanted : named)) {
          chosen.add(i);
          variablesOf.put(columns.size() - 1, i);
          uncompared.set(columns.size() - 1, !wired.unit.continuous(i));
        }
      }
      if (columns.size() > at) {
        found.add(new Reading(wired.unit.probe(chosen.build().toArray(), wired.u), at));
      }
    }
    addPositions(patterns, found);
    names = Variable.names(columns);
    readings = found.toArray(Reading[]::new);
    values = new double[columns.size()];
    for (String pattern : patterns) {
      if (!pattern.equals("*") && names.stream().noneMatch(Names.globs(List.of(pattern)))) {
        throw new InputException("cannot record: " + Names.unknown("variable", pattern, offered()));
      }
    }
  }

  private void addPorts(WiredUnit wired, Predicate<String> wanted, List<Reading> found) {
    for (int i = 0; i < wired.description.ports().size() && !wired.isJoint(); i++) {
      int port = i;
      double inputScale = wired.description.inputs().get(port).scale();
      double outputScale = wired.description.outputs().get(port).scale();
      if (add(wired, wired.description.inputs().get(port).variable(), wanted)) {
        found.add(
            new Reading((row, at) -> row[at] = wired.u[port] / inputScale, columns.size() - 1));
        List<Wiring.Drive> drives =
            Arrays.stream(wired.drives).filter(drive -> drive.input == port).toList();
        if (drives.size() == 1
            && drives.get(0).signal instanceof Signal.Table table
            && drives.get(0).factor == inputScale
            && Arrays.stream(wired.terms).noneMatch(term -> term.input == port)) {
          tables.put(columns.size() - 1, table);
        }
      }
      if (add(wired, wired.description.outputs().get(port).variable(), wanted)) {
        found.add(
            new Reading(
                (row, at) -> row[at] = wired.shown[port] / outputScale, columns.size() - 1));
      }
    }
  }

  /** A probe would sum the energy a second time. Returns how many variables this covers. */
  private int addLedger(WiredUnit wired, Predicate<String> wanted, List<Reading> found) {
    for (int i = 0; i < wired.ledger.length; i++) {
      int entry = i;
      if (add(wired, wired.unit.variables().get(entry), wanted)) {
        found.add(new Reading((row, at) -> row[at] = wired.ledger[entry], columns.size() - 1));
        uncompared.set(columns.size() - 1);
      }
    }
    return wired.ledger.length;
  }

  /**
   * They come after all other columns, so that those keep their places. A sum is no variable of its
   * unit, so a pattern chooses it only by naming it.
   */
  private void addPositions(List<String> patterns, List<Reading> found) {
    Predicate<String> named =
        Names.globs(patterns.stream().filter(glob -> glob.endsWith("position")).toList());
    for (WiredUnit wired : wiring.units) {
      for (PortPosition position : wired.unit.positions()) {
        String name = Names.within(wired.description.name(), position.name());
        atPorts.computeIfAbsent(name, key -> new ArrayList<>()).add(position);
      }
    }
    Set<String> taken = new HashSet<>();
    Variable.names(columns).stream().filter(atPorts::containsKey).forEach(taken::add);
    for (WiredUnit wired : wiring.units) {
      int at = columns.size();
      List<PortPosition> chosen = new ArrayList<>();
      for (PortPosition position : wired.unit.positions()) {
        Predicate<String> wanted =
            name -> (patterns.isEmpty() || named.test(name)) && taken.add(name);
        if (add(wired, new Variable(position.name(), position.unit()), wanted)) {
          chosen.add(position);
        }
      }
      if (!chosen.isEmpty()) {
        found.add(new Reading(PositionProbe.of(wired.unit, chosen), at));
      }
    }
  }

  private boolean add(WiredUnit wired, Variable variable, Predicate<String> wanted) {
    Variable column = variable.within(wired.description.name());
    return wanted.test(column.name()) && columns.add(column) && owners.add(wired);
  }

  /** Enough of the recordable names to suggest one. */
  private List<String> offered() {
    List<String> offered = new ArrayList<>();
    for (WiredUnit wired : wiring.units) {
      Stream.concat(
              wired.description.ports().stream()
                  .flatMap(port -> Stream.of(port + ".u", port + ".y")),
              Variable.names(wired.unit.variables()).stream().limit(1000))
          .forEach(name -> offered.add(Names.within(wired.description.name(), name)));
    }
    return offered;
  }

  List<Variable> columns() {
    return Collections.unmodifiableList(columns);
  }

  int[] continuousColumns() {
    return IntStream.range(0, columns.size()).filter(i -> !uncompared.get(i)).toArray();
  }

  /** The columns that are nothing but a table on a port. */
  Map<Integer, Signal.Table> tables() {
    return tables;
  }

  List<PortPosition> positionsIn(String column) {
    return atPorts.getOrDefault(column, List.of());
  }

  Row read(double now) {
    for (Reading reading : readings) {
      reading.probe.read(values, reading.at);
    }
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i]) && !excused.get(i)) {
        excused.set(i);
        if (text(i) == null && (Double.isNaN(values[i]) || !Double.isNaN(time))) {
          notFinite.accept(
              owners.get(i),
              "%s is %s at t = %s s".formatted(names.get(i), values[i], Numbers.text(now)));
        }
      }
    }
    time = now;
    return this;
  }

  @Override
  public double time() {
    return time;
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public double value(int column) {
    return values[column];
  }

  @Override
  public double value(String name) {
    if (positions.isEmpty()) {
      for (int i = 0; i < names.size(); i++) {
        positions.put(names.get(i), i);
      }
    }
    Integer position = positions.get(name);
    if (position == null) {
      throw new InputException(Names.unknown("recorded variable", name, names));
    }
    return values[position];
  }

  @Override
  public Energy energy() {
    return ledger.energy();
  }

  @Override
  public @Nullable String text(int column) {
    Integer variable = Math.abs(values[column]) < 0x1p53 ? null : variablesOf.get(column);
    return variable == null ? null : owners.get(column).unit.text(variable);
  }
}
