package portsplit.formats.osp;

import java.math.BigInteger;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Names;
import portsplit.model.Numbers;

/**
 * The times of a run. The stop is the start if the file gives none.
 *
 * @param periods by unit, the steps that are longer than the run's
 */
record Experiment(double start, double stop, double step, Map<String, Double> periods) {
  /** libcosim's, for a file that gives none. */
  private static final double DEFAULT_STEP = 0.1;

  static Experiment read(
      XmlElement root, Collection<Simulator> simulators, Consumer<String> remarks) {
    double start = single(root, "StartTime").map(Schema::number).orElse(0.0);
    Optional<XmlElement> end = single(root, "EndTime");
    double stop = end.map(Schema::number).orElse(start);
    if (end.isPresent() && stop <= start) {
      throw end.get().place().error("EndTime must be after the start, " + Numbers.text(start));
    }
    double base = single(root, "BaseStepSize").map(Experiment::step).orElse(DEFAULT_STEP);
    XmlElement algorithm = single(root, "Algorithm").orElse(null);
    if (algorithm == null || algorithm.content().matches("(?i)(fixedStep)?")) {
      return stepped(start, stop, base, simulators);
    } else if (!algorithm.content().equalsIgnoreCase("ecco")) {
      throw algorithm
          .place()
          .error(Names.unknown("algorithm", algorithm.content(), List.of("fixedStep", "ecco")));
    }
    remarks.accept(
        algorithm
            .place()
            .says(
                "ecco and its settings are not used, but for its first step; --tolerance adapts the"
                    + " step"));
    double first = root.first("EccoConfiguration", "StepSize").map(Experiment::step).orElse(base);
    return new Experiment(start, stop, first, Map.of());
  }

  private static Optional<XmlElement> single(XmlElement root, String name) {
    if (root.all(name).size() > 1) {
      throw root.all(name).get(1).place().error("there is more than one <" + name + ">");
    }
    return root.first(name);
  }

  private static double step(XmlElement element) {
    double step = Schema.number(element);
    return element.place().blame(() -> Numbers.positive(element.name(), step));
  }

  /** libcosim steps each simulator by a whole number of base steps. The run's divides them all. */
  private static Experiment stepped(
      double start, double stop, double base, Collection<Simulator> simulators) {
    Map<String, Long> multiples = new LinkedHashMap<>();
    for (Simulator simulator : simulators) {
      double given = simulator.xml.number("stepSize", 0);
      simulator.xml.place().blame(() -> Numbers.nonNegative("stepSize", given));
      multiples.put(simulator.unit, Math.max(1, (long) (given / base + 1e-9)));
    }
    long common =
        multiples.values().stream()
            .map(BigInteger::valueOf)
            .reduce(BigInteger.ZERO, BigInteger::gcd)
            .longValue();
    multiples.values().removeIf(multiple -> multiple == common);
    Map<String, Double> periods = new LinkedHashMap<>();
    multiples.forEach((unit, multiple) -> periods.put(unit, multiple * base));
    return new Experiment(start, stop, common * base, periods);
  }
}
