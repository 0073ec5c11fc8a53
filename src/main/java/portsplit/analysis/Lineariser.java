package portsplit.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.joint.JointUnit;
import portsplit.master.unit.Equations;
import portsplit.master.unit.Unit;
import portsplit.master.unit.UnitDescription;
import portsplit.model.InputException;
import portsplit.model.Model;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.PortPosition;
import portsplit.model.StateSpace;
import portsplit.model.Variable;

/**
 * Linearises wired units at their start, and assembles them. A unit needs a model of ours, or else
 * must give its {@link Equations}.
 */
public final class Lineariser {
  private final Wiring wiring;
  private final List<WiredUnit> units;

  /** For each unit, the variables that are read besides its outputs. */
  private final Map<WiredUnit, List<String>> read = new HashMap<>();

  private final Map<WiredUnit, Linearisation> tangents = new HashMap<>();
  private final Wiring.@Nullable End input;
  private final List<List<Term>> outputs;

  /** A share of an observed variable. The index counts a unit's inputs, outputs and variables. */
  private record Term(WiredUnit wired, int index, double factor) {}

  /**
   * Prepares, and linearises the units that have no model. Those must have started.
   *
   * @param input a port or input, if a response is wanted
   * @param outputs the variables that it is wanted of
   */
  public Lineariser(
      Wiring wiring,
      Set<String> modelled,
      @Nullable String input,
      List<String> outputs,
      double time,
      Consumer<String> warn) {
    this.wiring = wiring;
    units = List.of(wiring.units);
    units.forEach(wired -> read.put(wired, new ArrayList<>()));
    this.input = input == null ? null : continuous(input);
    this.outputs = outputs.stream().map(name -> terms(name, modelled)).toList();
    for (WiredUnit wired : units) {
      String name = wired.description.name();
      if (wired.unit instanceof JointUnit joint) {
        tangents.put(wired, Linearisation.of(joint, wired.u, variables(wired)));
      } else if (!modelled.contains(name)) {
        Equations equations = wired.capabilities.equations();
        if (equations == null) {
          throw new InputException("unit " + name + " cannot be linearised: it gives no equations");
        }
        tangents.put(wired, new Tangent(wired, equations, read(wired), time).linearisation(warn));
      }
    }
  }

  private List<String> read(WiredUnit wired) {
    return Objects.requireNonNull(read.get(wired));
  }

  private Wiring.End continuous(String name) {
    Wiring.End end = wiring.channel(name, true);
    if (end.wired().description.inputs().get(end.index()).discrete()) {
      throw new InputException(name + " is discrete, so it has no frequency response");
    }
    return end;
  }

  private List<Term> terms(String name, Set<String> modelled) {
    WiredUnit wired = wiring.unitOf(name);
    UnitDescription unit = wired.description;
    String rest = Network.restOf(name);
    List<String> offered = new ArrayList<>();
    for (int i = 0; i < unit.ports().size(); i++) {
      String port = unit.ports().get(i);
      offered.addAll(List.of(port + ".u", port + ".y"));
      if (rest.equals(port + ".u")) {
        return List.of(new Term(wired, i, 1 / unit.inputs().get(i).scale()));
      } else if (rest.equals(port + ".y") || rest.equals(port)) {
        return List.of(
            new Term(wired, unit.inputs().size() + i, 1 / unit.outputs().get(i).scale()));
      }
    }
    for (PortPosition position : wired.unit.positions()) {
      if (rest.equals(position.port() + ".position")) {
        return position.terms().entrySet().stream()
            .map(term -> variable(wired, term.getKey(), term.getValue()))
            .toList();
      }
    }
    List<String> variables = Variable.names(wired.unit.variables());
    if (modelled.contains(unit.name()) && Variable.names(Unit.LEDGER).contains(rest)) {
      throw new InputException(
          name + " is not linear in the motion, so it has no frequency response");
    } else if (!variables.contains(rest)) {
      variables.stream().limit(1000).forEach(offered::add);
      throw new InputException(Names.unknown("variable", rest, offered) + " (in '" + name + "')");
    }
    return List.of(variable(wired, rest, 1));
  }

  private Term variable(WiredUnit wired, String name, double factor) {
    read(wired).add(name);
    UnitDescription unit = wired.description;
    return new Term(
        wired, unit.inputs().size() + unit.outputs().size() + read(wired).size() - 1, factor);
  }

  /** The system with these models, which may be the units' own in other coordinates. */
  public LinearisedSystem system(Map<String, Model> models) {
    List<Linearisation> parts = new ArrayList<>();
    List<StateSpace> open = new ArrayList<>();
    Map<WiredUnit, int[]> first = new HashMap<>(); // its first input and output among all
    int inputs = 0;
    int shown = 0;
    for (WiredUnit wired : units) {
      Model model = models.get(wired.description.name());
      parts.add(
          model == null
              ? Objects.requireNonNull(tangents.get(wired))
              : Linearisation.of(model, variables(wired)));
      open.add(showingInputs(parts.get(open.size()).equations()));
      first.put(wired, new int[] {inputs, shown});
      inputs += open.get(open.size() - 1).inputs();
      shown += open.get(open.size() - 1).outputs();
    }
    Function<WiredUnit, int[]> at = wired -> Objects.requireNonNull(first.get(wired));
    var links = new Entries(inputs, shown);
    for (WiredUnit wired : units) {
      for (Wiring.Term term : wired.terms) {
        int output = term.source.description.inputs().size() + term.output;
        links.add(at.apply(wired)[0] + term.input, at.apply(term.source)[1] + output, term.gain);
      }
    }
    var driven = new Entries(inputs, input == null ? 0 : 1);
    if (input != null) {
      driven.add(at.apply(input.wired())[0] + input.index(), 0, input.factor());
    }
    var observed = new Entries(outputs.size(), shown);
    for (int k = 0; k < outputs.size(); k++) {
      for (Term term : outputs.get(k)) {
        observed.add(k, at.apply(term.wired)[1] + term.index, term.factor);
      }
    }
    return new LinearisedSystem(
        units.stream().map(wired -> wired.description.name()).toList(),
        parts,
        AssembledSystem.closed(open, links.matrix()).between(driven.matrix(), observed.matrix()),
        parts.stream().allMatch(Linearisation::metered)
            && wiring.links.stream().noneMatch(link -> link.kind() == Wiring.Kind.CONNECTION));
  }

  /** Of a unit with a model: those that connections read, and then those that are observed. */
  private List<String> variables(WiredUnit wired) {
    return Stream.concat(
            wired.description.outputs().stream()
                .skip(wired.description.ports().size())
                .map(output -> output.variable().name()),
            read(wired).stream())
        .toList();
  }

  /** With the inputs as its first outputs. */
  private static StateSpace showingInputs(StateSpace own) {
    var c = new Entries(own.inputs() + own.outputs(), own.states());
    var d = new Entries(own.inputs() + own.outputs(), own.inputs());
    c.add(own.inputs(), 0, 1, own.c());
    d.add(own.inputs(), 0, 1, own.d());
    IntStream.range(0, own.inputs()).forEach(i -> d.add(i, i, 1));
    return new StateSpace(own.e(), own.a(), own.b(), c.matrix(), d.matrix());
  }
}
