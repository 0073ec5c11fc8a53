package portsplit.units;

import java.util.Optional;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.PhysicalUnit;
import portsplit.fmi.description.ScalarVariable;
import portsplit.model.UnitSpec;

/**
 * The physical units of a port's variables. The master has a declared port in SI units, so that its
 * power is in watts; a variable without a known unit counts as being in them.
 */
public record PortUnits(PhysicalUnit input, PhysicalUnit output, PhysicalUnit integral) {
  public static final PortUnits NONE =
      new PortUnits(PhysicalUnit.NONE, PhysicalUnit.NONE, PhysicalUnit.NONE);

  public static PortUnits of(UnitSpec.DeclaredPort port, ModelDescription model) {
    if (Boolean.FALSE.equals(port.convert())) {
      return NONE;
    }
    String integral = port.integral();
    return new PortUnits(
        unit(model.find(port.input())),
        unit(model.find(port.output())),
        integral == null ? PhysicalUnit.NONE : unit(model.find(integral)));
  }

  public static PhysicalUnit unit(Optional<ScalarVariable> variable) {
    return variable
        .map(v -> v.relativeQuantity() ? v.physicalUnit().relative() : v.physicalUnit())
        .orElse(PhysicalUnit.NONE);
  }

  public boolean known() {
    return input.known() && output.known();
  }

  /** The watts in one of {@code input · output}. */
  public double watts() {
    return input.factor() * output.factor();
  }

  /** Whether the integral's unit is not that of the output times a time. */
  public boolean integralConflicts() {
    return integral.conflictsWith(output.times(PhysicalUnit.named("s"), 1));
  }

  /**
   * What makes the integral's rate the output in SI units, as in {@code mm} against {@code m/s}.
   */
  public double integralFactor() {
    return integral.known() && output.known() && !integralConflicts()
        ? integral.factor()
        : output.factor();
  }

  @Override
  public String toString() {
    return "takes %s and gives %s".formatted(name(input), name(output));
  }

  private static String name(PhysicalUnit unit) {
    return unit.name().isEmpty() ? "no unit" : unit.name();
  }
}
