package portsplit.study;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import portsplit.model.Place;

/** All combinations of the varied values, counted from 0. The last name varies fastest. */
public final class ParameterGrid {
  static final int MOST_CASES = 100_000;

  private final List<VariedParameter> axes = new ArrayList<>();
  private final int size;

  /** Reads the values of {@code --vary}. */
  public ParameterGrid(List<String> varied) {
    long cases = 1;
    for (String text : varied) {
      var place = new Place("--vary " + text);
      VariedParameter axis = place.blame(() -> VariedParameter.parse(text));
      if (axes.stream().anyMatch(other -> other.name().equals(axis.name()))) {
        throw place.error(axis.name() + " is varied twice");
      }
      axes.add(axis);
      cases *= axis.values().size();
      if (cases > MOST_CASES) {
        throw place.error("this makes %s cases; the limit is %s".formatted(cases, MOST_CASES));
      }
    }
    size = (int) cases;
  }

  public int size() {
    return size;
  }

  List<VariedParameter> axes() {
    return axes;
  }

  /** A case's value on each axis. */
  List<String> values(int index) {
    String[] values = new String[axes.size()];
    int rest = index;
    for (int i = values.length - 1; i >= 0; i--) {
      List<String> own = axes.get(i).values();
      values[i] = own.get(rest % own.size());
      rest /= own.size();
    }
    return List.of(values);
  }

  /** A case's values as {@code NAME=VALUE}. */
  List<String> settings(int index) {
    List<String> values = values(index);
    return IntStream.range(0, axes.size())
        .mapToObj(i -> axes.get(i).name() + "=" + values.get(i))
        .toList();
  }
}
