package portsplit.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Cholesky;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;

/**
 * The variables of a structure, as sums of the states that are stepped and of the inputs. In order,
 * they are its outputs, all {@code q[i]}, all {@code v[i]}, all {@code a[i]}, and then the states
 * if those are modes.
 */
@Internal
public final class Readouts {
  private static final String KINDS = "qva";
  private static final Pattern NAME = Pattern.compile("([qva])\\[([1-9][0-9]{0,8})]");

  private final Structure stepped;
  private final Structure shown;
  private final List<Structure.Output> outputs;
  private final int rows;
  private final Map<Integer, double[]> shapes = new HashMap<>();
  private @Nullable Cholesky ofMass;
  private @Nullable DMatrixSparseCSC resistance;

  private Readouts(Structure stepped) {
    this.stepped = stepped;
    shown = stepped.origin == null ? stepped : stepped.origin.source;
    outputs = shown.options.outputs();
    rows = shown.rows.all();
  }

  /** Empty for a model that is no structure. */
  public static Optional<Readouts> of(Model model) {
    return Structure.of(model).map(Readouts::new);
  }

  public List<Variable> variables() {
    int first = outputs.size();
    List<Variable> states = states();
    return Variable.lazily(
        firstState() + (stepped.origin == null ? 0 : states.size()),
        i ->
            i >= firstState()
                ? states.get(i - firstState())
                : new Variable(
                    i < first
                        ? outputs.get(i).name()
                        : KINDS.charAt((i - first) / rows) + "[" + ((i - first) % rows + 1) + "]",
                    ""));
  }

  /** The states that are stepped. */
  public List<Variable> states() {
    return stepped.states();
  }

  private int firstState() {
    return outputs.size() + KINDS.length() * rows;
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
    Matcher matcher = NAME.matcher(name);
    return matcher.matches() && Integer.parseInt(matcher.group(2)) <= rows
        ? outputs.size()
            + KINDS.indexOf(matcher.group(1)) * rows
            + Integer.parseInt(matcher.group(2))
            - 1
        : -1;
  }

  /** Whether an input may act at once on this variable. */
  public boolean feedsThrough(int variable) {
    Predicate<String> acceleration = name -> indexOf(name) >= firstAcceleration();
    return variable < outputs.size()
        ? outputs.get(variable).terms().keySet().stream().anyMatch(acceleration)
        : variable >= firstAcceleration() && variable < firstState();
  }

  /** The states that its outputs need, and those accelerations that are wanted. */
  public Predicate<String> needs(Predicate<String> wanted) {
    List<String> names = Variable.names(variables());
    if (IntStream.range(0, outputs.size()).anyMatch(this::feedsThrough)
        || names.subList(firstAcceleration(), firstState()).stream().anyMatch(wanted)) {
      return state -> true;
    }
    return new Names.OneOf(
        outputs.stream().flatMap(sum -> sum.terms().keySet().stream()).collect(Collectors.toSet()));
  }

  /** A column for each of these variables, with a row for each state and then each input. */
  public DMatrixSparseCSC sums(int[] variables) {
    var sums = new Entries(2 * stepped.rows.all() + stepped.loads.numCols, variables.length);
    for (int column = 0; column < variables.length; column++) {
      if (variables[column] >= firstState()) {
        sums.add(variables[column] - firstState(), column, 1);
        continue;
      } else if (variables[column] >= outputs.size()) {
        add(variables[column], 1, column, sums);
        continue;
      }
      for (Map.Entry<String, Double> term : outputs.get(variables[column]).terms().entrySet()) {
        add(indexOf(term.getKey()), term.getValue(), column, sums);
      }
    }
    shapes.clear();
    return sums.matrix();
  }

  private void add(int variable, double factor, int column, Entries sums) {
    int kind = (variable - outputs.size()) / rows;
    int row = (variable - outputs.size()) % rows;
    int free = shown.rows.free(row);
    int n = stepped.rows.all();
    if (free < 0) {
      return;
    } else if (kind < 2 && stepped.origin == null) {
      sums.add(kind * n + row, column, factor);
    } else if (kind < 2) {
      addAll(factor, shape(free), kind * n, column, sums);
    } else { // wᵀ (B u - (D + G) v - K q)
      double[] w = stepped.origin == null ? inverseMass(free) : shape(free);
      if (resistance == null) {
        resistance = Sparse.sum(1, stepped.wholeDamping(), 1, stepped.gyroscopic);
      }
      addAll(-factor, Sparse.transposedTimes(stepped.body.stiffness, w), 0, column, sums);
      addAll(-factor, Sparse.transposedTimes(resistance, w), n, column, sums);
      for (int port = 0; port < stepped.loads.numCols; port++) {
        sums.add(2 * n + port, column, factor * Sparse.dot(stepped.loads, port, w));
      }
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

  /** A row of {@code M⁻¹}. */
  private double[] inverseMass(int free) {
    if (stepped.body.tangled() || Sparse.isEmpty(stepped.body.mass, free)) {
      throw new InputException(
          "a[%s] is not known, since M is singular there; give the unit modes, as modes = \"all\""
              .formatted(stepped.rows.row(free) + 1));
    }
    ofMass = ofMass == null ? stepped.body.ofMass() : ofMass;
    double[] unit = new double[stepped.size()];
    unit[free] = 1;
    return ofMass.solve(unit);
  }
}
