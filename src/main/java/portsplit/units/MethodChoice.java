package portsplit.units;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.master.Scheme;
import portsplit.model.Method;
import portsplit.model.UnitSpec;

/**
 * Chooses the method of each FMU for which the user has not. When a run fails, the choices give way
 * to plainer ones, down to what Jacobi does, and the run starts again.
 */
public final class MethodChoice {
  /** Past this many states, integrating here is slower than the FMU's own solver. */
  private static final int MOST_EXCHANGE_STATES = 500;

  /** For each unit, its present method and those that remain. */
  private final Map<String, List<Method>> remaining = new LinkedHashMap<>();

  private String opening = "";

  /**
   * The methods for an FMU without the port contract when these variables are coupled, best first.
   */
  public static List<Method> ranked(ModelDescription model, Stream<ScalarVariable> coupled) {
    boolean smooth =
        model.eventIndicators() == 0
            && model.states() > 0
            && model.states() <= MOST_EXCHANGE_STATES
            && coupled.allMatch(ScalarVariable::continuous);
    List<Method> methods = new ArrayList<>();
    if (model.savesState()) {
      methods.add(Method.ROLLBACK);
    }
    if (model.modelExchange().isPresent() && (smooth || model.coSimulation().isEmpty())) {
      methods.add(Method.MODEL_EXCHANGE);
    }
    methods.addAll(List.of(Method.EXTRAPOLATION, Method.HOLD));
    return methods;
  }

  /** An FMU whose outputs feed nothing, or feed a scheme that holds them, just takes its steps. */
  Method of(UnitSpec.OfFmu unit, CoupledVariables coupled, Scheme scheme) {
    ModelDescription model = coupled.model;
    boolean exchange = unit.implementation() == UnitSpec.Implementation.MODEL_EXCHANGE;
    if (!coupled.wired || !scheme.dissipative() || model.selfCouplingStep().isPresent()) {
      return exchange || model.coSimulation().isEmpty()
          ? Method.MODEL_EXCHANGE
          : Method.EXTRAPOLATION;
    }
    return remaining
        .computeIfAbsent(unit.name(), name -> allowed(unit.implementation(), coupled))
        .get(0);
  }

  private static List<Method> allowed(UnitSpec.Implementation side, CoupledVariables coupled) {
    if (side == UnitSpec.Implementation.MODEL_EXCHANGE) {
      return new ArrayList<>(List.of(Method.MODEL_EXCHANGE, Method.EXTRAPOLATION, Method.HOLD));
    }
    List<Method> methods =
        ranked(coupled.model, Stream.concat(coupled.inputs.stream(), coupled.outputs.stream()));
    if (side == UnitSpec.Implementation.CO_SIMULATION) {
      methods.remove(Method.MODEL_EXCHANGE);
    }
    return methods;
  }

  /**
   * Changes the choices that may have caused a failure, and says how; empty if there are none.
   *
   * @param suspects the units in whose calls it arose
   * @param extrapolated the units whose outputs were extrapolated
   */
  public List<String> giveWay(List<String> suspects, List<String> extrapolated) {
    List<String> changes = demote(suspects, Method::iterates, false);
    if (changes.isEmpty()) {
      // The iteration has failed, or has tried values that another unit cannot take.
      changes = demote(remaining.keySet(), Method::iterates, true);
    }
    return changes.isEmpty() ? holdInputsOf(suspects, extrapolated) : changes;
  }

  /** Like {@link #giveWay}, where only what this unit was given can be the cause. */
  public List<String> giveWayAfterCrash(String unit, List<String> extrapolated) {
    List<String> changes = demote(List.of(unit), Method::iterates, false);
    return changes.isEmpty() ? holdInputsOf(List.of(unit), extrapolated) : changes;
  }

  private List<String> holdInputsOf(List<String> suspects, List<String> extrapolated) {
    return suspects.isEmpty() || suspects.containsAll(extrapolated)
        ? List.of()
        : demote(extrapolated, Method.EXTRAPOLATION::equals, false);
  }

  /** Notes which unit is being opened; empty for none. */
  public void opening(String unit) {
    opening = unit;
  }

  /** Like {@link #giveWay}, after a failure to open the units. */
  public List<String> giveWayToOpen() {
    return demote(List.of(opening), Method::iterates, false);
  }

  private List<String> demote(Collection<String> units, Predicate<Method> failing, boolean all) {
    List<String> changes = new ArrayList<>();
    for (String unit : units) {
      List<Method> methods = remaining.getOrDefault(unit, List.of());
      if (!methods.isEmpty() && failing.test(methods.get(0))) {
        Method failed = methods.remove(0);
        methods.removeIf(method -> all && failing.test(method));
        changes.add("%s by %s instead of %s".formatted(unit, methods.get(0), failed));
      }
    }
    return changes;
  }
}
