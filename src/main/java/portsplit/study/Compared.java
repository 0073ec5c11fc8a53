package portsplit.study;

import java.util.ArrayList;
import java.util.List;
import portsplit.fmi.Fmu;
import portsplit.fmi.ModelDescription;
import portsplit.fmi.Scalar;
import portsplit.master.Unit;
import portsplit.model.InputException;
import portsplit.model.Network;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;

/** The variables whose final values a step study compares. */
final class Compared {
  private Compared() {}

  /** Each unit's states, or an FMU's real outputs, as {@code unit.variable}. */
  static List<String> names(Network network) {
    List<String> names = new ArrayList<>();
    for (UnitSpec unit : network.units()) {
      List<String> own =
          unit instanceof UnitSpec.OfModel ours
              ? Variable.names(ours.model().states())
              : outputs((UnitSpec.OfFmu) unit);
      own.forEach(name -> names.add(unit.name() + "." + name));
    }
    if (names.isEmpty()) {
      throw new InputException("nothing to compare: no unit has a state or a real output");
    }
    return names;
  }

  private static List<String> outputs(UnitSpec.OfFmu unit) {
    try (Fmu fmu = Fmu.unpack(unit.file())) {
      List<String> outputs =
          fmu.description().scalars().stream()
              .filter(scalar -> scalar.output() && scalar.type() == Scalar.Type.REAL)
              .map(Scalar::name)
              .toList();
      List<ModelDescription.ContractPort> ports = fmu.description().contract().orElse(null);
      if (ports == null) {
        return outputs;
      }
      // Without the ledger and the ports, an FMU of ours gives the same error as its model.
      List<String> states =
          outputs.stream()
              .filter(name -> !Variable.names(Unit.LEDGER).contains(name))
              .filter(name -> ports.stream().noneMatch(port -> name.startsWith(port.name() + ".")))
              .toList();
      return states.isEmpty() ? ports.stream().map(port -> port.name() + ".y").toList() : states;
    }
  }
}
