package portsplit.fmi;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a Model Exchange FMU offers on how its derivatives depend on its states. An integrator can
 * do without, so whatever is missing or malformed counts as not offered.
 */
public final class StateDerivatives {
  private static final String DIRECTIONAL = "fmi2GetDirectionalDerivative";

  private final Instance instance;
  private final List<ScalarVariable> scalars;
  private final List<XmlElement> unknowns;

  /** For each state, its position among the variables and that of its derivative; or -1. */
  private final int[] states;

  private final int[] rates;
  private final int[] stateReferences;
  private final int[] rateReferences;
  private final boolean directional;

  public StateDerivatives(Instance instance, ModelDescription model) {
    this.instance = instance;
    scalars = model.scalars();
    unknowns = model.root().all("ModelStructure", "Derivatives", "Unknown");
    List<XmlElement> variables = model.root().all("ModelVariables", "ScalarVariable");
    rates = unknowns.stream().mapToInt(unknown -> position(unknown.text("index", ""))).toArray();
    states =
        Arrays.stream(rates).map(rate -> rate < 0 ? -1 : stateOf(variables.get(rate))).toArray();
    directional =
        model.modelExchange().orElseThrow().flag("providesDirectionalDerivative")
            && Arrays.stream(states).allMatch(state -> state >= 0)
            && instance.guest.binary.has(DIRECTIONAL);
    stateReferences = directional ? references(states) : new int[0];
    rateReferences = directional ? references(rates) : new int[0];
  }

  private int position(String index) {
    int number = index.strip().matches("[0-9]{1,9}") ? Integer.parseInt(index.strip()) : 0;
    return number <= scalars.size() ? number - 1 : -1;
  }

  private int stateOf(XmlElement rate) {
    return position(rate.first("Real").map(real -> real.text("derivative", "")).orElse(""));
  }

  private int[] references(int[] positions) {
    return Arrays.stream(positions).map(i -> scalars.get(i).reference()).toArray();
  }

  public String stateName(int state) {
    return states[state] < 0 ? "state " + (state + 1) : scalars.get(states[state]).name();
  }

  /** For each derivative, the states that it declares to depend on; none if it does not say. */
  public int[][] dependencies() {
    Map<String, Integer> byIndex = new HashMap<>();
    for (int state = 0; state < states.length; state++) {
      byIndex.put(String.valueOf(states[state] + 1), state);
    }
    return unknowns.stream()
        .map(
            unknown ->
                Arrays.stream(unknown.text("dependencies", "").split("\\s+"))
                    .mapToInt(index -> byIndex.getOrDefault(index, -1))
                    .filter(state -> state >= 0)
                    .toArray())
        .toArray(int[][]::new);
  }

  /** The change of the derivatives along a change of the states; false if the FMU gives none. */
  public boolean directional(double[] seed, double[] product) {
    if (!directional) {
      return false;
    }
    long count = states.length;
    int status =
        instance.status(DIRECTIONAL, rateReferences, count, stateReferences, count, seed, product);
    if (status == Guest.DISCARD || status == Guest.ERROR) {
      // Some FMUs claim the function and only refuse it. One that is really broken fails next.
      instance.warn(DIRECTIONAL + " fails, so differences are used" + instance.explanation());
      return false;
    }
    instance.check(DIRECTIONAL, status);
    return true;
  }
}
