package portsplit.master.coupling;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.master.unit.LinearResponse;
import portsplit.master.unit.Unit;
import portsplit.master.unit.UnitDescription;
import portsplit.model.Method;
import portsplit.model.RunException;
import portsplit.model.Variable;

/**
 * A unit, with what the master keeps for it during a run. Each moment of an input or output has a
 * slot of its own, in the order of {@link Unit}. After the outputs' slots come any variables of a
 * contract unit that plain connections read; these have one moment.
 */
public final class WiredUnit {
  public final Unit unit;
  public final UnitDescription description;
  public final Capabilities capabilities;

  /** Its response, if the scheme kicks it and lets it advance freely; else null. */
  public final @Nullable LinearResponse split;

  public final int moments;

  /** Its input over the next move. */
  public final double[] u;

  /** The mean outputs that its last move really had. */
  public double[] mean;

  /** Its outputs in the last row. */
  public double[] shown = {};

  /** Its {@link Unit#ledger} at the last row. */
  public final double[] ledger = new double[Unit.LEDGER.size()];

  /** Its output slots that feed some input, and where the first stands among all such. */
  public int[] sent = {};

  public int firstSent;

  /** What is added to its inputs. */
  public Wiring.Term[] terms = {};

  public Wiring.Drive[] drives = {};

  public Extrapolator extrapolator = new Extrapolator(new int[0]);
  public boolean failed;

  private final @Nullable LinearResponse linear;
  private final Unit.@Nullable Probe variables;
  private final boolean passive;
  private final int inputs;
  private final int outputs;

  /** How many of its first output slots have a mean that is known in advance. */
  private final int known;

  private final double[] present;
  private final double[] expected;

  /** The names are those that plain connections read. */
  public WiredUnit(Unit unit, boolean split, List<String> read) {
    this.unit = unit;
    capabilities = unit.capabilities();
    linear = capabilities.response();
    this.split = split && capabilities.has(Trait.KICKS) ? linear : null;
    moments = capabilities.moments();
    passive = capabilities.has(Trait.PASSIVE);
    List<String> names =
        linear == null || read.isEmpty() ? List.of() : Variable.names(unit.variables());
    int[] found = read.stream().mapToInt(names::indexOf).filter(i -> i >= 0).distinct().toArray();
    variables = found.length == 0 ? null : unit.probe(found);
    inputs = unit.description().inputs().size();
    outputs = unit.description().outputs().size();
    description =
        unit.description()
            .withOutputs(Arrays.stream(found).mapToObj(unit.variables()::get).toList());
    u = new double[moments * inputs];
    mean = new double[moments * outputs];
    known = linear == null ? 0 : mean.length;
    present = new double[mean.length + found.length];
    expected = new double[present.length];
  }

  int inputSlot(int input, int degree) {
    return degree * inputs + input;
  }

  public int outputSlot(int output, int degree) {
    return output < outputs ? degree * outputs + output : (moments - 1) * outputs + output;
  }

  /** The position in the description of the input or output that a slot belongs to. */
  int inputOf(int slot) {
    return slot % inputs;
  }

  int outputOf(int slot) {
    return slot < moments * outputs ? slot % outputs : slot - (moments - 1) * outputs;
  }

  UnitDescription.Input input(int slot) {
    return description.inputs().get(inputOf(slot));
  }

  public UnitDescription.Output output(int slot) {
    return description.outputs().get(outputOf(slot));
  }

  /** How many moments this input can follow. */
  int inputMoments(int input) {
    return input(input).discrete() || input(input).stepwise() ? 1 : moments;
  }

  /** How many moments of this output can be had in time. */
  int outputMoments(int output) {
    boolean found = linear != null || capabilities.has(Trait.REPEATS);
    return found && output < outputs && !output(output).discrete() ? moments : 1;
  }

  /** Whether the mean of this output slot is only predicted. */
  public boolean predicted(int slot) {
    return slot >= known && !iterated();
  }

  /** Gives it its wired output slots, the first of which stands at this place among all. */
  void wire(int[] slots, int first) {
    sent = slots;
    firstSent = first;
    extrapolator =
        new Extrapolator(
            Arrays.stream(slots)
                .filter(i -> i >= known && description.method() != Method.HOLD)
                .filter(i -> i == outputSlot(outputOf(i), 0) && !output(i).discrete())
                .toArray());
  }

  /** Whether the coupled stage finds its mean outputs by trials. */
  boolean iterated() {
    return capabilities.has(Trait.REPEATS) && sent.length > 0;
  }

  /** Its output slots now. */
  public double[] present() {
    return slots(unit.output());
  }

  /** The slots for these outputs of an instant, which have no higher moments. */
  double[] slots(double[] own) {
    if (present.length == outputs) {
      return own;
    }
    System.arraycopy(own, 0, present, 0, outputs);
    if (variables != null) {
      variables.read(present, moments * outputs);
    }
    return present;
  }

  /** {@code a} of its next move in a coupled stage; where that is not known, a prediction of ȳ. */
  double[] expectedMean(double time, double span) {
    double[] a = split == null && linear != null ? linear.freeMean(time, span) : unit.output();
    if (known == expected.length) {
      return a;
    }
    System.arraycopy(a, 0, expected, 0, known);
    System.arraycopy(present(), known, expected, known, expected.length - known);
    extrapolator.predict(expected, span);
    return expected;
  }

  /** {@code Z} of that move, row by row; empty if it is not known in advance. */
  public double[] response(double span) {
    if (linear == null) {
      return new double[0];
    }
    return Arrays.copyOf(
        split == null ? linear.response(span) : split.kickResponse(span),
        expected.length * u.length);
  }

  /** Marks it as the one in whose call the run failed. */
  public RunException blamed(RunException failure) {
    failed = true;
    return failure;
  }

  /** Whether nothing is known of its passivity, as with another tool's FMU. */
  public boolean foreign() {
    return !passive;
  }

  /** Copies its wired output slots to their places among all. */
  public void send(double[] own, double[] all) {
    for (int k = 0; k < sent.length; k++) {
      all[firstSent + k] = own[sent[k]];
    }
  }

  /** Where a wired output slot stands among all. */
  int column(int slot) {
    return firstSent + Arrays.binarySearch(sent, slot);
  }

  public String inputName(int slot) {
    return description.name() + "." + input(slot).alias();
  }

  String outputName(int slot) {
    return description.name() + "." + output(slot).variable().name();
  }
}
