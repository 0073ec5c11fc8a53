package portsplit.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Cholesky;
import portsplit.algebra.DenseColumns;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;

/**
 * The variables of a structure, as sums of the states that are stepped and of the inputs. In order,
 * they are its outputs, all {@code q[i]}, all {@code v[i]}, all {@code a[i]}, and then the states
 * if those are modes, or the rows of an assembly.
 */
@Internal
public final class Readouts {
  private final Structure stepped;
  private final Structure shown;
  private final List<Structure.Output> outputs;
  private final RowNames names;
  private final List<Port> ports;
  private final int rows;
  private final Map<Integer, double[]> shapes = new HashMap<>();
  private @Nullable Cholesky ofMass;
  private @Nullable DMatrixSparseCSC resistance;

  private Readouts(Structure stepped, List<Port> ports) {
    this.ports = ports;
    this.stepped = stepped;
    shown = stepped.origin == null ? stepped : stepped.origin.source;
    outputs = shown.options.outputs();
    names = shown.names;
    rows = names.count();
  }

  /** Empty for a model that is no structure. */
  public static Optional<Readouts> of(Model model) {
    return Structure.of(model).map(own -> new Readouts(own, model.ports()));
  }

  public List<Variable> variables() {
    int first = outputs.size();
    List<Variable> states = states();
    return Variable.lazily(
        firstState() + (stepped.origin == null && !names.assembled() ? 0 : states.size()),
        i ->
            i >= firstState()
                ? states.get(i - firstState())
                : new Variable(
                    i < first
                        ? outputs.get(i).name()
                        : names.name((i - first) / rows, (i - first) % rows),
                    ""));
  }

  /** All {@code q[i]}. */
  public List<Variable> positions() {
    return variables().subList(outputs.size(), outputs.size() + rows);
  }

  /** The states that are stepped. */
  public List<Variable> states() {
    return stepped.states();
  }

  private int firstState() {
    return outputs.size() + RowNames.KINDS.length() * rows;
  }

  /** How many of the first variables are outputs. */
  public int outputs() {
    return outputs.size();
  }

  /** The index of {@code a[1]}. */
  public int firstAcceleration() {
    return outputs.size() + 2 * rows;
  }

  /** The index of {@code q[i]}, {@code v[i]} or {@code a[i]}; -1 for another name. */
  public int indexOf(String name) {
    int index = names.indexOf(name);
    return index < 0 ? -1 : outputs.size() + index;
  }

  /** Whether an input may act at once on this variable. */
  public boolean feedsThrough(int variable) {
    Predicate<String> atOnce = name -> indexOf(name) < 0 || indexOf(name) >= firstAcceleration();
    return variable < outputs.size()
        ? outputs.get(variable).terms().keySet().stream().anyMatch(atOnce)
        : variable >= firstAcceleration() && variable < firstState();
  }

  /** The states that its outputs need, and those accelerations that are wanted. */
  public Predicate<String> needs(Predicate<String> wanted) {
    List<String> all = Variable.names(variables());
    if (IntStream.range(0, outputs.size()).anyMatch(this::feedsThrough)
        || all.subList(firstAcceleration(), firstState()).stream().anyMatch(wanted)) {
      return state -> true;
    }
    return new Names.OneOf(
        outputs.stream().flatMap(sum -> sum.terms().keySet().stream()).collect(Collectors.toSet()));
  }

  /** A column for each of these variables, with a row for each state and then each input. */
  public DMatrixSparseCSC sums(int[] variables) {
    var sums = new Entries(2 * stepped.rows.all() + stepped.loads.numCols, variables.length);
    for (int column = 0; column < variables.length; column++) {
      int variable = variables[column];
      if (variable >= firstState()) {
        sums.add(variable - firstState(), column, 1);
      } else if (variable >= outputs.size()) {
        add(Map.of(variable, 1.0), column, sums);
      } else {
        Map<Integer, Double> terms = new TreeMap<>();
        for (Map.Entry<String, Double> term : outputs.get(variable).terms().entrySet()) {
          int index = indexOf(term.getKey());
          if (index < 0) {
            sums.add(2 * stepped.rows.all() + port(term.getKey()), column, term.getValue());
          } else {
            terms.put(index, term.getValue());
          }
        }
        add(terms, column, sums);
      }
    }
    shapes.clear();
    return sums.matrix();
  }

  private int port(String input) {
    return ports.stream().map(port -> port.input().name()).toList().indexOf(input);
  }

  /** The terms are factors of positions, velocities and accelerations. */
  private void add(Map<Integer, Double> terms, int column, Entries sums) {
    int n = stepped.rows.all();
    double[][] weights = new double[RowNames.KINDS.length()][0];
    for (Map.Entry<Integer, Double> term : terms.entrySet()) {
      int kind = (term.getKey() - outputs.size()) / rows;
      int free = names.free().applyAsInt((term.getKey() - outputs.size()) % rows);
      if (free >= 0 && kind < 2 && stepped.origin == null) {
        sums.add(kind * n + stepped.rows.row(free), column, term.getValue());
      } else if (free >= 0) {
        weights[kind] = weights[kind].length == 0 ? new double[stepped.size()] : weights[kind];
        if (stepped.origin == null) {
          weights[kind][withMass(free)] += term.getValue();
        } else {
          DenseColumns.addOne(weights[kind], stepped.size(), shape(free), term.getValue());
        }
      }
    }
    addAll(1, weights[0], 0, column, sums);
    addAll(1, weights[1], n, column, sums);
    if (weights[2].length > 0) {
      addAcceleration(weights[2], column, sums);
    }
  }

  /** {@code weightsᵀ M⁻¹ (B u - (D + G) v - K q)}. */
  private void addAcceleration(double[] weights, int column, Entries sums) {
    int n = stepped.rows.all();
    if (resistance == null) {
      resistance = Sparse.sum(1, stepped.wholeDamping(), 1, stepped.gyroscopic);
      ofMass = stepped.origin == null ? stepped.body.ofMass() : null;
    }
    double[] w = ofMass == null ? weights : ofMass.solve(weights);
    addAll(-1, Sparse.transposedTimes(stepped.body.stiffness, w), 0, column, sums);
    addAll(-1, Sparse.transposedTimes(resistance, w), n, column, sums);
    for (int port = 0; port < stepped.loads.numCols; port++) {
      sums.add(2 * n + port, column, Sparse.dot(stepped.loads, port, w));
    }
  }

  private void addAll(double factor, double[] values, int first, int column, Entries sums) {
    for (int i = 0; i < values.length; i++) {
      sums.add(first + stepped.rows.row(i), column, factor * values[i]);
    }
  }

  private double[] shape(int free) {
    return shapes.computeIfAbsent(free, stepped.origin().orElseThrow()::atRow);
  }

  /** Refuses a row whose acceleration M does not determine. */
  private int withMass(int free) {
    if (stepped.body.tangled() || Sparse.isEmpty(stepped.body.mass, free)) {
      throw new InputException(
          "a[%s] is not known, since M is singular there; give the unit modes, as modes = \"all\""
              .formatted(stepped.rows.row(free) + 1));
    }
    return free;
  }
}
