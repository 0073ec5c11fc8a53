package portsplit.model;

/** A power port: its input times its output is the power that flows in. */
@Internal
public record Port(String name, String inputUnit, String outputUnit) {
  static Port takingForce(String name) {
    return new Port(name, "N", "m/s");
  }

  static Port givingForce(String name) {
    return new Port(name, "m/s", "N");
  }

  public Variable input() {
    return new Variable(name + ".u", inputUnit);
  }

  public Variable output() {
    return new Variable(name + ".y", outputUnit);
  }
}
