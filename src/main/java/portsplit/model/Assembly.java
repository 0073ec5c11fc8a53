package portsplit.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;

/**
 * Structures that rigid joints hold together, as one structure in which the joined rows are one
 * row. Its ports and variables keep their names, such as {@code part.tip}. The joints' forces are
 * what each part's equation leaves over in those rows: {@code M a + (D + G) v + K q - B u}.
 */
@Internal
public final class Assembly {
  /** The row that a joint with one port holds that port to. */
  private static final int GROUND = -1;

  /**
   * Start values that differ by this share of the largest, as a static start leaves them, agree.
   */
  private static final double TOGETHER = 1e-9;

  /** A part, with the first of its rows among those of all parts. */
  private record Part(UnitSpec.OfModel unit, Structure structure, int first) {
    int row(int free) {
      return first + structure.rows.row(free);
    }
  }

  /** One row of a joint. Its force is taken from row a and given to row b. */
  private record Bolt(String force, int a, int b) {}

  private final List<Part> parts = new ArrayList<>();
  private final List<Bolt> bolts = new ArrayList<>();
  private final Map<Integer, List<Bolt>> boltsAt = new HashMap<>();

  /** The row of each joined port. */
  private final Map<String, Integer> joined = new LinkedHashMap<>();

  /** The other ports. */
  private final List<Port> ports = new ArrayList<>();

  private final int[] shared;
  private final RowNames names;
  private int size;

  private Assembly(List<UnitSpec.OfModel> units, List<JointSpec> joints) {
    List<RowNames.Part> named = new ArrayList<>();
    int rows = 0;
    for (UnitSpec.OfModel unit : units) {
      Structure structure = Structure.of(unit.model()).orElseThrow();
      parts.add(new Part(unit, structure, rows));
      named.add(new RowNames.Part(unit.name() + ".", rows, structure.rows.all()));
      rows += structure.rows.all();
    }
    joints.forEach(this::add);
    shared = new int[rows];
    names = new RowNames(named, row -> shared[row]);
  }

  /**
   * As one unit. Empty if the joints hold a motion twice or all of them, or if their ends start
   * apart: only the joints themselves can deal with that.
   *
   * @param joints with their rows, and each end a port {@link #onOneRow}
   */
  public static Optional<UnitSpec.OfModel> of(
      List<UnitSpec.OfModel> units, List<JointSpec> joints) {
    var assembly = new Assembly(units, joints);
    String name =
        String.join(
            Names.ASSEMBLED,
            Stream.concat(units.stream().map(UnitSpec::name), joints.stream().map(JointSpec::name))
                .toList());
    return assembly.number() && assembly.startsTogether()
        ? Optional.of(assembly.unit(name))
        : Optional.empty();
  }

  /** Whether this port of a structure is a single row. */
  public static boolean onOneRow(UnitSpec.OfModel unit, String port) {
    DMatrixSparseCSC b = Structure.of(unit.model()).orElseThrow().loads;
    int k = index(unit, port);
    return k >= 0 && b.col_idx[k + 1] - b.col_idx[k] == 1 && b.nz_values[b.col_idx[k]] == 1;
  }

  private static int index(UnitSpec.OfModel unit, String port) {
    return unit.model().ports().stream().map(Port::name).toList().indexOf(port);
  }

  private void add(JointSpec joint) {
    for (int k = 0; k < joint.rows().size(); k++) {
      List<JointSpec.End> ends = joint.rows().get(k);
      var bolt =
          new Bolt(
              joint.name() + "." + joint.variable("force", k),
              row(ends.get(0).port()),
              ends.size() == 1 ? GROUND : row(ends.get(1).port()));
      bolts.add(bolt);
      boltsAt.computeIfAbsent(bolt.a, row -> new ArrayList<>()).add(bolt);
      boltsAt.computeIfAbsent(bolt.b, row -> new ArrayList<>()).add(bolt);
    }
  }

