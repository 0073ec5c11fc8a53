package portsplit.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.unit.Equations;
import portsplit.master.unit.Unit;
import portsplit.model.Names;
import portsplit.model.RunException;
import portsplit.model.StateSpace;
import portsplit.model.Variable;

/**
 * Linearises a unit that gives its {@link Equations}, such as a Model Exchange FMU, where it is.
 */
final class Tangent {
  private final WiredUnit wired;
  private final Equations equations;
  private final double time;
  private final Unit.Probe probe;
  private final int states;
  private final int inputs;
  private final int outputs;

  /** The states, and then the inputs. */
  private final double[] point;

  /** The unit has started. These variables of it become further outputs. */
  Tangent(WiredUnit wired, Equations equations, List<String> variables, double time) {
    this.wired = wired;
    this.equations = equations;
    this.time = time;
    List<String> names = Variable.names(wired.unit.variables());
    probe = wired.unit.probe(variables.stream().mapToInt(names::indexOf).toArray());
    states = equations.states.length;
    inputs = wired.description.inputs().size();
    outputs = equations.outputs.length + variables.size();
    point = Arrays.copyOf(equations.states, states + inputs);
    System.arraycopy(wired.u, 0, point, states, inputs);
  }

  /** The rates, and then the outputs. */
  private double[] at(int entry, double value) {
    double[] moved = point.clone();
    if (entry >= 0) {
      moved[entry] = value;
    }
    double[] all = new double[states + outputs];
    if (equations.evaluate(time, moved, 0, Arrays.copyOfRange(moved, states, moved.length), true)) {
      System.arraycopy(equations.rates, 0, all, 0, states);
      System.arraycopy(equations.outputs, 0, all, states, equations.outputs.length);
      probe.read(all, states + equations.outputs.length);
    } else {
      Arrays.fill(all, Double.NaN);
    }
    return all;
  }

  private String name(int entry) {
    return entry < states
        ? equations.stateName(entry)
        : wired.description.inputs().get(entry - states).alias();
  }

  Linearisation linearisation(Consumer<String> warn) {
    String unit = wired.description.name();
    double[] middle = at(-1, 0);
    var jacobian = new Entries(states + outputs, states + inputs);
    List<String> uncertain = new ArrayList<>();
    for (int j = 0; j < point.length; j++) {
      Slopes slopes = slopes(j, middle).orElse(null);
      for (int i = 0; slopes != null && i < middle.length; i++) {
        if (!Double.isFinite(slopes.values[i])) {
          throw new RunException(
              "unit %s cannot be linearised: it has no finite values around the start value of %s"
                  .formatted(unit, name(j)));
        }
        jacobian.add(i, j, slopes.values[i]);
      }
      if (slopes != null && slopes.uncertain()) {
        uncertain.add(name(j));
      }
    }
    if (!uncertain.isEmpty()) {
      warn.accept(
          "unit %s is not smooth in %s at its start, so its slopes there are a mean of both sides"
              .formatted(unit, Names.some(uncertain, 4)));
    }
    return linearisation(jacobian.matrix());
  }

  /** Empty for an input that cannot change a little. */
  private Optional<Slopes> slopes(int j, double[] middle) {
    DoubleFunction<double[]> function = value -> at(j, value);
    if (j < states) {
      double size = equations.nominals[j] > 0 ? equations.nominals[j] : 1;
      return Optional.of(
          new Slopes(function, point[j], middle, size, -Double.MAX_VALUE, Double.MAX_VALUE));
    }
    return Optional.of(wired.description.inputs().get(j - states))
        .filter(input -> !input.discrete() && input.min() < input.max())
        .map(input -> new Slopes(function, point[j], middle, 1, input.min(), input.max()));
  }

  private Linearisation linearisation(DMatrixSparseCSC jacobian) {
    var whole =
        new StateSpace(
            CommonOps_DSCC.identity(states),
            Sparse.block(jacobian, 0, 0, states, states),
            Sparse.block(jacobian, 0, states, states, inputs),
            Sparse.block(jacobian, states, 0, outputs, states),
            Sparse.block(jacobian, states, states, outputs, inputs));
    // A state that acts on nothing only counts, as the work that was supplied does.
    StateSpace linear = Linearisation.holding(whole, j -> Sparse.isEmpty(jacobian, j));
    Map<String, Variable> known = new HashMap<>();
    wired.unit.variables().forEach(variable -> known.put(variable.name(), variable));
    BitSet kinematic =
        Linearisation.kinematic(
            linear, i -> known.getOrDefault(name(i), new Variable(name(i), "")));
    return new Linearisation(linear, null, false, kinematic, () -> Linearisation.ofStates(states));
  }
}
