package portsplit.study;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.master.unit.Unit;
import portsplit.model.InputException;
import portsplit.model.Method;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;
import portsplit.units.Importer;
import portsplit.units.UnitConnections;

/** The variables whose final values a step study compares: states, or an FMU's real outputs. */
final class ComparedVariables {
  private final List<String> timely = new ArrayList<>();

  /**
   * In Co-Simulation, an output with feedthrough has the input of the last stage's middle, so it is
   * first order.
   */
  private final List<String> lagging = new ArrayList<>();

  ComparedVariables(Network network) {
    Function<String, UnitConnections> ends = UnitConnections.of(network);
    for (UnitSpec unit : network.units()) {
      if (unit instanceof UnitSpec.OfModel ours) {
        add(unit, Variable.names(ours.model().states()));
      } else if (unit instanceof UnitSpec.OfFmu theirs) {
        addOutputs(theirs, Importer.describe(theirs), ends.apply(unit.name()));
      }
    }
    if (names().isEmpty()) {
      throw new InputException("nothing to compare: no unit has a state or a real output");
    }
  }

  /** As {@code unit.variable}. */
  List<String> names() {
    return timely.isEmpty() ? lagging : timely;
  }

  List<String> notes() {
    String cause =
        "In Co-Simulation, outputs that may have feedthrough lag half a step, and so are first"
            + " order";
    if (lagging.isEmpty()) {
      return List.of();
    }
    return List.of(
        timely.isEmpty()
            ? cause + "; here there are no others."
            : cause + "; left out are " + Names.some(lagging, 6) + ".");
  }

  private void add(UnitSpec unit, List<String> variables) {
    variables.forEach(name -> timely.add(unit.name() + "." + name));
  }

  private void addOutputs(UnitSpec.OfFmu unit, ModelDescription description, UnitConnections ends) {
    List<ScalarVariable> outputs =
        description.scalars().stream()
            .filter(scalar -> scalar.output() && scalar.type() == ScalarVariable.Type.REAL)
            .toList();
    List<ModelDescription.ContractPort> ports = description.contract().orElse(null);
    if (ports != null) {
      // Without the ledger and the ports, an FMU of ours gives the same error as its model.
      List<String> states =
          outputs.stream()
              .map(ScalarVariable::name)
              .filter(name -> !Variable.names(Unit.LEDGER).contains(name))
              .filter(name -> ports.stream().noneMatch(port -> name.startsWith(port.name() + ".")))
              .toList();
      add(
          unit,
          states.isEmpty() ? ports.stream().map(port -> port.name() + ".y").toList() : states);
      return;
    }
    boolean exchange =
        unit.method() == Method.MODEL_EXCHANGE || description.coSimulation().isEmpty();
    boolean fed = !exchange && (ends.linked() || !ends.inputs().isEmpty());
    for (ScalarVariable output : outputs) {
      boolean integral =
          unit.ports().stream().anyMatch(port -> output.name().equals(port.integral()));
      boolean lags = fed && !integral && description.feedthrough(output);
      (lags ? lagging : timely).add(unit.name() + "." + output.name());
    }
  }
}
