package portsplit.units;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.PhysicalUnit;
import portsplit.fmi.description.ScalarVariable;
import portsplit.model.Port;
import portsplit.model.PortPosition;

/** Finds the positions at an FMU's ports, among the variables that can be recorded. */
final class FmuPositions {
  private FmuPositions() {}

  /** A declared port has its integral, if that is a length or an angle, or no units are stated. */
  static List<PortPosition> of(CoupledVariables coupled, List<ScalarVariable> recordable) {
    List<PortPosition> positions = new ArrayList<>();
    coupled.integrals.forEach(
        (port, integral) -> {
          PhysicalUnit own = integral.physicalUnit();
          PhysicalUnit rate = coupled.outputs.get(port).physicalUnit();
          PhysicalUnit unit = own.known() ? own : rate.times(PhysicalUnit.named("s"), 1);
          if (unit.known()
              ? Stream.of("m", "rad")
                  .anyMatch(name -> !unit.conflictsWith(PhysicalUnit.named(name)))
              : own.name().isEmpty() && rate.name().isEmpty()) {
            positions.add(
                PortPosition.of(
                    new Port(coupled.ports.get(port), "", rate.name()),
                    integral.unit(),
                    Map.of(integral.name(), 1.0)));
          }
        });
    return positions.isEmpty()
        ? ofContract(coupled.model, recordable)
        : shown(positions, recordable);
  }

  /** Those that the port contract declares; none if the FMU does not meet it. */
  static List<PortPosition> ofContract(ModelDescription model, List<ScalarVariable> recordable) {
    List<PortPosition> positions = new ArrayList<>();
    for (ModelDescription.ContractPort port : model.contract().orElse(List.of())) {
      Map<String, Double> terms = port.position().isEmpty() ? kicked(port) : port.position();
      if (!terms.isEmpty()) {
        positions.add(
            PortPosition.of(
                new Port(port.name(), "", unit(model, port.name() + ".y")),
                unit(model, terms.keySet().iterator().next()),
                terms));
      }
    }
    return shown(positions, recordable);
  }

  /** Earlier exports declare no position, but a chain's or a spring's follows from its kicks. */
  private static Map<String, Double> kicked(ModelDescription.ContractPort port) {
    Map<String, Double> terms = new LinkedHashMap<>();
    for (Map.Entry<String, Double> kick : port.kicks().entrySet()) {
      String state = kick.getKey().replaceFirst("(^|\\.)p(\\[[0-9]+])$", "$1q$2");
      if (state.equals(kick.getKey()) && !PortPosition.isStretch(state)) {
        return Map.of();
      }
      terms.put(state, kick.getValue());
    }
    return terms;
  }

  private static String unit(ModelDescription model, String variable) {
    return model.find(variable).map(ScalarVariable::unit).orElse("");
  }

  private static List<PortPosition> shown(
      List<PortPosition> positions, List<ScalarVariable> recordable) {
    if (positions.isEmpty()) {
      return positions;
    }
    Set<String> names = recordable.stream().map(ScalarVariable::name).collect(Collectors.toSet());
    return positions.stream().filter(at -> names.containsAll(at.terms().keySet())).toList();
  }
}
