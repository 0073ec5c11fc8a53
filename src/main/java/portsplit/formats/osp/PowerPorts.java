package portsplit.formats.osp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.PhysicalUnit;
import portsplit.fmi.description.ScalarVariable;
import portsplit.formats.ssp.SystemTables;
import portsplit.formats.toml.TomlValue;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Place;

/**
 * Turns bonds into couplings of declared ports. A coupling negates one of its two signals, and the
 * sign -1 on that port undoes it, so each input still gets the other end's output as it is.
 */
final class PowerPorts {
  final List<Network.Coupling> couplings = new ArrayList<>();

  private final SystemTables tables;
  private final Map<String, ModelDescription> models = new HashMap<>();
  private final Consumer<String> remarks;

  PowerPorts(Map<String, Simulator> simulators, SystemTables tables, Consumer<String> remarks) {
    simulators.values().forEach(simulator -> models.put(simulator.unit, simulator.model));
    this.tables = tables;
    this.remarks = remarks;
  }

  /** Returns false, with a remark, if the bond has to stay two plain signals. */
  boolean couple(Connections.Bond bond) {
    Place place = bond.effort().place();
    if (bond.effort().from() instanceof End.Variable aOut
        && bond.effort().to() instanceof End.Variable bIn
        && bond.flow().from() instanceof End.Variable bOut
        && bond.flow().to() instanceof End.Variable aIn
        && isPort(aIn, aOut)
        && isPort(bIn, bOut)
        && !aIn.unit().equals(bIn.unit())) {
      // Going through SI units leaves the numbers as they are only if both ends have the same.
      boolean convert = same(aOut, bIn) && same(bOut, aIn);
      String a = declare(bond, aIn, aOut, -1, convert);
      String b = declare(bond, bIn, bOut, 1, convert);
      return couplings.add(new Network.Coupling(a, b, 1, false, place));
    }
    remarks.accept(
        place.says(
            "%s and %s stay plain signals, whose power is not measured: a bond needs a Real input and output in each of two FMUs without the port contract"
                .formatted(bond.effort().from().name(), bond.flow().from().name())));
    return false;
  }

  private boolean isPort(End.Variable input, End.Variable output) {
    return input.unit().equals(output.unit())
        && input.scalar().input()
        && output.scalar().output()
        && input.scalar().type() == ScalarVariable.Type.REAL
        && output.scalar().type() == ScalarVariable.Type.REAL
        && model(input).contract().isEmpty();
  }

  private ModelDescription model(End.Variable variable) {
    return Objects.requireNonNull(models.get(variable.unit()));
  }

  private static boolean same(End.Variable a, End.Variable b) {
    PhysicalUnit first = a.scalar().physicalUnit();
    PhysicalUnit second = b.scalar().physicalUnit();
    return first.factor() == second.factor() && first.offset() == 0 && second.offset() == 0;
  }

  private String declare(
      Connections.Bond bond,
      End.Variable input,
      End.Variable output,
      double sign,
      boolean convert) {
    TomlValue ports = tables.unit(input.unit()).section("ports");
    String whole = Names.identifier(bond.names().getOrDefault(input.unit(), "port"));
    String stem = whole.substring(0, Math.min(56, whole.length()));
    String name = stem;
    for (int n = 2; ports.entries().containsKey(name) || names(model(input), name); n++) {
      name = stem + "_" + n;
    }
    Map<String, Object> entries =
        new HashMap<>(
            Map.of("input", input.scalar().name(), "output", output.scalar().name(), "sign", sign));
    if (!convert) {
      entries.put("convert", false);
    }
    ports.put(SystemTables.table(name, entries, bond.effort().place()));
    return input.unit() + "." + name;
  }

  /** Whether a port of this name would hide a variable. */
  private static boolean names(ModelDescription model, String port) {
    return List.of("", ".u", ".y").stream().anyMatch(end -> model.find(port + end).isPresent());
  }
}
