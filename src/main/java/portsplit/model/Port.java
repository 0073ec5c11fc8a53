package portsplit.model;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** A power port: its input times its output is the power that flows in. */
@Internal
public record Port(String name, String inputUnit, String outputUnit) {
  /** Empty if the port has no physical units. */
  public Optional<Quantity> takes() {
    return Arrays.stream(Quantity.values())
        .filter(quantity -> quantity.port(name).equals(this))
        .findFirst();
  }

  public Variable input() {
    return new Variable(name + ".u", inputUnit);
  }

  public Variable output() {
    return new Variable(name + ".y", outputUnit);
  }

  /** Among these ports, the rows of a list such as {@code face[1]}; or else the name itself. */
  public static List<String> rows(Collection<String> ports, String name) {
    List<String> rows =
        ports.contains(name)
            ? List.of()
            : ports.stream().filter(port -> port.startsWith(name + "[")).toList();
    return rows.isEmpty() ? List.of(name) : rows;
  }
}
