package portsplit.export.modelica;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The text of a component's model, section by section. Each call adds one element or equation. */
final class Sections {
  static final String SI = "Modelica.Units.SI.";

  private static final Map<String, String> TYPES =
      Map.of(
          "kg", "Mass",
          "N/m", "TranslationalSpringConstant",
          "N.s/m", "TranslationalDampingConstant",
          "m/s", "Velocity",
          "N", "Force",
          "rad/s", "AngularVelocity",
          "N.m", "Torque",
          "A", "Current",
          "V", "Voltage");

  private final StringBuilder shown = new StringBuilder();
  private final StringBuilder hidden = new StringBuilder();
  private final StringBuilder initial = new StringBuilder();
  private final StringBuilder equations = new StringBuilder();
  private final List<Double> gains = new ArrayList<>();

  /** The library's type for a unit as FMI spells it. */
  static String type(String unit) {
    return TYPES.containsKey(unit) ? SI + TYPES.get(unit) : "Real";
  }

  void show(String declaration, String meaning) {
    add(
        shown,
        declaration + (declaration.length() > 70 ? "\n    " : " ") + Literals.string(meaning));
  }

  void showStart(String declaration, String meaning) {
    add(
        shown,
        "parameter %s\n    %s annotation(Dialog(group = \"Initialization\"))"
            .formatted(declaration, Literals.string(meaning + " at the start")));
  }

  void showConnector(String declaration, String meaning, String placement) {
    add(shown, declaration + " " + Literals.string(meaning) + "\n    " + placement);
  }

  void hide(String declaration) {
    add(hidden, declaration);
  }

  void initially(String equation) {
    add(initial, equation);
  }

  void equate(String equation) {
    add(equations, equation);
  }

  private static void add(StringBuilder section, String text) {
    section.append("  ").append(text).append(";\n");
  }

  /**
   * The gain becomes a parameter, since omc 1.25 miscomputes some sums of literals times states.
   */
  void addTerm(Literals.Sum sum, double gain, String variable) {
    if (Math.abs(gain) == 1 || gain == 0) {
      sum.add(gain, variable);
    } else {
      gains.add(gain);
      sum.add(1, "gain[" + gains.size() + "]*" + variable);
    }
  }

  String model(String name, String summary, String icon) {
    if (!gains.isEmpty()) {
      hide(
          "parameter Real gain[%s] = %s\n    \"Entries of the port matrices\" annotation(Evaluate = false)"
              .formatted(gains.size(), Literals.vector(gains)));
    }
    return """
    model %1$s "%2$s"
    %3$sprotected
    %4$sinitial equation
    %5$sequation
    %6$s  annotation(%7$s);
    end %1$s;
    """
        .formatted(name, summary, shown, hidden, initial, equations, icon);
  }
}
