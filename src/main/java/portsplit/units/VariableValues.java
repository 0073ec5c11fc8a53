package portsplit.units;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.ModelInstance;

/** The values that an FMU's variables have now, to see later which of them have changed. */
final class VariableValues {
  /** Of a larger FMU, only so many are read, parameters first. */
  private static final int MOST = 5000;

  /** An FMU may compute a value anew, in another order. */
  private static final double ROUND_OFF = 1e-12;

  record Change(String name, Object from, Object to) {}

  private final ModelInstance instance;
  private final Map<ScalarVariable, Object> values = new LinkedHashMap<>();

  VariableValues(ModelInstance instance, ModelDescription model) {
    this.instance = instance;
    model.scalars().stream()
        .filter(scalar -> scalar.type() != ScalarVariable.Type.STRING)
        .filter(scalar -> !scalar.causality().equals("independent"))
        .sorted(Comparator.comparing(scalar -> !scalar.parameter()))
        .limit(MOST)
        .forEach(scalar -> instance.get(scalar).ifPresent(value -> values.put(scalar, value)));
    // What changes by being read says nothing.
    List<String> restless = changes().stream().map(Change::name).toList();
    values.keySet().removeIf(scalar -> restless.contains(scalar.name()));
    instance.explanation();
  }

  /** The discrete variables and parameters come first. */
  List<Change> changes() {
    List<Change> discrete = new ArrayList<>();
    List<Change> continuous = new ArrayList<>();
    values.forEach(
        (scalar, was) -> {
          Object is = instance.get(scalar).orElse(was);
          boolean same =
              is.equals(was)
                  || (is instanceof Double x
                      && was instanceof Double y
                      && Math.abs(x - y) <= ROUND_OFF * Math.abs(y));
          if (!same) {
            (scalar.continuous() ? continuous : discrete).add(new Change(scalar.name(), was, is));
          }
        });
    discrete.addAll(continuous);
    return discrete;
  }
}
