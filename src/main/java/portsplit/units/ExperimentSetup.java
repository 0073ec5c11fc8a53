package portsplit.units;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.ModelInstance;
import portsplit.master.Plan;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.model.UnitSpec;

/** Takes a new instance into initialisation with the user's settings, and checks that they last. */
public final class ExperimentSetup {
  /** An FMU may keep a Real in single precision. */
  private static final double KEPT = 2e-7;

  /**
   * OpenModelica's events have a hysteresis of 1e-4 times the tolerance, which must stay well above
   * round-off. A check run tells it this, and its first run some more, so that the effect is seen.
   */
  private static final double OPENMODELICA_LEAST = 1e-9;

  /** As a setting's value: one that is not set, but that another unit was told of. */
  public record PassedOn(Object value) {}

  private record Assignment(ScalarVariable scalar, Object value, UnitSpec.Setting setting) {}

  private final ModelInstance instance;
  private final ModelDescription model;
  private final String unit;

  private ExperimentSetup(ModelInstance instance, ModelDescription model, String unit) {
    this.instance = instance;
    this.model = model;
    this.unit = unit;
  }

  /**
   * The relative tolerance for a unit's solver; NaN if neither the user nor the FMU gives one. The
   * FMU's default must not undo the tolerance of the run.
   */
  static double tolerance(UnitSpec.OfFmu spec, ModelDescription model, Plan plan) {
    Double given = spec.tolerance();
    return given != null
        ? Math.min(given, Math.max(1e-12, plan.accuracy().refinement().tightened(given)))
        : plan.innerTolerance(model.tolerance());
  }

  /**
   * The time at which the FMU's clock shows 0. That of 20-sim 4 always starts there, and its first
   * step would otherwise run all the way from 0 to the start time.
   */
  public static double clockOrigin(ModelDescription model, Plan plan) {
    return model.exportedBy("20-sim 4") ? plan.start() : 0;
  }

  /**
   * Some exporters read their parameters when the experiment is set up, and others load their
   * defaults then, or on entering initialisation. So values are set wherever the standard allows.
   */
  public static void begin(
      ModelInstance instance, ModelDescription model, UnitSpec.OfFmu spec, Plan plan) {
    var setup = new ExperimentSetup(instance, model, spec.name());
    List<Assignment> all = setup.assignments(spec.settings());
    List<Assignment> early = all.stream().filter(given -> !given.scalar.input()).toList();
    // Ours need no repeat, and in them it could let a state overrule its start parameter.
    boolean repeated = !model.exportedBy(ModelDescription.TOOL);
    instance.enableLogging();
    double origin = clockOrigin(model, plan);
    if (origin != 0) {
      instance.warn(
          "FMUs from 20-sim 4 ignore the start time, so this one gets the time since the start; whatever it does at a set time comes %s s later"
              .formatted(Numbers.text(origin)));
    }
    early.forEach(setup::apply);
    double tolerance = tolerance(spec, model, plan);
    if (instance.exchange && model.exportedBy("OpenModelica")) {
      // With no tolerance it would take a hysteresis that no check run changes.
      tolerance = Double.isNaN(tolerance) ? plan.innerTolerance(1e-6) : tolerance;
      double least = plan.accuracy().refinement().tightened(16 * OPENMODELICA_LEAST);
      tolerance = Math.max(tolerance, Math.max(least, OPENMODELICA_LEAST));
    }
    instance.setUpExperiment(tolerance, plan.start() - origin, plan.stop() - origin);
    early.stream().filter(given -> repeated).forEach(setup::apply);
    instance.enterInitialization();
    all.stream()
        .filter(given -> given.scalar.input() || (repeated && !given.scalar.guess()))
        .forEach(setup::apply);
    instance.afterInitialization(() -> early.forEach(setup::check));
  }

  /** Of several values for one variable or its aliases, the last counts. */
  private List<Assignment> assignments(List<UnitSpec.Setting> settings) {
    Map<List<Object>, Assignment> last = new LinkedHashMap<>();
    for (UnitSpec.Setting setting : settings.stream().flatMap(this::byElement).toList()) {
      ScalarVariable scalar = setting.place().blame(() -> model.scalar(setting.variable()));
      boolean passed = setting.value() instanceof PassedOn;
      Object value = passed ? setting.value() : value(scalar, setting);
      List<Object> key = List.of(scalar.identity(), passed);
      last.remove(key);
      last.put(key, new Assignment(scalar, value, setting));
    }
    return new ArrayList<>(last.values());
  }

