package portsplit.fmi.instance;

import java.util.List;
import java.util.stream.IntStream;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ModelVariables;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.Guest;

/**
 * What a Model Exchange FMU offers on how its derivatives depend on its states. An integrator can
 * do without, so whatever is missing or malformed counts as not offered.
 */
public final class StateDerivatives {
  private static final String DIRECTIONAL = "GetDirectionalDerivative";

  private final Instance instance;
  private final List<ModelVariables.State> states;

  /** Of the states and their derivatives, an array's once; none if they cannot be asked for. */
  private final int[] knowns;

  private final int[] unknowns;

  public StateDerivatives(Instance instance, ModelDescription model) {
    this.instance = instance;
    states = model.variables.states();
    var known = IntStream.builder();
    var unknown = IntStream.builder();
    boolean offered =
        instance.has(DIRECTIONAL) && states.stream().allMatch(state -> state.variable() != null);
    for (ModelVariables.State state : states) {
      ScalarVariable variable = state.variable();
      if (offered && variable != null && variable.storage().element() == 0) {
        known.add(variable.reference());
        unknown.add(state.rateReference());
      }
    }
    knowns = known.build().toArray();
    unknowns = unknown.build().toArray();
  }

  public String stateName(int state) {
    ScalarVariable variable = states.get(state).variable();
    return variable == null ? "state " + (state + 1) : variable.name();
  }

  /** For each derivative, the states that it declares to depend on; none if it does not say. */
  public int[][] dependencies() {
    return states.stream()
        .map(state -> state.dependencies().stream().mapToInt(i -> i).toArray())
        .toArray(int[][]::new);
  }

  /** The change of the derivatives along a change of the states; false if the FMU gives none. */
  public boolean directional(double[] seed, double[] product) {
    Object[] arguments =
        knowns.length == 0 ? null : instance.directional(unknowns, knowns, seed, product);
    if (arguments == null) {
      return false;
    }
    int status = instance.status(DIRECTIONAL, arguments);
    if (status == Guest.DISCARD || status == Guest.ERROR) {
      // Some FMUs claim the function and only refuse it. One that is really broken fails next.
      instance.warn(
          instance.name(DIRECTIONAL) + " fails, so differences are used" + instance.explanation());
      return false;
    }
    instance.check(DIRECTIONAL, status);
    instance.perSecond(product);
    return true;
  }
}
