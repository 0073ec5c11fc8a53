package portsplit.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;

/**
 * Where a mechanical port is: a sum of variables whose rate is the port's velocity. A port that
 * ends in a spring has that spring's stretch instead.
 *
 * @param unit its physical unit; empty if unknown
 * @param terms the factor of each variable, by name
 */
@Internal
public record PortPosition(String port, String unit, Map<String, Double> terms) {
  /** A load that is spread over more states than this has no place, and would slow each row. */
  private static final int MOST_TERMS = 1000;

  private static final Map<String, String> INTEGRALS = Map.of("m/s", "m", "rad/s", "rad");

  // The states of a whole system carry their unit's name.
  private static final Pattern POSITION = Pattern.compile("(.*\\.)?q\\[[0-9]+]");
  private static final Pattern STRETCH = Pattern.compile("(.*\\.)?stretch");

  /** Where the variables have no unit, it follows from that of the port's output. */
  public static PortPosition of(Port port, String ownUnit, Map<String, Double> terms) {
    String unit = ownUnit.isEmpty() ? INTEGRALS.getOrDefault(port.outputUnit(), "") : ownUnit;
    return new PortPosition(port.name(), unit, Collections.unmodifiableMap(terms));
  }

  /** Those of the ports that have one. */
  public static List<PortPosition> of(Model model) {
    List<PortPosition> positions = new ArrayList<>();
    Structure structure = Structure.of(model).orElse(null);
    if (structure != null) {
      Structure shown = structure.origin == null ? structure : structure.origin.source;
      int[] named = shown.names.ofFree(shown.size());
      for (int port = 0; port < model.ports().size(); port++) {
        Map<String, Double> terms = new LinkedHashMap<>();
        rows(shown, port)
            .forEach(
                (row, factor) ->
                    terms.put(shown.names.name(0, named[shown.rows.free(row)]), factor));
        if (!terms.isEmpty()) {
          positions.add(of(model.ports().get(port), "", terms));
        }
      }
      return positions;
    }
    List<Map<Integer, Double>> all = states(model);
    for (int port = 0; port < all.size(); port++) {
      Map<String, Double> terms = new LinkedHashMap<>();
      String unit = "";
      for (Map.Entry<Integer, Double> term : all.get(port).entrySet()) {
        Variable state = model.states().get(term.getKey());
        terms.put(state.name(), term.getValue());
        unit = state.unit();
      }
      if (!terms.isEmpty()) {
        positions.add(of(model.ports().get(port), unit, terms));
      }
    }
    return positions;
  }

  /** A structure's port is at {@code Bᵀ q}. */
  private static Map<Integer, Double> rows(Structure structure, int port) {
    DMatrixSparseCSC b = structure.loads;
    Map<Integer, Double> terms = new TreeMap<>();
    for (int k = b.col_idx[port]; k < b.col_idx[port + 1] && terms.size() <= MOST_TERMS; k++) {
      terms.put(structure.rows.row(b.nz_rows[k]), b.nz_values[k]);
    }
    return terms.size() > MOST_TERMS ? Map.of() : terms;
  }

  /** For each port, the factors of the states by index; none if it has no position. */
  public static List<Map<Integer, Double>> states(Model model) {
    Structure structure = Structure.of(model).orElse(null);
    if (structure != null) {
      return IntStream.range(0, model.ports().size()).mapToObj(k -> rows(structure, k)).toList();
    }
    DMatrixSparseCSC b = model instanceof Matrices given ? given.b() : model.inputMatrix();
    BitSet forced = model instanceof Matrices given ? forced(given) : new BitSet();
    List<Map<Integer, Double>> all = new ArrayList<>();
    for (int port = 0; port < b.numCols; port++) {
      Map<Integer, Double> terms = new TreeMap<>();
      int count = b.col_idx[port + 1] - b.col_idx[port];
      for (int k = b.col_idx[port]; count <= MOST_TERMS && k < b.col_idx[port + 1]; k++) {
        int pushed = b.nz_rows[k];
        int state =
            isStretch(model.states().get(pushed).name())
                ? pushed
                : model instanceof Matrices given
                    ? integral(given, port, pushed, forced)
                    : pushed + 1; // in a chain, each position follows its momentum
        if (state >= 0) {
          terms.put(state, b.nz_values[k]);
        }
      }
      all.add(terms.size() == count ? terms : Map.of());
    }
    return all;
  }

  /** The states whose equation has more than {@code x' = J Q x}. */
  private static BitSet forced(Matrices model) {
    var rows = new BitSet();
    for (DMatrixSparseCSC matrix : List.of(model.r(), model.b(), model.p())) {
      Entries.forEach(matrix, (i, j, value) -> rows.set(i, rows.get(i) || value != 0));
    }
    if (!model.plain()) {
      Entries.forEach(
          Sparse.identityLess(1, model.e()),
          (i, j, value) -> rows.set(i, rows.get(i) || value != 0));
    }
    return rows;
  }

  /** The position whose rate is this entry of {@code Q x}, or -1. It might else be a charge. */
  private static int integral(Matrices model, int port, int effort, BitSet forced) {
    if (!model.plain()
        && !(Sparse.isEmpty(model.p(), port) && Sparse.isEmpty(model.feedthrough(), port))) {
      return -1;
    }
    String unit = model.ports().get(port).outputUnit();
    DMatrixSparseCSC j = model.j();
    for (int k = j.col_idx[effort]; k < j.col_idx[effort + 1]; k++) {
      int state = j.nz_rows[k];
      if (j.nz_values[k] == 1
          && j.col_idx[state + 1] - j.col_idx[state] == 1 // J is skew, so its row has no more
          && !forced.get(state)
          && (unit.isEmpty()
              ? POSITION.matcher(model.states().get(state).name()).matches()
              : INTEGRALS.containsKey(unit))) {
        return state;
      }
    }
    return -1;
  }

  public static boolean isStretch(String state) {
    return STRETCH.matcher(state).matches();
  }

  /** Whether it has several terms. Else it goes by its one variable, whatever the factor. */
  public boolean summed() {
    return terms.size() > 1;
  }

  /** The name of its column. */
  public String name() {
    return summed() ? port + ".position" : terms.keySet().iterator().next();
  }
}
