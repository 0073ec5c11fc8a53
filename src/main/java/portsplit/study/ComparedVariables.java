package portsplit.study;

import java.util.ArrayList;
import java.util.List;
import portsplit.fmi.Fmu;
import portsplit.fmi.ModelDescription;
import portsplit.fmi.ScalarVariable;
import portsplit.master.Unit;
import portsplit.model.InputException;
import portsplit.model.Network;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;

/** The variables whose final values a step study compares: states, or an FMU's real outputs. */
final class ComparedVariables {
  private ComparedVariables() {}

  /** As {@code unit.variable}. */
  static List<String> of(Network network) {
    List<String> names = new ArrayList<>();
    for (UnitSpec unit : network.units()) {
      of(unit).forEach(name -> names.add(unit.name() + "." + name));
    }
    if (names.isEmpty()) {
      throw new InputException("nothing to compare: no unit has a state or a real output");
    }
    return names;
  }

  private static List<String> of(UnitSpec unit) {
    if (unit instanceof UnitSpec.OfModel ours) {
      return Variable.names(ours.model().states());
    }
    var theirs = (UnitSpec.OfFmu) unit;
    try (Fmu fmu = Fmu.unpack(theirs.file(), theirs.origin()).configure(theirs.values())) {
      List<String> outputs =
          fmu.description().scalars().stream()
              .filter(scalar -> scalar.output() && scalar.type() == ScalarVariable.Type.REAL)
              .map(ScalarVariable::name)
              .toList();
      return fmu.description().contract().map(ports -> states(outputs, ports)).orElse(outputs);
    }
  }

  /** Without the ledger and the ports, an FMU of ours gives the same error as its model. */
  private static List<String> states(
      List<String> outputs, List<ModelDescription.ContractPort> ports) {
    List<String> states =
        outputs.stream()
            .filter(name -> !Variable.names(Unit.LEDGER).contains(name))
            .filter(name -> ports.stream().noneMatch(port -> name.startsWith(port.name() + ".")))
            .toList();
    return states.isEmpty() ? ports.stream().map(port -> port.name() + ".y").toList() : states;
  }
}
