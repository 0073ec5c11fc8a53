package portsplit.master.unit;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.model.Method;
import portsplit.model.Port;
import portsplit.model.Variable;

/**
 * What the master must know of a unit to wire it. Its first inputs and outputs are the {@code u}
 * and {@code y} of its ports; any others are plain signals.
 *
 * @param metered whether it tells its stored energy
 * @param fixedStep whether all its steps must have one length
 * @param selfCoupling whether it couples itself to its neighbours, through plain signals
 * @param heavy whether an advance is long enough to pay for a thread of its own
 */
public record UnitDescription(
    String name,
    Method method,
    List<String> ports,
    List<Input> inputs,
    List<Output> outputs,
    boolean metered,
    boolean fixedStep,
    boolean selfCoupling,
    boolean heavy) {

  /** Handing work to another thread costs about as much as stepping this many states. */
  private static final long HEAVY = 20_000;

  /**
   * An input.
   *
   * @param alias a second name, for a variable whose value is {@code sign} times the input's
   * @param scale its value for 1 of the variable's physical unit; ports are in SI units
   * @param discrete whether it is of no use to vary it a little
   * @param stepwise whether a table that feeds it is held between its points
   * @param min the least value that the unit takes; it sees this in place of any lower one
   */
  public record Input(
      Variable variable,
      String alias,
      double sign,
      double scale,
      boolean discrete,
      boolean stepwise,
      double min,
      double max) {
    public static Input of(Variable variable) {
      return new Input(
          variable,
          variable.name(),
          1,
          1,
          false,
          false,
          Double.NEGATIVE_INFINITY,
          Double.POSITIVE_INFINITY);
    }
  }

  /**
   * An output.
   *
   * @param alias a second name
   * @param scale as for an input
   * @param discrete whether it changes only in jumps
   * @param exact whether its mean over a stage is known, and not estimated
   * @param dependencies the inputs that may change it at once
   */
  public record Output(
      Variable variable,
      String alias,
      double scale,
      boolean discrete,
      boolean exact,
      List<Integer> dependencies) {
    public static Output of(Variable variable) {
      return new Output(variable, variable.name(), 1, false, false, List.of());
    }
  }

  /** This unit, with these variables as further outputs. */
  public UnitDescription withOutputs(List<Variable> more) {
    List<Output> all = Stream.concat(outputs.stream(), more.stream().map(Output::of)).toList();
    return new UnitDescription(
        name, method, ports, inputs, all, metered, fixedStep, selfCoupling, heavy);
  }

  /** This unit, coupled by another method. */
  public UnitDescription with(Method other) {
    return new UnitDescription(
        name, other, ports, inputs, outputs, metered, fixedStep, selfCoupling, heavy);
  }

  /** The description of a unit that meets the port contract, with the feedthrough D. */
  public static UnitDescription ofContract(
      String name, List<Port> ports, DMatrixSparseCSC d, long states, int substeps) {
    List<Output> outputs = new ArrayList<>();
    for (Port port : ports) {
      List<Integer> inputs =
          IntStream.range(0, d.numCols).filter(j -> d.get(outputs.size(), j) != 0).boxed().toList();
      outputs.add(new Output(port.output(), port.output().name(), 1, false, true, inputs));
    }
    return new UnitDescription(
        name,
        Method.CONTRACT,
        ports.stream().map(Port::name).toList(),
        ports.stream().map(port -> Input.of(port.input())).toList(),
        List.copyOf(outputs),
        true,
        false,
        false,
        states >= 1000 && states * substeps >= HEAVY);
  }
}
