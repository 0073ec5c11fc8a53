package portsplit.export.modelica;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import portsplit.model.Quantity;
import portsplit.model.Signal;

/** Drives ports of the example with sums of outputs and signals, through the library's sources. */
final class Drives {
  private static final String BLOCKS = "Modelica.Blocks.Sources.";

  /** One term of an input. A signal block's output has a pin. */
  private record Term(double factor, String symbol, Drawing.@Nullable Pin pin) {}

  /** The ideal source of a quantity, with its input and the connector that leads to the port. */
  private record Source(String model, String modifiers, String input, String connector) {
    static Source of(Quantity quantity) {
      return switch (quantity) {
        case FORCE -> new Source("Force", "", "f", "flange");
        case VELOCITY -> new Source("Speed", "(exact = true)", "v_ref", "flange");
        case TORQUE -> new Source("Torque", "", "tau", "flange");
        case ANGULAR_VELOCITY -> new Source("Speed", "(exact = true)", "w_ref", "flange");
        case VOLTAGE -> new Source("SignalVoltage", "", "v", "p");
        case CURRENT -> new Source("SignalCurrent", "", "i", "n");
      };
    }
  }

  /** The tables' files, by their paths in the package. */
  final Map<String, String> tables = new LinkedHashMap<>();

  private final Map<End, List<Term>> terms = new LinkedHashMap<>();
  private final Diagram diagram;
  private final String packageName;
  private final double start;

  Drives(Diagram diagram, String packageName, double start) {
    this.diagram = diagram;
    this.packageName = packageName;
    this.start = start;
  }

  /** Adds a term to a port's u. An empty symbol stands for 1. */
  void add(End to, double factor, String symbol) {
    termsOf(to).add(new Term(factor, symbol, null));
  }

  void add(End to, Signal signal) {
    if (signal instanceof Signal.Constant constant) {
      add(to, constant.value(), "");
      return;
    }
    int x = diagram.x(to.component()) - 105;
    int y = diagram.nextRow(to.component());
    String name = to.part("signal");
    String place = Drawing.placement(x, y, 10, 10);
    String output =
        signal instanceof Signal.Table table
            ? diagram.add(BLOCKS + "CombiTimeTable", name, modifiers(table), place) + ".y[1]"
            : diagram.add(BLOCKS + "Sine", name, modifiers((Signal.Sine) signal), place) + ".y";
    termsOf(to).add(new Term(1, output, new Drawing.Pin(x + 11, y, 1)));
  }

  private List<Term> termsOf(End end) {
    return terms.computeIfAbsent(end, unused -> new ArrayList<>());
  }

  /** The block gives 0 before its startTime, and counts its angle from there. */
  private String modifiers(Signal.Sine sine) {
    String early =
        ", startTime = %s, phase = %s"
            .formatted(
                Literals.number(start), Literals.number(2 * Math.PI * sine.frequency() * start));
    return "(amplitude = %s, f = %s%s)"
        .formatted(
            Literals.number(sine.amplitude()),
            Literals.number(sine.frequency()),
            start < 0 ? early : "");
  }

  private String modifiers(Signal.Table table) {
    double[] times = table.times();
    double[] values = table.values();
    var text = new StringBuilder("#1\ndouble input(" + times.length + ", 2)\n");
    for (int i = 0; i < times.length; i++) {
      text.append(Literals.number(times[i])).append(' ');
      text.append(Literals.number(values[i])).append('\n');
    }
    String path = "Resources/Data/input" + (tables.size() + 1) + ".txt";
    tables.put(path, text.toString());
    return """
    (
        tableOnFile = true, tableName = "input", columns = {2}, verboseRead = false,
        fileName = %s,
        startTime = -Modelica.Constants.inf, shiftTime = 0,
        extrapolation = Modelica.Blocks.Types.Extrapolation.HoldLastPoint)\
    """
        .formatted(Literals.resource(packageName, path));
  }

  /** Draws the sum and the source of each port that has terms. */
  void draw() {
    terms.forEach((end, parts) -> draw(end, sum(end, parts)));
  }

  /** A signal that is all of a port's input needs no block of its own for the sum. */
  private Term sum(End end, List<Term> parts) {
    int sign = end.connector().sign();
    if (parts.size() == 1 && parts.get(0).pin != null && sign == 1) {
      return parts.get(0);
    }
    var sum = new Literals.Sum();
    parts.forEach(term -> sum.add(sign * term.factor, term.symbol));
    int x = diagram.x(end.component()) - 105;
    int y = diagram.nextRow(end.component());
    String block =
        diagram.add(
            BLOCKS + "RealExpression",
            end.part("sum"),
            "(y = " + sum + ")",
            Drawing.placement(x, y, 20, 10));
    return new Term(1, block + ".y", new Drawing.Pin(x + 22, y, 1));
  }

  private void draw(End end, Term signal) {
    Drawing.Pin from = Objects.requireNonNull(signal.pin);
    int x = diagram.x(end.component()) - 55;
    int y = from.y();
    Quantity takes = end.connector().takes();
    if (takes == null) {
      diagram.connect(
          signal.symbol,
          end.name(),
          Drawing.route(from, diagram.pin(end), y, Domain.SIGNAL_COLOUR));
      return;
    }
    Domain domain = Domain.of(takes);
    Source kind = Source.of(takes);
    boolean positive = kind.connector.equals("p");
    String source =
        diagram.add(
            domain.library + ".Sources." + kind.model,
            end.part("drive"),
            kind.modifiers,
            domain.mechanical()
                ? Drawing.placement(x, y, 10, 10)
                : Drawing.upright(x, y, positive));
    diagram.connect(
        signal.symbol,
        source + "." + kind.input,
        Drawing.route(from, new Drawing.Pin(x - 12, y, -1), y, Domain.SIGNAL_COLOUR));
    var out = domain.mechanical() ? new Drawing.Pin(x + 10, y, 1) : new Drawing.Pin(x, y + 10, 0);
    diagram.connect(
        source + "." + kind.connector,
        end.name(),
        Drawing.route(out, diagram.pin(end), domain.mechanical() ? y : y + 14, domain.colour));
    if (!domain.mechanical()) {
      String ground =
          diagram.add(
              domain.library + ".Basic.Ground",
              end.part("ground"),
              "",
              Drawing.placement(x, y - 24, 10, 10));
      diagram.connect(
          source + (positive ? ".n" : ".p"),
          ground + ".p",
          Drawing.route(
              new Drawing.Pin(x, y - 10, 0), new Drawing.Pin(x, y - 14, 0), y - 14, domain.colour));
    }
  }
}
