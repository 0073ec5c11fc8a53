package portsplit.units;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import portsplit.fmi.Instance;
import portsplit.fmi.ModelDescription;
import portsplit.fmi.ScalarVariable;
import portsplit.master.Plan;
import portsplit.model.UnitSpec;

/** Takes a new instance into initialisation, with the user's settings. */
final class ExperimentSetup {
  private ExperimentSetup() {}

  static void begin(
      Instance instance,
      ModelDescription model,
      String unit,
      List<UnitSpec.Setting> settings,
      Plan plan) {
    instance.enableLogging();
    Map<Boolean, List<UnitSpec.Setting>> byInput =
        settings.stream()
            .collect(
                Collectors.partitioningBy(
                    s -> s.place().blame(() -> model.scalar(s.variable())).input()));
    byInput
        .getOrDefault(false, List.of())
        .forEach(setting -> apply(instance, model, unit, setting));
    // A margin, so that rounding in the last step's end is not a step past the stop time.
    instance.setUpExperiment(plan.start(), plan.stop() + 4 * plan.rounding());
    instance.enterInitialization();
    byInput.getOrDefault(true, List.of()).forEach(setting -> apply(instance, model, unit, setting));
  }

  private static void apply(
      Instance instance, ModelDescription model, String unit, UnitSpec.Setting setting) {
    ScalarVariable scalar = model.scalar(setting.variable());
    if (!setting.place().blame(() -> instance.set(scalar, setting.value()))) {
      throw setting
          .place()
          .error(
              "unit %s refuses %s = %s%s"
                  .formatted(unit, scalar.name(), setting.value(), instance.explanation()));
    }
  }
}
