package portsplit.master.coupling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.master.unit.Unit;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Signal;

/**
 * The network's links as the entries of {@code u = C y + u_ext(t)}, with the work of each. A link
 * has its entries once for each moment that both its ends can exchange.
 */
public final class Wiring {
  /** One contribution to an input. */
  public abstract static class Feed {
    public final WiredUnit target;
    public final int degree;

    /** Its input slot, and on a port the slot of the output that it does work on. */
    public final int input;

    public final int conjugate;

    /** The value that it gave last, and the work that it has done. */
    public double applied;

    public double work;

    /** Whether it lies within a system that is integrated as one. It then gives a step nothing. */
    public final boolean joined;

    /** The first on an input replaces the old value, so that no pass is needed to clear them. */
    private boolean first;

    Feed(End to, int degree, boolean joined) {
      this.joined = joined;
      target = to.wired;
      this.degree = degree;
      input = target.inputSlot(to.index, degree);
      conjugate = target.outputSlot(to.index, degree);
    }

    /** Whether it feeds a port, so that its power is known. */
    public final boolean powered() {
      return target.inputOf(input) < target.description.ports().size();
    }

    /**
     * Whether its target reads it only at samples, so that its course within a step is of no use.
     */
    public final boolean sampled() {
      return !powered() && target.unit.sampled(target.input(input).variable());
    }

    final void apply(double value) {
      applied = value;
      target.u[input] = (first ? 0 : target.u[input]) + value;
    }
  }

  /** One entry of C. */
  public static final class Term extends Feed {
    public final WiredUnit source;
    public final int output;
    public final double gain;

    /** Where its output stands among the wired ones. */
    public int column;

    /** The connection, if it maps some values of a discrete output to others. */
    Network.@Nullable Connection mapping;

    /** In a damper, the entry whose output is first taken from this one's. */
    private @Nullable Term against;

    private double value(double[] outputs) {
      return gain * (against == null ? outputs[column] : outputs[column] - outputs[against.column]);
    }

    Term(End to, End from, double gain, int degree) {
      super(to, degree, to.wired.joined && from.wired.joined);
      source = from.wired;
      output = source.outputSlot(from.index, degree);
      this.gain = gain * to.factor * from.factor;
    }
  }

  /** One entry of {@code u_ext}. */
  public static final class Drive extends Feed {
    public final double factor;
    public final Signal signal;

    /** Null in a scheme that takes one value for a stage. */
    public final @Nullable SignalMoments moments;

    /** Whether it gives 0, to leave only the higher moments. */
    public boolean muted;

    /** In a stepped run, what may hold a value that takes the signal's place. */
    public Signal.@Nullable Settable settable;

    /** Whether a value has taken it. */
    public boolean replaced() {
      return settable != null && !Double.isNaN(settable.value);
    }

    Drive(End to, Signal signal, @Nullable SignalMoments moments, int degree) {
      // A constant is the same either way, and so leaves a lone unit with nothing from outside.
      super(
          to,
          degree,
          to.wired.joined
              || (to.wired.capabilities.equations() != null && signal instanceof Signal.Constant));
      factor = to.factor;
      this.signal = signal;
      this.moments = moments;
    }

    /** Its value over a stage, or at an instant if the span is 0. */
    public double value(double from, double span) {
      if (settable != null && replaced()) {
        return degree == 0 && !muted && (span == 0 || !joined) ? factor * settable.value : 0;
      } else if (span == 0 || muted || joined) {
        return span == 0 && degree == 0 && !muted ? factor * signal.atEndOfStep(from) : 0;
      }
      return factor
          * (moments == null ? signal.over(from, span) : moments.over(from, span)[degree]);
    }
  }

  /** An input or output of a unit; for a port, both. */
  public record End(WiredUnit wired, int index, double factor) {}

  public enum Kind {
    COUPLING,
    DAMPER,
    CONNECTION
  }

  /** A link as the user wrote it, and the terms that it became. */
  public record Link(
      Kind kind,
      String nameA,
      String nameB,
      End a,
      End b,
      double gain,
      int moments,
      List<Term> terms) {
    public Link {
      nameA = Network.shown(nameA);
      nameB = Network.shown(nameB);
    }

    public boolean joined() {
      return terms.get(0).joined;
    }

    /** What its terms have done so far. */
    public double work() {
      double sum = 0;
      for (int i = 0; i < terms.size(); i++) {
        sum += terms.get(i).work;
      }
      return sum;
    }
  }

  public final WiredUnit[] units;
  public final List<Link> links = new ArrayList<>();
  public final Drive[] drives;

  /** The number of outputs that feed some input: the size of a coupled stage's system. */
  public final int size;

  private final int most;
  private final Term[] terms;
  private final double[] present;
  private final Map<String, WiredUnit> byName = new LinkedHashMap<>();

