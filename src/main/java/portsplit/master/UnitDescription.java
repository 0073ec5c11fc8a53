package portsplit.master;

import java.util.List;
import portsplit.model.Internal;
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
@Internal
public record UnitDescription(
    String name,
    Method method,
    List<String> ports,
    List<Channel> inputs,
    List<Channel> outputs,
    boolean metered,
    boolean fixedStep,
    boolean selfCoupling,
    boolean heavy) {

  /** Handing work to another thread costs about as much as stepping this many states. */
  private static final long HEAVY = 20_000;

  /**
   * An input or an output.
   *
   * @param alias a second name, for a variable whose value is {@code sign} times the channel's
   * @param discrete whether it changes only in jumps
   * @param exact whether the mean of this output over a stage is known, and not estimated
   */
  public record Channel(
      Variable variable, String alias, double sign, boolean discrete, boolean exact) {
    static Channel of(Variable variable, boolean exact) {
      return new Channel(variable, variable.name(), 1, false, exact);
    }
  }

  /** The signature of a unit that meets the port contract. */
  public static UnitDescription ofContract(
      String name, List<Port> ports, long states, int substeps) {
    return new UnitDescription(
        name,
        Method.CONTRACT,
        ports.stream().map(Port::name).toList(),
        ports.stream().map(port -> Channel.of(port.input(), true)).toList(),
        ports.stream().map(port -> Channel.of(port.output(), true)).toList(),
        true,
        false,
        false,
        states >= 1000 && states * substeps >= HEAVY);
  }
}
