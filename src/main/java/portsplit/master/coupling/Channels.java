package portsplit.master.coupling;

import java.util.ArrayList;
import java.util.List;
import portsplit.master.coupling.Wiring.End;
import portsplit.master.unit.UnitDescription;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Variable;

/** Finds the input or output that the end of a plain signal names. */
final class Channels {
  private Channels() {}

  /** An input or output by its name, its alias, or the name of its port. */
  static End find(WiredUnit wired, String end, boolean input) {
    String name = Network.restOf(end);
    UnitDescription unit = wired.description;
    List<String> valid = new ArrayList<>(unit.ports());
    for (int i = 0; i < (input ? unit.inputs() : unit.outputs()).size(); i++) {
      Variable variable =
          input ? unit.inputs().get(i).variable() : unit.outputs().get(i).variable();
      if (name.equals(input ? unit.inputs().get(i).alias() : unit.outputs().get(i).alias())) {
        return signal(wired, i, input, input ? unit.inputs().get(i).sign() : 1);
      }
      if (variable.name().equals(name)) {
        return signal(wired, i, input, 1);
      }
      valid.add(variable.name());
    }
    if (unit.ports().contains(name)) {
      return signal(wired, unit.ports().indexOf(name), input, 1);
    }
    throw unknown(input ? "port or input" : "port or output", end, valid);
  }

  /** A plain signal is in the physical unit of its variable. */
  private static End signal(WiredUnit wired, int index, boolean input, double sign) {
    UnitDescription unit = wired.description;
    return new End(
        wired,
        index,
        input ? sign * unit.inputs().get(index).scale() : 1 / unit.outputs().get(index).scale());
  }

  static InputException unknown(String kind, String end, List<String> valid) {
    return new InputException(
        Names.unknown(kind, Network.restOf(end), valid) + " (in '" + end + "')");
  }
}
