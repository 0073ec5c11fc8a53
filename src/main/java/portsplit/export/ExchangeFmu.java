package portsplit.export;

import java.util.List;
import java.util.Map;
import portsplit.model.Matrices;
import portsplit.model.Variable;

/**
 * One of our FMUs, unpacked, as a binding to its Model Exchange side needs it.
 *
 * @param parameters in the order of their value references, which have no gaps
 * @param pattern has an entry wherever any values of the parameters give the model one
 * @param files by their paths in the FMU; only those that it takes to run it
 */
public record ExchangeFmu(
    String identifier,
    String guid,
    String summary,
    List<Parameter> parameters,
    Matrices pattern,
    Map<String, byte[]> files) {
  public static final int FIRST_PARAMETER = VariableGroup.PARAMETER.reference(0);
  public static final int FIRST_INPUT = VariableGroup.PORT_U.reference(0);
  public static final int ENERGY = VariableGroup.LEDGER.reference(0);

  /** One number, or one for each mass. */
  public record Parameter(Variable variable, List<Double> values) {}
}