  /** A list sets a whole array: row by row, or flat with the last index fastest. */
  private Stream<UnitSpec.Setting> byElement(UnitSpec.Setting setting) {
    if (!(setting.value() instanceof List<?> list)) {
      return Stream.of(setting);
    }
    String name = setting.variable();
    List<ScalarVariable> elements = model.elements(name);
    Map<String, Object> values = new LinkedHashMap<>();
    flatten(list, name + "[", values);
    if (elements.isEmpty() && !list.isEmpty()) {
      setting.place().blame(() -> model.scalar(name));
      throw setting.place().error(unit + "." + name + " is no array, so it cannot take a list");
    }
    List<String> names =
        elements.stream().map(element -> element.name().replace(", ", ",")).toList();
    boolean nested = list.stream().anyMatch(item -> item instanceof List<?>);
    if (values.size() != names.size() || (nested && !names.equals(List.copyOf(values.keySet())))) {
      throw setting
          .place()
          .error(
              "the array %s.%s has %s elements, up to %s, but the list has %s%s"
                  .formatted(
                      unit,
                      name,
                      names.size(),
                      names.get(names.size() - 1),
                      values.size(),
                      values.size() == names.size() ? " in another shape" : ""));
    }
    Iterator<Object> each = values.values().iterator();
    return elements.stream()
        .map(element -> new UnitSpec.Setting(element.name(), each.next(), setting.place()))
        .toList()
        .stream();
  }

  private static void flatten(List<?> list, String opening, Map<String, Object> values) {
    for (int i = 0; i < list.size(); i++) {
      if (list.get(i) instanceof List<?> row) {
        flatten(row, opening + (i + 1) + ",", values);
      } else {
        values.put(opening + (i + 1) + "]", list.get(i));
      }
    }
  }

  private Object value(ScalarVariable scalar, UnitSpec.Setting setting) {
    if (!scalar.settable()) {
      List<String> others = model.settableFor(scalar).stream().map(ScalarVariable::name).toList();
      throw setting
          .place()
          .error(
              scalar.name()
                  + " is computed by the FMU, and cannot be set"
                  + (others.isEmpty() ? "" : "; set " + Names.some(others, 4) + " instead"));
    }
    Object value = setting.place().blame(() -> scalar.valueOf(setting.value()));
    if (scalar.input() && value instanceof Number given) {
      double inside = scalar.clamp(given.doubleValue());
      if (inside != given.doubleValue()) {
        instance.warn(
            "the input %s starts at its limit %s, not at %s"
                .formatted(scalar.name(), Numbers.text(inside), text(given)));
        return scalar.valueOf(inside);
      }
    }
    return value;
  }

  private void apply(Assignment given) {
    if (!(given.value instanceof PassedOn) && !instance.set(given.scalar, given.value)) {
      throw given
          .setting
          .place()
          .error(
              "unit %s refuses %s = %s%s"
                  .formatted(
                      unit, given.scalar.name(), given.setting.value(), instance.explanation()));
    }
  }

  private void check(Assignment given) {
    Object wanted = given.value instanceof PassedOn passed ? passed.value : given.value;
    Object found = instance.get(given.scalar).orElse(wanted);
    if (found.equals(wanted)
        || (found instanceof Double x
            && wanted instanceof Double y
            && Math.abs(x - y) <= KEPT * Math.abs(y))) {
      return;
    }
    instance.warn(
        "%s was %s %s, but is %s after initialisation%s"
            .formatted(
                given.scalar.name(),
                given.value instanceof PassedOn ? "passed on to another unit as" : "set to",
                text(wanted),
                text(found),
                given.scalar.guess() ? "; its start value is only a guess" : ""));
  }

  private static String text(Object value) {
    return value instanceof Number number
        ? Numbers.text(number.doubleValue())
        : value instanceof String ? "'" + value + "'" : value.toString();
  }
}