  /** With 0 moments, each stage has one value, which for a sine is that of its middle. */
  public Wiring(Network network, List<WiredUnit> all, int moments) {
    most = moments;
    units = all.toArray(WiredUnit[]::new);
    all.forEach(wired -> byName.put(wired.description.name(), wired));
    for (Network.Coupling c : network.couplings()) {
      End a = c.place().blame(() -> port(c.a()));
      End b = c.place().blame(() -> otherPort(c.b(), a));
      int count = Math.min(shared(a, b), shared(b, a));
      var own =
          each(count, k -> List.of(new Term(a, b, -c.gain(), k), new Term(b, a, c.gain(), k)));
      links.add(new Link(Kind.COUPLING, c.a(), c.b(), a, b, c.gain(), count, own));
    }
    for (Network.Damper d : network.dampers()) {
      End a = d.place().blame(() -> port(d.a()));
      End b = d.place().blame(() -> otherPort(d.b(), a));
      double r = d.damping();
      int count = Math.min(shared(a, b), shared(b, a));
      var own = each(count, k -> damper(a, b, r, k));
      links.add(new Link(Kind.DAMPER, d.a(), d.b(), a, b, r, count, own));
    }
    List<Drive> outside = new ArrayList<>();
    for (Network.Connection c : network.connections()) {
      End from = c.place().blame(() -> channel(c.from(), false));
      End to = c.place().blame(() -> channel(c.to(), true));
      var own = each(shared(to, from), k -> List.of(new Term(to, from, c.factor(), k)));
      own.get(0).mapping = c.mapping().isEmpty() ? null : c;
      links.add(new Link(Kind.CONNECTION, c.from(), c.to(), from, to, c.factor(), own.size(), own));
      if (c.offset() != 0) {
        outside.addAll(drives(to, Signal.constant(c.offset())));
      }
    }
    for (Network.Input input : network.inputs()) {
      outside.addAll(
          drives(input.place().blame(() -> channel(input.target(), true)), input.signal()));
    }
    drives = outside.toArray(Drive[]::new);
    terms = links.stream().flatMap(link -> link.terms.stream()).toArray(Term[]::new);
    size = distribute();
    present = new double[size];
  }

  /** Each force is the gain times the slip, since the products would lose a small slip's digits. */
  private static List<Term> damper(End a, End b, double damping, int degree) {
    List<Term> terms =
        List.of(
            new Term(a, a, -damping, degree),
            new Term(a, b, damping, degree),
            new Term(b, a, damping, degree),
            new Term(b, b, -damping, degree));
    for (int i = 0; i < terms.size(); i++) {
      terms.get(i).against = terms.get(i < 2 ? 0 : 3);
    }
    return terms;
  }

  private Wiring(List<WiredUnit> all, List<Term> within, List<Drive> outside) {
    most = 0;
    units = all.toArray(WiredUnit[]::new);
    terms = within.toArray(Term[]::new);
    drives = outside.toArray(Drive[]::new);
    size = distribute();
    present = new double[size];
  }

  /** The joined feeds of these units as a wiring of their own, between stand-ins for them. */
  public static Wiring inside(List<WiredUnit> members, List<? extends Unit> standIns) {
    List<WiredUnit> all =
        standIns.stream().map(unit -> new WiredUnit(unit, false, List.of())).toList();
    List<Term> within = new ArrayList<>();
    List<Drive> outside = new ArrayList<>();
    for (int m = 0; m < all.size(); m++) {
      for (Feed feed : members.get(m).feeds) {
        if (feed.joined && feed instanceof Term term) {
          var from = new End(all.get(members.indexOf(term.source)), term.output, 1);
          var copy = new Term(new End(all.get(m), term.input, 1), from, term.gain, 0);
          copy.mapping = term.mapping;
          within.add(copy);
        } else if (feed.joined && feed instanceof Drive drive) {
          var copy =
              new Drive(new End(all.get(m), drive.input, drive.factor), drive.signal, null, 0);
          copy.settable = drive.settable;
          outside.add(copy);
        }
      }
    }
    return new Wiring(all, within, outside);
  }

  /** The places, among the wired outputs, of those that only joined feeds read. */
  int[] joinedOnly() {
    Set<Integer> exchanged =
        Arrays.stream(terms).filter(t -> !t.joined).map(t -> t.column).collect(Collectors.toSet());
    return IntStream.range(0, size).filter(column -> !exchanged.contains(column)).toArray();
  }

  /** How many moments can pass from an output to an input. */
  private int shared(End to, End from) {
    if (to.wired.joined && from.wired.joined) {
      return 1;
    }
    return Math.min(
        Math.max(1, most),
        Math.min(to.wired.inputMoments(to.index), from.wired.outputMoments(from.index)));
  }

  private static <T> List<T> each(int count, IntFunction<List<T>> ofDegree) {
    List<T> all = new ArrayList<>();
    for (int degree = 0; degree < count; degree++) {
      all.addAll(ofDegree.apply(degree));
    }
    return all;
  }

