package portsplit.fmi;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sets some variables and gets others, all as doubles, whether Real, Integer or Boolean. */
public final class VariableAccess {
  private final Instance instance;
  private final NativeExchange reals;
  private final int[] realSets;
  private final int[] realGets;
  private final double[] realValues;
  private final double[] scales;
  private final Whole[] wholeSets;
  private final Whole[] wholeGets;

  /** The Integer or Boolean variables of a list, and where they stand in it. */
  private static final class Whole {
    final String function;
    final ScalarVariable.Type type;
    final int[] positions;
    final int[] references;
    final int[] values;

    Whole(String verb, ScalarVariable.Type type, List<ScalarVariable> scalars) {
      function = "fmi2" + verb + type;
      this.type = type;
      positions = positions(scalars, type);
      references = references(scalars, positions);
      values = new int[positions.length];
    }
  }

  public VariableAccess(Instance instance, List<ScalarVariable> set, List<ScalarVariable> get) {
    this(instance, set, get, false);
  }

  /** With {@code undone}, a rollback may go back to before the start of its step. */
  public VariableAccess(
      Instance instance, List<ScalarVariable> set, List<ScalarVariable> get, boolean undone) {
    this.instance = instance;
    realSets = positions(set, ScalarVariable.Type.REAL);
    realGets = positions(get, ScalarVariable.Type.REAL);
    realValues = new double[realSets.length];
    scales = Arrays.stream(realGets).mapToDouble(i -> get.get(i).scale()).toArray();
    reals = instance.exchange(references(set, realSets), references(get, realGets), undone);
    wholeSets = wholes("Set", set);
    wholeGets = wholes("Get", get);
  }

  private static int[] positions(List<ScalarVariable> scalars, ScalarVariable.Type type) {
    return IntStream.range(0, scalars.size()).filter(i -> scalars.get(i).type() == type).toArray();
  }

  private static int[] references(List<ScalarVariable> scalars, int[] positions) {
    return Arrays.stream(positions).map(i -> scalars.get(i).reference()).toArray();
  }

  private Whole[] wholes(String verb, List<ScalarVariable> scalars) {
    Whole[] wholes =
        Stream.of(ScalarVariable.Type.INTEGER, ScalarVariable.Type.BOOLEAN)
            .map(type -> new Whole(verb, type, scalars))
            .filter(whole -> whole.positions.length > 0)
            .toArray(Whole[]::new);
    Arrays.stream(wholes).forEach(whole -> instance.require(whole.function));
    return wholes;
  }

  /** Sets, then gets, with no step between. Pass an empty array for a side with no variables. */
  public void exchange(double[] in, double[] out, int at) {
    step(in, 0, 0, out, at);
  }

  /** Sets, steps and gets. Returns false, having got nothing, if the FMU discards the step. */
  public boolean step(double[] in, double time, double step, double[] out, int at) {
    for (Whole whole : wholeSets) {
      for (int i = 0; i < whole.positions.length; i++) {
        double value = in[whole.positions[i]];
        whole.values[i] = (int) whole.type.nearest(value);
      }
      instance.call(whole.function, whole.references, (long) whole.values.length, whole.values);
    }
    for (int i = 0; i < realSets.length; i++) {
      realValues[i] = in[realSets[i]];
    }
    if (!reals.attempt(realValues, time, step)) {
      return false;
    }
    double[] got = reals.result();
    for (int i = 0; i < realGets.length; i++) {
      out[at + realGets[i]] = scales[i] * got[i];
    }
    for (Whole whole : wholeGets) {
      instance.call(whole.function, whole.references, (long) whole.values.length, whole.values);
      for (int i = 0; i < whole.positions.length; i++) {
        out[at + whole.positions[i]] =
            whole.type == ScalarVariable.Type.BOOLEAN && whole.values[i] != 0 ? 1 : whole.values[i];
      }
    }
    return true;
  }
}
