package portsplit.formats.osp;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import portsplit.formats.ssp.SystemTables;

/**
 * Writes wires as connections. All functions are linear, so they leave only factors and offsets.
 */
final class Signals {
  private static final int MOST_DEPTH = 100;

  /** {@code Σ factor · variable + offset}. */
  private record Sum(Map<String, Double> factors, double offset) {}

  private final Map<String, Wire> wires;
  private final Map<End, Sum> known = new HashMap<>();

  Signals(Map<String, Wire> wires) {
    this.wires = wires;
  }

  /** Whether a value of this function reaches a variable, of those written so far. */
  boolean uses(String function) {
    return known.keySet().stream()
        .anyMatch(end -> ((End.Signal) end).function().xml().text("name").equals(function));
  }

  void write(Wire wire, SystemTables tables) {
    Sum sum = value(wire, 0);
    double offset = sum.offset;
    for (Map.Entry<String, Double> term : sum.factors.entrySet()) {
      tables.connect(term.getKey(), wire.to().name(), term.getValue(), offset, wire.place());
      offset = 0;
    }
  }

  private Sum value(Wire wire, int depth) {
    if (!(wire.from() instanceof End.Signal out)) {
      return new Sum(Map.of(wire.from().name(), 1.0), 0);
    } else if (depth == MOST_DEPTH) {
      throw wire.place()
          .error(
              "the functions before %s run in a circle, or are more than %s in a row"
                  .formatted(out.name(), MOST_DEPTH));
    }
    Sum sum = known.get(out);
    if (sum == null) {
      sum = output(out, depth);
      known.put(out, sum);
    }
    return sum;
  }

  private Sum output(End.Signal out, int depth) {
    Function function = out.function();
    Map<String, Double> factors = new LinkedHashMap<>();
    double offset = function.offset();
    for (int i = 0; i < function.inputs(); i++) {
      String input = new End.Signal(function, i, out.element()).name();
      Wire feed = wires.get(input);
      if (feed == null) {
        throw function.xml().place().error("nothing is connected to " + input);
      }
      Sum part = value(feed, depth + 1);
      part.factors.forEach((from, f) -> factors.merge(from, function.factor() * f, Double::sum));
      offset += function.factor() * part.offset;
    }
    return new Sum(factors, offset);
  }
}
