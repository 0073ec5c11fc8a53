package portsplit.fmi.instance;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.Call;
import portsplit.model.RunException;

/**
 * A transfer in which some variables do not pass as doubles. Those with {@link Tokens} get calls of
 * their own, and clocks and clocked variables are left to {@link Clocks}.
 */
final class IndirectTransfer implements VariableAccess.Transfer {
  private final ModelInstance instance;
  private final ModelDescription model;
  private final List<ScalarVariable> set;
  private final List<ScalarVariable> get;
  private final VariableAccess.Transfer direct;

  // Places in the two lists.
  private final int[] directSets;
  private final int[] directGets;
  private final int[] otherSets;
  private final int[] otherGets;

  private final double[] directIn;
  private final double[] directOut;

  IndirectTransfer(
      ModelInstance instance, List<ScalarVariable> set, List<ScalarVariable> get, boolean undone) {
    this.instance = instance;
    this.set = set;
    this.get = get;
    model = instance.model;
    directSets = places(instance, set, false);
    directGets = places(instance, get, false);
    otherSets = places(instance, set, true);
    otherGets = places(instance, get, true);
    directIn = new double[directSets.length];
    directOut = new double[directGets.length];
    direct =
        instance.transfer(
            Arrays.stream(directSets).mapToObj(set::get).toList(),
            Arrays.stream(directGets).mapToObj(get::get).toList(),
            undone);
    get.forEach(instance::follow);
  }

  static int[] places(ModelInstance instance, List<ScalarVariable> all, boolean indirect) {
    ModelDescription model = instance.model;
    return IntStream.range(0, all.size())
        .filter(i -> indirect == (instance.hasToken(all.get(i)) || model.ticks(all.get(i))))
        .toArray();
  }

  private double[] picked(double[] in) {
    Arrays.setAll(directIn, i -> in[directSets[i]]);
    return directIn;
  }

  /** With {@code byEvent}, what has changed waits for Event Mode; else {@code now} sets it. */
  private void give(double[] in, boolean byEvent, boolean now) {
    for (int place : otherSets) {
      ScalarVariable input = set.get(place);
      Object value =
          instance.hasToken(input) ? instance.tokens.value(in[place]) : (Object) in[place];
      if (model.ticks(input)) {
        instance.giveClocked(input, value);
      } else if (byEvent) {
        instance.interruptions.give(input, value);
      } else if (now) {
        instance.put(input, value);
        instance.interruptions.given.put(input, value);
      }
    }
  }

  private void collect(double[] out, int at) {
    for (int i = 0; i < directGets.length; i++) {
      out[at + directGets[i]] = directOut[i];
    }
    for (int place : otherGets) {
      ScalarVariable output = get.get(place);
      boolean text = output.type() == ScalarVariable.Type.STRING;
      Object value =
          instance
              .get(output)
              .orElseGet(
                  () -> {
                    if (text || model.ticks(output)) {
                      return text ? "" : (Object) 0;
                    }
                    throw new RunException(
                        "unit %s gives no value for %s%s"
                            .formatted(instance.unit, output.name(), instance.explanation()));
                  });
      out[at + place] =
          instance.hasToken(output)
              ? instance.tokens.of(value)
              : output.scale() * output.number(value);
    }
  }

  @Override
  public boolean step(double[] in, double time, double step, double[] out, int at) {
    give(in, step > 0 && instance.usesEventMode(), true);
    boolean taken = direct.step(picked(in), time, step, directOut, 0);
    if (taken) {
      collect(out, at);
    }
    return taken;
  }

  @Override
  public boolean takeEvent(double[] in, double time, double[] out) {
    give(in, instance.usesEventMode(), false);
    boolean taken = direct.takeEvent(picked(in), time, directOut);
    if (taken) {
      collect(out, 0);
    }
    return taken;
  }

  @Override
  public List<Call> calls() {
    return direct.calls();
  }

  /** For the continuous inputs of Model Exchange, which are all direct. */
  @Override
  public void write(double[] in) {
    direct.write(picked(in));
  }

  @Override
  public void read(double[] out, int at) {
    direct.read(directOut, 0);
    collect(out, at);
  }
}
