package portsplit.export.modelica;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.export.ShownSums;
import portsplit.model.Chain;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Port;
import portsplit.model.Quantity;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;

/** What the component of one unit shows to a model that uses it. */
final class Component {
  /** The names that {@link ComponentWriter} declares, which a port cannot have. */
  private static final String[] OWN =
      """
      x q v x_start q_start v_start mode modeRate mode_start modeRate_start energy supplied dissipated fmu A gain rates loss energy0
      """
          .split("\\s+");

  final UnitSpec.OfModel unit;
  final String name;
  final List<Connector> connectors = new ArrayList<>();

  /** Half the side of a connector on the icon. */
  final int half;

  /** The places of the outputs of signal pairs, by port. */
  final Map<Integer, Drawing.Pin> outputPins = new HashMap<>();

  final Scope scope = new Scope(OWN);

  /** The outputs, and the positions of a unit whose states are modes; and their names here. */
  final ShownSums sums;

  final Map<String, String> sumNames = new HashMap<>();

  private final double[] start;

  Component(UnitSpec.OfModel unit, String name) {
    this.unit = unit;
    this.name = name;
    start = unit.startState();
    List<Port> ports = unit.model().ports();
    int pairs = (int) ports.stream().filter(port -> port.takes().isEmpty()).count();
    int physical = ports.size() - pairs;
    int left = (physical + 1) / 2;
    int rows = left + pairs;
    half = Math.max(1, Math.min(10, 90 / Math.max(1, rows)));
    Map<String, String> names =
        scope.claim(ports.stream().filter(p -> p.takes().isPresent()).map(Port::name).toList());
    int placed = 0;
    for (Port port : ports) {
      Quantity takes = port.takes().orElse(null);
      String output = scope.claim(port.name() + "_y");
      if (takes == null) {
        int y = height(left + outputPins.size(), rows);
        outputPins.put(connectors.size(), new Drawing.Pin(100, y, 1));
        String input = scope.claim(port.name() + "_u");
        connectors.add(new Connector(input, output, null, 1, new Drawing.Pin(-100, y, -1)));
      } else {
        int way = placed < left ? -1 : 1;
        var at = new Drawing.Pin(100 * way, height(placed++ % left, rows), way);
        boolean ours = !(unit.model() instanceof Matrices);
        connectors.add(
            new Connector(
                names.getOrDefault(port.name(), ""),
                output,
                takes,
                ours && takes != takes.force() ? -1 : 1,
                unit.model() instanceof Chain ? onChain(port.name(), ports.size()) : at));
      }
    }
    sums = ShownSums.of(unit, true);
    for (String sum : Variable.names(sums.variables())) {
      sumNames.put(sum, scope.claim(sum.replace("]", "")));
    }
  }

  private static int height(int row, int rows) {
    return 100 - 100 * (2 * row + 1) / rows;
  }

  private static Drawing.Pin onChain(String port, int ports) {
    return port.equals("tail")
        ? new Drawing.Pin(100, 0, 1)
        : port.equals("head") && ports == 3
            ? new Drawing.Pin(-35, -100, 0)
            : new Drawing.Pin(-100, 0, -1);
  }

  /** The index of the port that is named so, or {@code PORT.u} or {@code PORT.y}. */
  int port(String end) {
    String port = end.replaceFirst("\\.[uy]$", "");
    return unit.model().ports().stream().map(Port::name).toList().indexOf(port);
  }

  String state(int index) {
    return unit.model().states().get(index).name();
  }

  double start(int state) {
    return start[state];
  }

  /** Whether the position of a port that takes a force or a torque is {@code Bᵀ q}. */
  boolean hasPositions() {
    return unit.model() instanceof Chain
        || (unit.model() instanceof Matrices matrices && matrices.secondOrder());
  }

  /** The entries of that product: the factor of each q, by its index among the states. */
  Map<Integer, Double> position(int port) {
    Model model = unit.model();
    DMatrixSparseCSC b = model instanceof Matrices matrices ? matrices.b() : model.inputMatrix();
    int shift = model instanceof Chain ? 1 : -b.numRows / 2; // from a rate's row to its q
    Map<Integer, Double> factors = new TreeMap<>();
    for (int k = b.col_idx[port]; k < b.col_idx[port + 1]; k++) {
      factors.put(b.nz_rows[k] + shift, b.nz_values[k]);
    }
    return factors;
  }

  /** Where the flange of such a port starts. */
  double startPosition(int port) {
    return hasPositions()
        ? position(port).entrySet().stream()
            .mapToDouble(factor -> factor.getValue() * start[factor.getKey()])
            .sum()
        : 0;
  }

  /**
   * For a unit with the state {@code stretch}, its parameter {@code stretch0}: the stretch is that,
   * plus the difference of two positions.
   *
   * @param far where what is attached to each port starts
   */
  double stretchAtOrigin(IntToDoubleFunction far) {
    double stretch = start[start.length - 1];
    return unit.model() instanceof Chain
        ? stretch - (start[1] - far.applyAsDouble(2))
        : stretch - (far.applyAsDouble(1) - far.applyAsDouble(0));
  }

  boolean hasStretch() {
    return unit.model().stateIndex("stretch") >= 0;
  }
}