  private List<Drive> drives(End to, Signal signal) {
    if (signal instanceof Signal.Settable settable) {
      List<Drive> all = drives(to, settable.first);
      all.forEach(drive -> drive.settable = settable);
      return all;
    }
    boolean stepwise = to.wired.input(to.index).stepwise();
    if (most == 0 || stepwise || to.wired.joined || signal instanceof Signal.Constant) {
      return List.of(new Drive(to, stepwise ? signal.stepwise() : signal, null, 0));
    }
    int count = Math.min(most, to.wired.inputMoments(to.index));
    var moments = new SignalMoments(signal, count);
    return each(count, k -> List.of(new Drive(to, signal, moments, k)));
  }

  /** The longest step of a unit that has been seen to move only in whole ones; else 0. */
  public double innerStep() {
    double longest = 0;
    for (WiredUnit wired : units) {
      longest = Math.max(longest, wired.unit.innerStep());
    }
    return longest;
  }

  /** The number of entries in all units' Z. */
  public double responseSize() {
    return Arrays.stream(units).mapToDouble(wired -> Math.pow(wired.u.length, 2)).sum();
  }

  /** The wired outputs as the units have them now. */
  public double[] presentOutputs() {
    for (WiredUnit wired : units) {
      wired.send(wired.present(), present);
    }
    return present;
  }

  /**
   * Sets every unit's {@code u = C outputs + u_ext}, for a stage or, with a span of 0, an instant.
   */
  public void feed(double[] outputs, double from, double span) {
    feed(drives, terms, outputs, from, span);
  }

  /** The same for one unit. */
  public static void feed(WiredUnit wired, double[] outputs, double from, double span) {
    feed(wired.drives, wired.terms, outputs, from, span);
  }

  private static void feed(
      Drive[] drives, Term[] terms, double[] outputs, double from, double span) {
    for (Drive drive : drives) {
      drive.apply(drive.value(from, span));
    }
    for (Term term : terms) {
      double value =
          term.mapping == null
              ? term.value(outputs)
              : term.gain * term.mapping.mapped(outputs[term.column]);
      term.apply(term.joined && span > 0 ? 0 : value);
    }
  }

  /** Adds what a change of the outputs does to the inputs, though it be below their last digit. */
  void correct(double[] change) {
    for (Term term : terms) {
      double more = term.mapping == null && !term.joined ? term.value(change) : 0;
      term.applied += more;
      term.target.u[term.input] += more;
    }
  }

  /** Gives each unit its terms, drives and wired outputs; returns the number of the last. */
  private int distribute() {
    var incoming = Arrays.stream(terms).collect(Collectors.groupingBy(term -> term.target));
    var outgoing = Arrays.stream(terms).collect(Collectors.groupingBy(term -> term.source));
    var driving = Arrays.stream(drives).collect(Collectors.groupingBy(drive -> drive.target));
    boolean leavesJoined =
        Arrays.stream(terms).anyMatch(t -> t.source.joined && !t.joined && !t.sampled());
    int count = 0;
    for (WiredUnit wired : units) {
      wired.terms = incoming.getOrDefault(wired, List.of()).toArray(Term[]::new);
      wired.drives = driving.getOrDefault(wired, List.of()).toArray(Drive[]::new);
      wired.wire(
          outgoing.getOrDefault(wired, List.of()).stream()
              .mapToInt(term -> term.output)
              .distinct()
              .sorted()
              .toArray(),
          count);
      count += wired.sent.length;
      wired.feeds =
          Stream.<Feed>concat(Arrays.stream(wired.drives), Arrays.stream(wired.terms))
              .toArray(Feed[]::new);
      Set<Integer> fed = new HashSet<>();
      Arrays.stream(wired.feeds).forEach(feed -> feed.first = fed.add(feed.input));
      wired.exchanging =
          wired.joined
              ? leavesJoined
              : outgoing.getOrDefault(wired, List.of()).stream().anyMatch(t -> !t.sampled());
    }
    for (Term term : terms) {
      term.column = term.source.column(term.output);
    }
    return count;
  }

  public WiredUnit unitOf(String end) {
    WiredUnit wired = byName.get(Network.unitOf(end));
    if (wired == null) {
      throw new InputException(Names.unknown("unit", Network.unitOf(end), byName.keySet()));
    }
    return wired;
  }

  private End port(String end) {
    WiredUnit wired = unitOf(end);
    List<String> ports = wired.description.ports();
    int index = ports.indexOf(Network.restOf(end));
    if (index < 0
        && Network.restOf(end).equals("spring")
        && ports.equals(List.of("head", "tail"))) {
      throw new InputException(
          "there is no port " + end + "; a chain gets it with couplingStiffness");
    } else if (index < 0) {
      throw Channels.unknown("port", end, ports);
    }
    return new End(wired, index, 1);
  }

  private End otherPort(String end, End first) {
    End second = port(end);
    if (second.equals(first)) {
      throw new InputException("'" + end + "' is named twice; a link needs two different ports");
    }
    return second;
  }

  /** An input or output by its name, its alias, or the name of its port. */
  public End channel(String end, boolean input) {
    return Channels.find(unitOf(end), end, input);
  }
}
