package portsplit.model;

import java.util.Arrays;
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
}
