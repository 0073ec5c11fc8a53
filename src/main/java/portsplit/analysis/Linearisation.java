package portsplit.analysis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.master.joint.JointUnit;
import portsplit.model.Chain;
import portsplit.model.InputException;
import portsplit.model.JointLaw;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.PortPosition;
import portsplit.model.Readouts;
import portsplit.model.StateSpace;
import portsplit.model.Structure;
import portsplit.model.Variable;

/**
 * One unit's equations for small motions about its start.
 *
 * @param equations with the unit's inputs, and with its outputs and then some of its variables
 * @param energy H of {@code ½ xᵀ H x}; if it is not metered, any norm; null if there is none
 * @param metered whether that is its energy
 * @param kinematic the positions and stretches among its states
 * @param shape what to draw of a mode
 */
record Linearisation(
    StateSpace equations,
    @Nullable DMatrixSparseCSC energy,
    boolean metered,
    BitSet kinematic,
    Supplier<Shape> shape) {

  private static final int MOST_DRAWN = 400;

  /** Sums of the states, one in each row, and the number of the coordinate that each one is. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  record Shape(int[] numbers, DMatrixSparseCSC sums) {}

  /** Of a model, with its ports and then these variables as outputs. */
  static Linearisation of(Model model, List<String> variables) {
    Matrices matrices = model.matrices();
    StateSpace own = withoutHeldRows(matrices.equations(), model);
    int n = own.states();
    DMatrixSparseCSC sums = sums(model, variables);
    var c = new Entries(own.outputs() + variables.size(), n);
    var d = new Entries(own.outputs() + variables.size(), own.inputs());
    c.add(0, 0, 1, own.c());
    d.add(0, 0, 1, own.d());
    Entries.forEach(
        sums, (i, k, value) -> (i < n ? c : d).add(own.outputs() + k, i < n ? i : i - n, value));
    BitSet kinematic = kinematic(own, model.states()::get);
    return new Linearisation(
        new StateSpace(own.e(), own.a(), own.b(), c.matrix(), d.matrix()),
        matrices.h(),
        model.whyMeasured().isEmpty(),
        kinematic,
        () -> shape(model));
  }

  /**
   * Of a joint at these speeds: a spring and a damper in each row. The state of a rigid row is its
   * force, with the equation {@code 0 = w}.
   */
  static Linearisation of(JointUnit joint, double[] speeds, List<String> variables) {
    boolean rigid = joint.rigid();
    int rows = joint.spec.rows().size();
    var c = new Entries(rows + variables.size(), rows);
    var d = new Entries(rows + variables.size(), rows);
    var energy = new Entries(rows, rows);
    boolean passive = true;
    boolean stateless = true;
    int found = 0;
    for (int i = 0; i < rows; i++) {
      JointLaw.Point slopes = joint.slopes(i, speeds[i]);
      passive &= slopes.byStretch >= 0 && slopes.bySpeed >= 0;
      energy.add(i, i, rigid ? 0 : Math.abs(slopes.byStretch));
      for (int k = -1; k < variables.size(); k++) {
        if (k < 0 || variables.get(k).equals(joint.spec.variable("force", i))) {
          c.add(k < 0 ? i : rows + k, i, slopes.byStretch);
          d.add(k < 0 ? i : rows + k, i, slopes.bySpeed);
          stateless &= slopes.byStretch == 0;
          found += k < 0 ? 0 : 1;
        } else if (!rigid && variables.get(k).equals(joint.spec.variable("stretch", i))) {
          c.add(rows + k, i, 1);
          stateless = false;
          found++;
        }
      }
    }
    if (found < variables.size()) {
      throw new InputException(
          "of " + joint.spec.title() + ", only the force and the stretch are linear in the motion");
    }
    int n = stateless ? 0 : rows;
    var kinematic = new BitSet();
    kinematic.set(0, n);
    DMatrixSparseCSC identity = Sparse.identityLess(0, new DMatrixSparseCSC(rows, rows));
    return new Linearisation(
        new StateSpace(
            rigid ? new DMatrixSparseCSC(n, n) : Sparse.block(identity, 0, 0, n, n),
            new DMatrixSparseCSC(n, n),
            Sparse.block(identity, 0, 0, n, rows),
            Sparse.block(c.matrix(), 0, 0, rows + variables.size(), n),
            d.matrix()),
        Sparse.block(energy.matrix(), 0, 0, n, n),
        passive,
        kinematic,
        () -> rigid ? new Shape(new int[0], new DMatrixSparseCSC(0, n)) : ofStates(n));
  }

  /** A support is stepped as a free mass that nothing touches. Here it would be a mode. */
  private static StateSpace withoutHeldRows(StateSpace own, Model model) {
    Structure structure = Structure.of(model).orElse(null);
    if (structure == null || structure.size() == structure.rows.all()) {
      return own;
    }
    return holding(own, i -> structure.rows.free(i % structure.rows.all()) < 0);
  }

  /** With the equation {@code x = 0} for these states, which act on nothing. */
  static StateSpace holding(StateSpace own, IntPredicate held) {
    var b = new Entries(own.states(), own.inputs());
    Entries.forEach(own.b(), (i, j, value) -> b.add(i, j, held.test(i) ? 0 : value));
    var e = new Entries(own.states(), own.states());
    var a = new Entries(own.states(), own.states());
    Entries.forEach(own.e(), (i, j, value) -> e.add(i, j, held.test(i) ? 0 : value));
    Entries.forEach(own.a(), (i, j, value) -> a.add(i, j, held.test(i) ? 0 : value));
    IntStream.range(0, own.states()).filter(held).forEach(i -> a.add(i, i, -1));
    return new StateSpace(e.matrix(), a.matrix(), b.matrix(), own.c(), own.d());
  }

  /** A column for each variable, with a row for each state and then each input. */
  private static DMatrixSparseCSC sums(Model model, List<String> variables) {
    Readouts readouts = Readouts.of(model).orElse(null);
    if (readouts != null) {
      List<String> names = Variable.names(readouts.variables());
      return readouts.sums(
          variables.stream()
              .mapToInt(
                  name -> readouts.indexOf(name) < 0 ? names.indexOf(name) : readouts.indexOf(name))
              .toArray());
    }
    var sums = new Entries(model.states().size() + model.ports().size(), variables.size());
    for (int k = 0; k < variables.size(); k++) {
      sums.add(model.stateIndex(variables.get(k)), k, 1);
    }
    return sums.matrix();
  }

  /** A state whose rate is just another one, or that is driven and is a length or an angle. */
  static BitSet kinematic(StateSpace equations, IntFunction<Variable> states) {
    int[] terms = new int[equations.states()];
    Entries.forEach(equations.a(), (i, j, value) -> terms[i] += i == j ? 2 : 1);
    var kinematic = new BitSet();
    IntStream.range(0, terms.length).filter(i -> terms[i] == 1).forEach(kinematic::set);
    Entries.forEach(
        equations.b(),
        (i, j, value) -> {
          Variable state = states.apply(i);
          kinematic.set(
              i, state.unit().matches("[mcu]?m|rad|deg") || PortPosition.isStretch(state.name()));
        });
    return kinematic;
  }

  private static Shape shape(Model model) {
    int states = model.states().size();
    Readouts readouts = Readouts.of(model).orElse(null);
    List<String> positions =
        Variable.names(
            readouts != null
                ? readouts.positions()
                : Variable.lazily(
                    model instanceof Chain chain ? chain.masses() : 0,
                    i -> new Variable("q[" + (i + 1) + "]", "")));
    int count = positions.size();
    if (count == 0) {
      return ofStates(states);
    }
    int[] numbers = thinned(count);
    DMatrixSparseCSC sums =
        sums(model, Arrays.stream(numbers).mapToObj(i -> positions.get(i - 1)).toList());
    return new Shape(numbers, Sparse.transposed(Sparse.block(sums, 0, 0, states, numbers.length)));
  }

  static Shape ofStates(int states) {
    int[] numbers = thinned(states);
    var sums = new Entries(numbers.length, states);
    IntStream.range(0, numbers.length).forEach(k -> sums.add(k, numbers[k] - 1, 1));
    return new Shape(numbers, sums.matrix());
  }

  /** Some of the numbers from 1 to the count, evenly spread. */
  private static int[] thinned(int count) {
    int drawn = Math.min(count, MOST_DRAWN);
    return IntStream.range(0, drawn)
        .map(k -> 1 + (int) ((count - 1L) * k / Math.max(1, drawn - 1)))
        .toArray();
  }
}