  private int row(String end) {
    for (Part part : parts) {
      if (part.unit.name().equals(Network.unitOf(end))) {
        DMatrixSparseCSC b = part.structure.loads;
        joined.put(end, part.row(b.nz_rows[b.col_idx[index(part.unit, Network.restOf(end))]]));
      }
    }
    return Objects.requireNonNull(joined.get(end));
  }

  /** The rows that move with this one, by other bolts than the one that is left out. */
  private Set<Integer> movingWith(int row, int leftOut) {
    Set<Integer> found = new LinkedHashSet<>(List.of(row));
    for (Deque<Integer> open = new ArrayDeque<>(found); !open.isEmpty(); ) {
      for (Bolt bolt : boltsAt.getOrDefault(open.remove(), List.of())) {
        if (leftOut < 0 || !bolt.equals(bolts.get(leftOut))) {
          Stream.of(bolt.a, bolt.b).filter(found::add).forEach(open::add);
        }
      }
    }
    return found;
  }

  /** Gives each free row its place in the assembly. Returns whether the forces are determined. */
  private boolean number() {
    Arrays.fill(shared, -1);
    Set<Integer> held = movingWith(GROUND, -1);
    for (Part part : parts) {
      for (int free = 0; free < part.structure.size(); free++) {
        if (shared[part.row(free)] < 0 && !held.contains(part.row(free))) {
          movingWith(part.row(free), -1).forEach(row -> shared[row] = size);
          size++;
        }
      }
    }
    return size > 0
        && size + bolts.size() == parts.stream().mapToInt(p -> p.structure.size()).sum();
  }

  /** The start positions and then the velocities of all parts' rows. */
  private Map<Integer, Double> starts() {
    Map<Integer, Double> starts = new TreeMap<>();
    for (Part part : parts) {
      int rows = part.structure.rows.all();
      part.unit
          .initial()
          .forEach(
              (i, value) -> starts.put(i / rows * shared.length + part.first + i % rows, value));
    }
    return starts;
  }

  private boolean startsTogether() {
    Map<Integer, Double> starts = starts();
    for (int first : new int[] {0, shared.length}) {
      double largest =
          starts.entrySet().stream()
              .filter(start -> start.getKey() >= first && start.getKey() < first + shared.length)
              .mapToDouble(start -> Math.abs(start.getValue()))
              .max()
              .orElse(0);
      for (Bolt bolt : bolts) {
        double other = bolt.b == GROUND ? 0 : starts.getOrDefault(first + bolt.b, 0.0);
        if (Math.abs(starts.getOrDefault(first + bolt.a, 0.0) - other) > TOGETHER * largest) {
          return false;
        }
      }
    }
    return true;
  }

  private UnitSpec.OfModel unit(String name) {
    Structure first = parts.get(0).structure;
    boolean alike = parts.stream().allMatch(part -> part.structure.rayleigh.equals(first.rayleigh));
    var structure =
        new Structure(
            FreeRows.all(size, names),
            MassAndStiffness.assembled(
                sum(part -> part.body.mass),
                sum(part -> part.body.stiffness),
                parts.stream().map(part -> part.structure.body).toList()),
            sum(part -> alike ? part.damping : part.wholeDamping()),
            sum(part -> part.gyroscopic),
            alike ? first.rayleigh : Forms.Rayleigh.NONE,
            loads(),
            null);
    List<String> notes = new ArrayList<>();
    for (Part part : parts) {
      part.unit.model().matrices().notes().forEach(n -> notes.add(part.unit.name() + ": " + n));
    }
    Map<Integer, Double> initial = new TreeMap<>();
    starts()
        .forEach(
            (i, value) -> {
              if (shared[i % shared.length] >= 0) {
                initial.put(i / shared.length * size + shared[i % shared.length], value);
              }
            });
    return new UnitSpec.OfModel(
        name,
        new Matrices(structure, List.copyOf(ports), notes)
            .with(new Structure.Options(0, 0, outputs())),
        parts.stream().mapToInt(part -> part.unit.substeps()).max().orElse(1),
        initial,
        new Names.OneOf(Set.of()),
        parts.get(0).unit.place());
  }

