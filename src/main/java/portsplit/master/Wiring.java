package portsplit.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Signal;

/** The network's links as the entries of {@code u = C y + u_ext(t)}, with the work of each. */
final class Wiring {
  /** One contribution to an input. */
  abstract static class Feed {
    final WiredUnit target;
    final int input;

    /** The value that it gave last, and the work that it has done. */
    double applied;

    double work;

    /** The first on an input replaces the old value, so that no pass is needed to clear them. */
    private boolean first;

    Feed(End to) {
      target = to.wired;
      input = to.index;
    }

    /** Whether it feeds a port, so that its power is known. */
    final boolean powered() {
      return input < target.description.ports().size();
    }

    final void apply(double value) {
      applied = value;
      target.u[input] = (first ? 0 : target.u[input]) + value;
    }
  }

  /** One entry of C. */
  static final class Term extends Feed {
    final WiredUnit source;
    final int output;
    final double gain;

    /** Where its output stands among the wired ones. */
    int column;

    Term(End to, End from, double gain) {
      super(to);
      source = from.wired;
      output = from.index;
      this.gain = gain * to.sign * from.sign;
    }
  }

  /** One entry of {@code u_ext}. */
  static final class Drive extends Feed {
    final double factor;
    final Signal signal;

    Drive(End to, Signal signal) {
      super(to);
      factor = to.sign;
      this.signal = signal;
    }
  }

  /** An input or output of a unit; for a port, both. */
  record End(WiredUnit wired, int index, double sign) {}

  enum Kind {
    COUPLING,
    DAMPER,
    CONNECTION
  }

  /** A link as the user wrote it, and the terms that it became. */
  record Link(Kind kind, String nameA, String nameB, End a, End b, double gain, List<Term> terms) {}

  final WiredUnit[] units;
  final List<Link> links = new ArrayList<>();
  final Drive[] drives;

  /** The number of outputs that feed some input: the size of a coupled stage's system. */
  final int size;

  private final Term[] terms;
  private final double[] present;
  private final Map<String, WiredUnit> byName = new LinkedHashMap<>();

  Wiring(Network network, List<WiredUnit> all) {
    units = all.toArray(WiredUnit[]::new);
    all.forEach(wired -> byName.put(wired.description.name(), wired));
    for (Network.Coupling c : network.couplings()) {
      End a = c.place().blame(() -> port(c.a()));
      End b = c.place().blame(() -> otherPort(c.b(), a));
      var own = List.of(new Term(a, b, -c.gain()), new Term(b, a, c.gain()));
      links.add(new Link(Kind.COUPLING, c.a(), c.b(), a, b, c.gain(), own));
    }
    for (Network.Damper d : network.dampers()) {
      End a = d.place().blame(() -> port(d.a()));
      End b = d.place().blame(() -> otherPort(d.b(), a));
      double r = d.damping();
      var own =
          List.of(new Term(a, a, -r), new Term(a, b, r), new Term(b, a, r), new Term(b, b, -r));
      links.add(new Link(Kind.DAMPER, d.a(), d.b(), a, b, r, own));
    }
    List<Drive> outside = new ArrayList<>();
    for (Network.Connection c : network.connections()) {
      End from = c.place().blame(() -> channel(c.from(), false));
      End to = c.place().blame(() -> channel(c.to(), true));
      var own = List.of(new Term(to, from, c.factor()));
      links.add(new Link(Kind.CONNECTION, c.from(), c.to(), from, to, c.factor(), own));
      if (c.offset() != 0) {
        outside.add(new Drive(to, Signal.constant(c.offset())));
      }
    }
    for (Network.Input input : network.inputs()) {
      outside.add(
          new Drive(input.place().blame(() -> channel(input.target(), true)), input.signal()));
    }
    drives = outside.toArray(Drive[]::new);
    terms = links.stream().flatMap(link -> link.terms.stream()).toArray(Term[]::new);
    size = distribute();
    present = new double[size];
  }

  /** The wired outputs as the units have them now. */
  double[] presentOutputs() {
    for (WiredUnit wired : units) {
      wired.send(wired.unit.output(), present);
    }
    return present;
  }

  /** Sets every unit's {@code u = C outputs + u_ext(time)}. */
  void feed(double[] outputs, double time) {
    feed(drives, terms, outputs, time);
  }

  static void feed(Drive[] drives, Term[] terms, double[] outputs, double time) {
    for (Drive drive : drives) {
      drive.apply(drive.factor * drive.signal.at(time));
    }
    for (Term term : terms) {
      term.apply(term.gain * outputs[term.column]);
    }
  }

  /** Gives each unit its terms, drives and wired outputs; returns the number of the last. */
  private int distribute() {
    var incoming = Arrays.stream(terms).collect(Collectors.groupingBy(term -> term.target));
    var outgoing = Arrays.stream(terms).collect(Collectors.groupingBy(term -> term.source));
    var driving = Arrays.stream(drives).collect(Collectors.groupingBy(drive -> drive.target));
    int count = 0;
    for (WiredUnit wired : units) {
      wired.terms = incoming.getOrDefault(wired, List.of()).toArray(Term[]::new);
      wired.drives = driving.getOrDefault(wired, List.of()).toArray(Drive[]::new);
      wired.sent =
          outgoing.getOrDefault(wired, List.of()).stream()
              .mapToInt(term -> term.output)
              .distinct()
              .sorted()
              .toArray();
      wired.firstSent = count;
      count += wired.sent.length;
      Set<Integer> fed = new HashSet<>();
      Stream.<Feed>concat(Arrays.stream(wired.drives), Arrays.stream(wired.terms))
          .forEach(feed -> feed.first = fed.add(feed.input));
    }
    for (Term term : terms) {
      term.column = term.source.firstSent + Arrays.binarySearch(term.source.sent, term.output);
    }
    return count;
  }

  private WiredUnit unitOf(String end) {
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
      throw unknown("port", end, ports);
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
  private End channel(String end, boolean input) {
    WiredUnit wired = unitOf(end);
    String name = Network.restOf(end);
    List<UnitDescription.Channel> channels =
        input ? wired.description.inputs() : wired.description.outputs();
    List<String> valid = new ArrayList<>(wired.description.ports());
    for (int i = 0; i < channels.size(); i++) {
      UnitDescription.Channel channel = channels.get(i);
      if (channel.alias().equals(name)) {
        return new End(wired, i, channel.sign());
      }
      if (channel.variable().name().equals(name)) {
        return new End(wired, i, 1);
      }
      valid.add(channel.variable().name());
    }
    if (wired.description.ports().contains(name)) {
      return port(end);
    }
    throw unknown(input ? "port or input" : "port or output", end, valid);
  }

  private static InputException unknown(String kind, String end, List<String> valid) {
    return new InputException(
        Names.unknown(kind, Network.restOf(end), valid) + " (in '" + end + "')");
  }
}
