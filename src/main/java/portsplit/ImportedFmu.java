package portsplit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import portsplit.model.InputException;
import portsplit.model.Method;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Quantity;
import portsplit.model.UnitSpec;

/**
 * An FMI 1.0, 2.0 or 3.0 FMU to be used as a unit. One that meets the port contract needs only its
 * file. An FMU is native code, and runs with the rights of this program.
 */
public final class ImportedFmu {
  private final Path file;
  private final List<UnitSpec.Setting> settings = new ArrayList<>();
  private final List<UnitSpec.DeclaredPort> ports = new ArrayList<>();
  private @Nullable String energy;
  private @Nullable Method method;
  private @Nullable Double tolerance;
  private double period;

  public ImportedFmu(Path file) {
    this.file = file;
  }

  /** Sets a parameter or a start value to a Number, Boolean or String, or an array to a List. */
  public ImportedFmu parameter(String variable, Object value) {
    settings.add(new UnitSpec.Setting(variable, value, Place.NOWHERE));
    return this;
  }

  /**
   * Declares a power port, through which {@code sign · input · output} flows in.
   *
   * @param integral an output that integrates the port's output, or null if there is none
   * @param sign 1 or -1
   */
  public ImportedFmu port(
      String name, String input, String output, @Nullable String integral, int sign) {
    ports.add(new UnitSpec.DeclaredPort(name, input, output, integral, sign, null, Place.NOWHERE));
    return this;
  }

  /** Says what a declared port takes, for a joint, where no physical unit tells it. */
  public ImportedFmu takes(String port, Quantity input) {
    List<String> names = ports.stream().map(UnitSpec.DeclaredPort::name).toList();
    int index = names.indexOf(port);
    if (index < 0) {
      throw new InputException(Names.unknown("declared port", port, names));
    }
    ports.set(index, ports.get(index).taking(input));
    return this;
  }

  /** Names the variable that holds its stored energy. */
  public ImportedFmu energy(String variable) {
    energy = variable;
    return this;
  }

  /** Overrides how it is coupled: "contract", "model-exchange", "rollback" or "extrapolation". */
  public ImportedFmu method(String name) {
    method = Names.choice("method", name, Method.values());
    return this;
  }

  /** Sets the relative tolerance of its solver, instead of that of its default experiment. */
  public ImportedFmu tolerance(double relative) {
    tolerance = Numbers.positive("tolerance", relative);
    return this;
  }

  /** Gives it a period, in seconds: its inputs are sampled that often, and its outputs held. */
  public ImportedFmu step(double seconds) {
    period = Numbers.positive("step", seconds);
    return this;
  }

  UnitSpec.OfFmu spec(String name, int substeps, Map<String, Double> initial) {
    List<UnitSpec.Setting> all = new ArrayList<>(settings);
    initial.forEach(
        (variable, value) -> all.add(new UnitSpec.Setting(variable, value, Place.NOWHERE)));
    return new UnitSpec.OfFmu(
        name,
        file,
        Place.of(file),
        substeps,
        all,
        List.copyOf(ports),
        energy,
        method,
        tolerance,
        UnitSpec.Implementation.ANY,
        period,
        Place.NOWHERE,
        null);
  }
}
