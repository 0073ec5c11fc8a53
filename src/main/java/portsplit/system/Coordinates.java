package portsplit.system;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import portsplit.algebra.Modes;
import portsplit.model.ModalForm;
import portsplit.model.Model;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Structure;
import portsplit.model.UnitSpec;

/**
 * The models of a system's units for an analysis. A large structure is in a Ritz basis, and all
 * those grow until the result no longer changes.
 */
final class Coordinates {
  /** Up to this many rows, all modes cost no more than a search, so a structure is not reduced. */
  static final int SMALL = 200;

  /** With no more entries a row in its factor, a structure is soon solved as it is. */
  private static final int SLENDER = 24;

  private final Network network;
  private final Map<String, UnitSpec> units = new LinkedHashMap<>();
  private final List<Basis> bases = new ArrayList<>();

  /** With {@code unknown} random loads, a basis also holds the modes that no port excites. */
  Coordinates(Network network, int unknown) {
    this.network = network;
    for (UnitSpec unit : network.units()) {
      units.put(
          unit.name(),
          unit instanceof UnitSpec.OfModel own
              ? own.place().blame(() -> chosen(own, unknown))
              : unit);
    }
  }

  private UnitSpec chosen(UnitSpec.OfModel unit, int unknown) {
    Structure structure = Structure.of(unit.model()).orElse(null);
    if (structure == null || structure.body.eigenproblem().isEmpty()) {
      return unit;
    }
    int modes = structure.options.modes();
    if (modes > 0 && modes < structure.size()) {
      return new Basis(unit, port -> true).form.unit();
    } else if (structure.size() <= SMALL) {
      if (unknown == 0 && structure.body.massive()) {
        return unit; // a sum of modes would cancel where the response is small
      }
      var form = new ModalForm(unit, Modes.all(structure.eigenproblem()));
      return form.regularised() && structure.steppable(unit.model()) ? unit : form.unit();
    }
    Set<String> fed = network.fedPorts();
    IntPredicate loaded =
        port -> fed.contains(unit.name() + "." + unit.model().ports().get(port).name());
    bases.add(new Basis(unit, loaded, unknown));
    return bases.get(bases.size() - 1).form.unit();
  }

  /** The network in the present coordinates. */
  Network network() {
    return network.withUnits(
        network.units().stream().map(unit -> units.getOrDefault(unit.name(), unit)).toList());
  }

  Map<String, Model> models() {
    Map<String, Model> models = new HashMap<>();
    for (UnitSpec unit : units.values()) {
      if (unit instanceof UnitSpec.OfModel own) {
        models.put(own.name(), own.model());
      }
    }
    return models;
  }

  boolean reduced() {
    return !bases.isEmpty();
  }

  /** In Hz, the frequency that round-off can give to the rigid motion of a structure. */
  double noise() {
    return network.units().stream()
        .flatMap(
            unit ->
                unit instanceof UnitSpec.OfModel own
                    ? Structure.of(own.model()).stream()
                    : Stream.empty())
        .flatMap(structure -> structure.body.eigenproblem().stream())
        .mapToDouble(problem -> 1e-3 * Math.sqrt(problem.shift))
        .max()
        .orElse(0);
  }

  /** The result once it has settled to this tolerance, or with a warning the last that there is. */
  <T> T converged(
      Supplier<T> analysis,
      ToDoubleBiFunction<T, T> distance,
      double tolerance,
      Consumer<String> warn) {
    T result = analysis.get();
    double change = Double.POSITIVE_INFINITY;
    while (reduced() && change > tolerance) {
      List<Basis> spent = bases.stream().filter(basis -> basis.stagesLeft() == 0).toList();
      List<Basis> exact = spent.stream().filter(this::madeExact).toList();
      bases.removeAll(exact);
      if (exact.size() < spent.size()) {
        warn.accept(
            "the result is off by about %s of itself, or more, since the modes of %s do not reach that high; ask for lower frequencies"
                .formatted(
                    Numbers.text(change, 2),
                    Names.some(bases.stream().map(basis -> basis.unit.name()).toList(), 4)));
        return result;
      }
      for (Basis basis : bases) {
        basis.grow();
        units.put(basis.unit.name(), basis.form.unit());
      }
      T finer = analysis.get();
      change = distance.applyAsDouble(finer, result);
      result = finer;
    }
    return result;
  }

  /** Takes all modes or the rows, if a structure can afford that. */
  private boolean madeExact(Basis basis) {
    Structure structure = basis.structure;
    if (structure.eigenproblem().entries() < (long) SLENDER * structure.size()
        && structure.options.modalDamping() == 0) {
      units.put(basis.unit.name(), basis.unit);
    } else if (structure.size() <= Structure.MOST_DENSE) {
      basis.complete();
      units.put(basis.unit.name(), basis.form.unit());
    } else {
      return false;
    }
    return true;
  }
}
