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

/** The times of a run. The stop is the start if the file gives none. */
record Experiment(double start, double stop, double step) {
  /** libcosim's, for a file that gives none. */
  private static final double DEFAULT_STEP = 0.1;

  private static final int LISTED = 8;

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
      return new Experiment(start, stop, commonStep(root, base, simulators, remarks));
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
    return new Experiment(start, stop, first);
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

  /** libcosim steps each simulator by a whole number of base steps. This step divides them all. */
  private static double commonStep(
      XmlElement root, double base, Collection<Simulator> simulators, Consumer<String> remarks) {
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
    if (!multiples.isEmpty()) {
      remarks.accept(
          root.place()
              .says(
                  "all simulators take the same step, so the longer stepSize of %s is not used"
                      .formatted(Names.some(multiples.keySet(), LISTED))));
    }
    return common * base;
  }
}
