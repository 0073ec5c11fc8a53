package portsplit.formats.ssp;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import portsplit.fmi.description.XmlElement;

/** What other tools' annotations say of a run. */
final class Annotations {
  /** These hold only solver settings, layout and logging. */
  private static final Set<String> KNOWN =
      Set.of(
          "org.openmodelica",
          "com.opensimulationplatform",
          "com.github.ntnu-ihb.vico",
          "com.3ds.ssp");

  private final Omissions omitted = new Omissions();
  private double step = Double.POSITIVE_INFINITY;
  private double longestStep = Double.POSITIVE_INFINITY;

  /** Reads those of one element. */
  void read(XmlElement owner) {
    for (XmlElement annotation : owner.all("Annotations", "Annotation")) {
      String type = annotation.text("type", "");
      if (KNOWN.contains(type)) {
        annotation.children().forEach(this::setting);
      } else {
        omitted.add("annotations of other tools", type, annotation.place());
      }
    }
    for (String attribute : List.of("information_delay", "explicit_delay")) { // ssp4sim's
      if (owner.optional(attribute) != null) {
        omitted.add("attributes of other tools", attribute, owner.place());
      }
    }
  }

  /** The tools have moved these elements about, so they are taken at any depth. */
  private void setting(XmlElement element) {
    switch (element.name()) {
      case "FixedStepMaster", "FixedStepAlgorithm" ->
          step = least(step, element.number("stepSize", element.number("baseStepSize", 0)));
      case "VariableStepMaster", "VariableStepSolver" ->
          longestStep = least(longestStep, element.number("maximumStepSize", 0));
      case "StepSizeHint" -> longestStep = least(longestStep, element.number("value", 0));
      case "TlmMaster" ->
          throw element.place().error("OMSimulator's TLM systems are not supported");
      default -> element.children().forEach(this::setting);
    }
  }

  private static double least(double known, double given) {
    return given > 0 ? Math.min(known, given) : known;
  }

  /** The smallest fixed step that a master is to take. */
  OptionalDouble step() {
    return Double.isFinite(step) ? OptionalDouble.of(step) : OptionalDouble.empty();
  }

  /** The tightest bound on a step that is not fixed; infinite if there is none. */
  double longestStep() {
    return longestStep;
  }

  void report(Consumer<String> remarks) {
    omitted.report(remarks);
  }
}
