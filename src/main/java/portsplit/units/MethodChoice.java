package portsplit.units;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.master.Plan;
import portsplit.model.Method;
import portsplit.model.Numbers;
import portsplit.model.UnitSpec;

/**
 * Chooses the method of each FMU for which the user has not. When a run fails, the choices give way
 * to plainer ones, down to what Jacobi does, and the run starts again.
 */
public final class MethodChoice {

  /** What to say of an FMU whose own solver is {@linkplain #oneEulerStep one Euler step}. */
  public static final String EULER =
      "its own solver is one Euler step in each call; export it with --fmiFlags=s:cvode for a"
          + " better one";

  /** For each unit, its present method and those that remain. */
  private final Map<String, List<Method>> remaining = new LinkedHashMap<>();

  private final Map<String, String> failed = new HashMap<>();

  private String opening = "";

  /** For each unit, why it has its method. */
  private final Map<String, String> reasons = new HashMap<>();

  /** The methods for an FMU without the port contract, best first. */
  public static List<Method> ranked(Fmu fmu) {
    ModelDescription model = fmu.description();
    List<Method> methods = new ArrayList<>();
    if (model.savesState()) {
      methods.add(Method.ROLLBACK);
    }
    if (model.modelExchange().isPresent()) {
      methods.add(oneEulerStep(fmu) ? 0 : methods.size(), Method.MODEL_EXCHANGE);
    }
    methods.addAll(List.of(Method.EXTRAPOLATION, Method.HOLD));
    return methods;
  }

  /**
   * Whether the FMU's own solver takes one Euler step in each call, as OpenModelica's by default.
   */
  public static boolean oneEulerStep(Fmu fmu) {
    ModelDescription model = fmu.description();
    if (!model.exportedBy("OpenModelica")
        || model.coSimulation().isEmpty()
        || model.states() == 0) {
      return false;
    }
    String identifier = model.coSimulation().orElseThrow().text("modelIdentifier");
    try {
      return !Files.readString(fmu.resources().resolve(identifier + "_flags.json"))
          .contains("cvode");
    } catch (IOException | InvalidPathException noFlags) {
      return true;
    }
  }

  /** Notes that a unit is sampled, which leaves no choice. */
  Method sampled(String unit, double period) {
    remaining.remove(unit);
    reasons.put(unit, "it is sampled every " + Numbers.text(period) + " s");
    return Method.HOLD;
  }

  /** Why this unit has its method; empty if there was no choice. */
  public String reason(String unit) {
    return reasons.getOrDefault(unit, "");
  }

  Method of(UnitSpec.OfFmu unit, Fmu fmu, CoupledVariables coupled, Plan plan) {
    ModelDescription model = coupled.model;
    Method method = unit.method();
    String reason = "the system names it";
    boolean exchange =
        unit.implementation() == UnitSpec.Implementation.MODEL_EXCHANGE
            || model.coSimulation().isEmpty();
    if (method == null && (!plan.scheme().dissipative() || model.selfCouplingStep().isPresent())) {
      method = exchange ? Method.MODEL_EXCHANGE : Method.EXTRAPOLATION;
      reason =
          plan.scheme().dissipative() ? "it couples itself" : plan.scheme() + " repeats no step";
    } else if (method == null) {
      method =
          remaining.computeIfAbsent(unit.name(), name -> allowed(unit, fmu, coupled, plan)).get(0);
      reason = failed.getOrDefault(unit.name(), reason(method, fmu, coupled, exchange));
    }
    boolean euler = oneEulerStep(fmu) && method != Method.MODEL_EXCHANGE && !exchange;
    reasons.put(unit.name(), euler ? reason + "; " + EULER : reason);
    return method;
  }

  private static String reason(Method method, Fmu fmu, CoupledVariables coupled, boolean exchange) {
    if (method == Method.ROLLBACK) {
      return "it saves its state, so its own solver can repeat a step";
    } else if (method != Method.MODEL_EXCHANGE) {
      return coupled.wired
          ? "it offers neither a saved state nor Model Exchange that can be used"
          : "its outputs feed nothing, so no step is repeated";
    } else if (exchange) {
      return "it has no Co-Simulation that may be used";
    }
    return oneEulerStep(fmu)
        ? EULER
        : coupled.model.savesState()
            ? "the master's integrator keeps the tolerance"
            : "it offers Model Exchange, and its own solver cannot repeat a step";
  }

  private static List<Method> allowed(
      UnitSpec.OfFmu unit, Fmu fmu, CoupledVariables coupled, Plan plan) {
    List<Method> methods = ranked(fmu);
    UnitSpec.Implementation side = unit.implementation();
    boolean onlyExchange =
        side == UnitSpec.Implementation.MODEL_EXCHANGE || coupled.model.coSimulation().isEmpty();
    boolean discretePort =
        !coupled.inputs.stream().limit(coupled.ports.size()).allMatch(ScalarVariable::continuous);
    if (onlyExchange) {
      methods = new ArrayList<>(List.of(Method.MODEL_EXCHANGE, Method.EXTRAPOLATION, Method.HOLD));
    } else if (side == UnitSpec.Implementation.CO_SIMULATION || discretePort) {
      methods.remove(Method.MODEL_EXCHANGE);
    }
    if (coupled.wired) {
      return methods;
    } else if (onlyExchange) {
      return new ArrayList<>(List.of(Method.MODEL_EXCHANGE));
    }
    methods.remove(Method.HOLD);
    // With nothing to iterate, only stairs need a rollback, and a good solver of its own will do.
    boolean stairs = coupled.stairs(Method.ROLLBACK) > 1 && !coupled.inputs.isEmpty();
    if (methods.get(0) == Method.ROLLBACK && !stairs) {
      methods.removeIf(
          method -> method == Method.ROLLBACK || (method.iterates() && !plan.controlled()));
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

  /** Whether a failure could still make the run start again. */
  public boolean mayGiveWay() {
    return remaining.values().stream().anyMatch(methods -> methods.size() > 1);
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
      if (methods.size() > 1 && failing.test(methods.get(0))) {
        Method given = methods.remove(0);
        failed.put(unit, given + " has failed");
        methods.removeIf(method -> all && failing.test(method));
        changes.add("%s by %s instead of %s".formatted(unit, methods.get(0), given));
      }
    }
    return changes;
  }
}
