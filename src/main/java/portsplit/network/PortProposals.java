package portsplit.network;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.PhysicalUnit;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.Hosting;
import portsplit.fmi.host.Hosts;
import portsplit.master.Plan;
import portsplit.model.UnitSpec;
import portsplit.units.Importer;

/** Proposes ports for an FMU that has none, from the physical units of its inputs and outputs. */
public final class PortProposals {
  private static final PhysicalUnit WATT = PhysicalUnit.named("W");

  /** Of an FMU with more inputs or outputs, only the first are paired. */
  private static final int MOST = 200;

  private record Pair(ScalarVariable input, ScalarVariable output) {}

  private PortProposals() {}

  /** Lines of TOML for the unit's table; none if it has ports, or no two variables make a power. */
  public static List<String> of(UnitSpec.OfFmu unit, Plan plan, Hosting hosting) {
    ModelDescription model = Importer.describe(unit);
    if (!unit.ports().isEmpty() || model.contract().isPresent()) {
      return List.of();
    }
    List<ScalarVariable> known =
        model.scalars().stream().filter(v -> v.continuous() && v.physicalUnit().known()).toList();
    List<ScalarVariable> outputs =
        known.stream().filter(ScalarVariable::output).limit(MOST).toList();
    List<Pair> pairs = new ArrayList<>();
    for (ScalarVariable input : known.stream().filter(ScalarVariable::input).limit(MOST).toList()) {
      outputs.stream()
          .filter(
              output -> !input.physicalUnit().times(output.physicalUnit(), 1).conflictsWith(WATT))
          .forEach(output -> pairs.add(new Pair(input, output)));
    }
    pairs.sort(Comparator.comparingInt(pair -> -likeness(pair.input, pair.output)));

    Set<String> used = new HashSet<>();
    List<UnitSpec.DeclaredPort> ports = new ArrayList<>();
    for (Pair pair : pairs) {
      if (!used.contains(pair.input.name()) && used.add(pair.output.name())) {
        used.add(pair.input.name());
        ports.add(
            new UnitSpec.DeclaredPort(
                "port" + (ports.size() + 1),
                pair.input.name(),
                pair.output.name(),
                integral(pair.output, outputs),
                1,
                null,
                unit.place()));
      }
    }
    Map<String, Double> signs = Map.of();
    if (!ports.isEmpty() && model.coSimulation().isPresent()) {
      try (var hosts = new Hosts(hosting, warning -> {})) {
        signs = PortOrientation.signs(unit.withPorts(ports), plan, hosts);
      }
    }
    List<String> lines = new ArrayList<>();
    for (UnitSpec.DeclaredPort port : ports) {
      lines.add(line(port, signs.get(unit.name() + "." + port.name())));
    }
    return lines;
  }

  /** The output most like this one in name, of those that could be its integral. */
  private static @Nullable String integral(ScalarVariable output, List<ScalarVariable> outputs) {
    PhysicalUnit wanted = output.physicalUnit().times(PhysicalUnit.named("s"), 1);
    return outputs.stream()
        .filter(other -> !other.physicalUnit().conflictsWith(wanted))
        .max(Comparator.comparingInt(other -> likeness(output, other)))
        .map(ScalarVariable::name)
        .orElse(null);
  }

  /** How many characters two names share at their starts and ends. */
  private static int likeness(ScalarVariable first, ScalarVariable second) {
    String a = first.name();
    String b = second.name();
    int most = Math.min(a.length(), b.length());
    int start = 0;
    while (start < most && a.charAt(start) == b.charAt(start)) {
      start++;
    }
    int end = 0;
    while (start + end < most && a.charAt(a.length() - 1 - end) == b.charAt(b.length() - 1 - end)) {
      end++;
    }
    return start + end;
  }

  private static String line(UnitSpec.DeclaredPort port, @Nullable Double sign) {
    String integral = port.integral();
    return "ports.%s = { input = %s, output = %s%s%s } # %s"
        .formatted(
            port.name(),
            quoted(port.input()),
            quoted(port.output()),
            integral == null ? "" : ", integral = " + quoted(integral),
            sign != null && sign < 0 ? ", sign = -1" : "",
            sign == null
                ? "a trial could not tell the sign; add sign = -1 if input times output flows out"
                : "in a trial, raising the input %s the output"
                    .formatted(sign < 0 ? "lowered" : "raised"));
  }

  private static String quoted(String name) {
    return '"' + name.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
