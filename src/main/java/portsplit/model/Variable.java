package portsplit.model;

import java.util.AbstractList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;

/**
 * A named quantity.
 *
 * @param unit its physical unit as FMI spells it, such as {@code m/s}; empty if unknown
 */
@Internal
public record Variable(String name, String unit) {
  public Variable within(String owner) {
    return new Variable(Names.within(owner, name), unit);
  }

  /** A list that makes each variable when asked, for units with millions of states. */
  public static List<Variable> lazily(int count, IntFunction<Variable> variable) {
    return new AbstractList<>() {
      @Override
      public Variable get(int index) {
        return variable.apply(Objects.checkIndex(index, count));
      }

      @Override
      public int size() {
        return count;
      }
    };
  }

  /** A view of the names. */
  public static List<String> names(List<Variable> variables) {
    return new AbstractList<>() {
      @Override
      public String get(int index) {
        return variables.get(index).name();
      }

      @Override
      public int size() {
        return variables.size();
      }
    };
  }

  /** One pass from both ends, since a unit may have millions of variables and ports at its ends. */
  public static int[] indices(List<Variable> variables, List<String> names) {
    Map<String, Integer> missing = new HashMap<>();
    names.forEach(name -> missing.put(name, missing.size()));
    int[] indices = new int[names.size()];
    for (int k = 0; !missing.isEmpty(); k++) {
      int i = k % 2 == 0 ? k / 2 : variables.size() - 1 - k / 2;
      Integer place = missing.remove(variables.get(i).name());
      if (place != null) {
        indices[place] = i;
      }
    }
    return indices;
  }
}
