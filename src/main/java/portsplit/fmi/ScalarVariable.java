package portsplit.fmi;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import portsplit.model.Variable;

/**
 * A ScalarVariable of a model description.
 *
 * @param reference its value reference, an unsigned number
 * @param settable whether it has a start value that can be changed
 * @param start its start value if it is a Real input, else 0
 * @param items the values of an enumeration by name
 */
public record ScalarVariable(
    String name,
    int reference,
    Type type,
    String causality,
    boolean continuous,
    boolean settable,
    double start,
    String unit,
    Map<String, Long> items) {

  /** Enumerations are set and got as integers. */
  public enum Type {
    REAL,
    INTEGER,
    BOOLEAN,
    STRING;

    @Override
    public String toString() {
      return name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT);
    }
  }

  public boolean input() {
    return causality.equals("input");
  }

  public boolean output() {
    return causality.equals("output");
  }

  public Variable variable() {
    return new Variable(name, unit);
  }

  public static int[] references(List<ScalarVariable> scalars) {
    return scalars.stream().mapToInt(ScalarVariable::reference).toArray();
  }
}
