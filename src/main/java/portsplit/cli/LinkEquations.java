package portsplit.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.joint.JointUnit;
import portsplit.master.unit.UnitDescription;
import portsplit.model.JointLaw;
import portsplit.model.Names;
import portsplit.model.Numbers;

/** The wiring as equations in the units' own variables, so that a user can check its signs. */
final class LinkEquations {
  private LinkEquations() {}

  static List<String> of(Wiring wiring) {
    List<String> lines = new ArrayList<>();
    for (WiredUnit wired : wiring.units) {
      for (int i = 0; i < wired.description.inputs().size(); i++) {
        int input = i;
        if (Arrays.stream(wired.terms).noneMatch(term -> term.input == input)) {
          continue;
        }
        String sum = sum(wired, input);
        if (wired.unit instanceof JointUnit joint) {
          JointLaw law = joint.spec.law();
          String stretch = joint.spec.name() + "." + joint.spec.variable("stretch", input);
          if (law == null) {
            lines.add(sum + " = 0, held by " + wired.outputName(input));
          } else {
            String speed = "der(" + stretch + ")";
            lines.add(speed + " = " + sum);
            lines.add(wired.outputName(input) + " = " + law.formula(stretch, speed, false));
          }
        } else {
          lines.add(wired.inputName(input) + " = " + sum);
        }
      }
    }
    return lines;
  }

  /** The master has a port in SI units, and with the sign of its power; the variables need not. */
  private static String sum(WiredUnit wired, int input) {
    UnitDescription.Input own = wired.input(input);
    var text = new StringBuilder();
    for (Wiring.Term term : wired.terms) {
      if (term.input == input) {
        UnitDescription.Output output = term.source.output(term.output);
        add(
            text,
            term.gain * output.scale() * own.sign() / own.scale(),
            Names.within(term.source.description.name(), output.alias()));
      }
    }
    for (Wiring.Drive drive : wired.drives) {
      if (drive.input == input) {
        add(text, drive.factor * own.sign() / own.scale(), "(" + drive.signal + ")");
      }
    }
    return text.toString();
  }

  private static void add(StringBuilder text, double factor, String name) {
    String size = Numbers.text(Math.abs(factor), 12);
    text.append(text.isEmpty() ? (factor < 0 ? "-" : "") : factor < 0 ? " - " : " + ");
    text.append(size.equals("1") ? name : size + "*" + name);
  }
}