  private DMatrixSparseCSC sum(Function<Structure, DMatrixSparseCSC> matrix) {
    var entries = new Entries(size, size);
    for (Part part : parts) {
      Entries.forEach(
          matrix.apply(part.structure),
          (i, j, value) -> {
            int row = shared[part.row(i)];
            int column = shared[part.row(j)];
            entries.add(row, column, row < 0 || column < 0 ? 0 : value);
          });
    }
    return entries.matrix();
  }

  /** B, for the ports that are not joined. This lists them too. */
  private DMatrixSparseCSC loads() {
    int all = parts.stream().mapToInt(part -> part.structure.loads.numCols).sum();
    var entries = new Entries(size, all - joined.size());
    for (Part part : parts) {
      DMatrixSparseCSC b = part.structure.loads;
      for (int k = 0; k < b.numCols; k++) {
        Port port = part.unit.model().ports().get(k);
        String name = part.unit.name() + "." + port.name();
        if (!joined.containsKey(name)) {
          for (int e = b.col_idx[k]; e < b.col_idx[k + 1]; e++) {
            int row = shared[part.row(b.nz_rows[e])];
            entries.add(row, ports.size(), row < 0 ? 0 : b.nz_values[e]);
          }
          ports.add(new Port(name, port.inputUnit(), port.outputUnit()));
        }
      }
    }
    return entries.matrix();
  }

  /** The parts' own outputs, the joints' forces, and what the joined ports would show. */
  private List<Structure.Output> outputs() {
    List<Structure.Output> outputs = new ArrayList<>();
    Map<Integer, Map<String, Double>> excess = new HashMap<>();
    for (Part part : parts) {
      String prefix = part.unit.name() + ".";
      for (Structure.Output own : part.structure.options.outputs()) {
        Map<String, Double> terms = new LinkedHashMap<>();
        own.terms().forEach((term, factor) -> terms.put(prefix + term, factor));
        outputs.add(new Structure.Output(prefix + own.name(), terms));
      }
      addExcess(part, excess);
    }
    for (int k = 0; k < bolts.size(); k++) {
      Set<Integer> side = movingWith(bolts.get(k).b, k);
      double sign = side.contains(GROUND) ? -1 : 1;
      Map<String, Double> terms = new LinkedHashMap<>();
      for (int row : sign < 0 ? movingWith(bolts.get(k).a, k) : side) {
        excess.getOrDefault(row, Map.of()).forEach((t, f) -> terms.merge(t, sign * f, Double::sum));
      }
      outputs.add(new Structure.Output(bolts.get(k).force, terms));
    }
    joined.forEach(
        (port, row) -> {
          outputs.add(new Structure.Output(port + ".u", excess.getOrDefault(row, Map.of())));
          outputs.add(new Structure.Output(port + ".y", Map.of(names.name(1, row), 1.0)));
        });
    return outputs;
  }

  /** For each joined row of this part, the force that the joints put on it. */
  private void addExcess(Part part, Map<Integer, Map<String, Double>> excess) {
    Structure own = part.structure;
    List<DMatrixSparseCSC> byKind =
        List.of(
            own.body.stiffness,
            Sparse.sum(1, own.wholeDamping(), 1, own.gyroscopic),
            own.body.mass);
    boolean[] wanted = new boolean[own.size()];
    for (int i = 0; i < wanted.length; i++) {
      wanted[i] = boltsAt.containsKey(part.row(i));
    }
    Function<Integer, Map<String, Double>> terms =
        i -> excess.computeIfAbsent(part.row(i), row -> new LinkedHashMap<>());
    for (int k = 0; k < byKind.size(); k++) {
      int kind = k;
      Entries.forEach(
          byKind.get(kind),
          (i, j, value) -> {
            if (wanted[i]) {
              terms.apply(i).put(names.name(kind, part.row(j)), value);
            }
          });
    }
    Entries.forEach(
        own.loads,
        (i, port, value) -> {
          String name = part.unit.name() + "." + part.unit.model().ports().get(port).name();
          if (wanted[i] && !joined.containsKey(name)) {
            terms.apply(i).put(name + ".u", -value);
          }
        });
  }
}
