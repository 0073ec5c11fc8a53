package portsplit.fmi.instance;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.Block;
import portsplit.fmi.host.Call;

/** FMI 2's calls for a {@link VariableAccess}. */
final class Fmi2Transfer implements VariableAccess.Transfer {
  private final NativeExchange reals;
  private final int[] realSets;
  private final int[] realGets;
  private final double[] scales;
  private final Whole[] wholeSets;
  private final Whole[] wholeGets;
  private boolean begun;

  /** The Integer or Boolean variables of a list, and where they stand in it. */
  private static final class Whole {
    final ScalarVariable.Type type;
    final int[] positions;
    final IntBuffer values;
    final Call call;

    Whole(Instance instance, String verb, ScalarVariable.Type type, List<ScalarVariable> scalars) {
      this.type = type;
      positions = positions(scalars, type);
      Block block = instance.guest.queue.memory.allocate(Integer.BYTES * positions.length);
      values = block.bytes.asIntBuffer();
      call = instance.bind(verb + type, references(scalars, positions), positions.length, block);
    }
  }

  Fmi2Transfer(
      Instance instance, List<ScalarVariable> set, List<ScalarVariable> get, boolean undone) {
    realSets = positions(set, ScalarVariable.Type.REAL);
    realGets = positions(get, ScalarVariable.Type.REAL);
    scales = Arrays.stream(realGets).mapToDouble(i -> get.get(i).scale()).toArray();
    wholeSets = wholes(instance, "Set", set);
    wholeGets = wholes(instance, "Get", get);
    reals =
        new NativeExchange(
            instance,
            references(set, realSets),
            references(get, realGets),
            undone,
            Arrays.stream(wholeSets).map(whole -> whole.call).toList(),
            Arrays.stream(wholeGets).map(whole -> whole.call).toList());
  }

  private static int[] positions(List<ScalarVariable> scalars, ScalarVariable.Type type) {
    return IntStream.range(0, scalars.size()).filter(i -> scalars.get(i).type() == type).toArray();
  }

  private static int[] references(List<ScalarVariable> scalars, int[] positions) {
    return Arrays.stream(positions).map(i -> scalars.get(i).reference()).toArray();
  }

  private static Whole[] wholes(Instance instance, String verb, List<ScalarVariable> scalars) {
    return Stream.of(ScalarVariable.Type.INTEGER, ScalarVariable.Type.BOOLEAN)
        .filter(type -> positions(scalars, type).length > 0)
        .map(type -> new Whole(instance, verb, type, scalars))
        .toArray(Whole[]::new);
  }

  @Override
  public void begin(double[] in, double time, double step) {
    begun = true;
    reals.flush();
    write(in);
    reals.begin(time, step);
  }

  @Override
  public List<Call> calls() {
    return reals.calls(false);
  }

  @Override
  public void write(double[] in) {
    for (Whole whole : wholeSets) {
      for (int i = 0; i < whole.positions.length; i++) {
        double value = in[whole.positions[i]];
        whole.values.put(i, (int) whole.type.nearest(value));
      }
    }
    for (int i = 0; i < realSets.length; i++) {
      reals.put(i, in[realSets[i]]);
    }
  }

  @Override
  public boolean step(double[] in, double time, double step, double[] out, int at) {
    if (!begun) {
      begin(in, time, step);
    }
    begun = false;
    if (!reals.finish()) {
      return false;
    }
    read(out, at);
    return true;
  }

  @Override
  public void read(double[] out, int at) {
    for (int i = 0; i < realGets.length; i++) {
      out[at + realGets[i]] = scales[i] * reals.got(i);
    }
    for (Whole whole : wholeGets) {
      for (int i = 0; i < whole.positions.length; i++) {
        int value = whole.values.get(i);
        out[at + whole.positions[i]] =
            whole.type == ScalarVariable.Type.BOOLEAN && value != 0 ? 1 : value;
      }
    }
  }
}
