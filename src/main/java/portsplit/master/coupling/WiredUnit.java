package portsplit.master.coupling;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import portsplit.master.Plan;
import portsplit.master.joint.JointUnit;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.master.unit.LinearResponse;
import portsplit.master.unit.Refusal;
import portsplit.master.unit.Unit;
import portsplit.master.unit.UnitDescription;
import portsplit.model.Method;
import portsplit.model.Names;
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

  /** Both together. */
  public Wiring.Feed[] feeds = {};

  /** The moments of its outputs in the last attempt. */
  public double[] attempted = {};

  /**
   * Whether the links among it and others like it are solved at every point of their integration.
   */
  public boolean joined;

  public boolean failed;

  final boolean feedsThrough;

  /** The units on whose outputs its inputs act within a step, itself among them. */
  WiredUnit[] together = {this};

  /** Whether one of those feeds an input through the wiring of a step. */
  boolean exchanging;

  private @Nullable Group group;

  /** Whether it has taken the present step before the others. */
  private boolean led;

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
    feedsThrough = capabilities.has(Trait.FEEDTHROUGH);
    List<String> names =
        (linear == null && !isJoint()) || read.isEmpty()
            ? List.of()
            : Variable.names(unit.variables());
    int[] found = read.stream().mapToInt(names::indexOf).filter(i -> i >= 0).distinct().toArray();
    variables = found.length == 0 ? null : unit.probe(found);
    inputs = unit.description().inputs().size();
    outputs = unit.description().outputs().size();
    description =
        unit.description()
            .withOutputs(Arrays.stream(found).mapToObj(unit.variables()::get).toList());
    u = new double[moments * inputs];
    mean = new double[moments * outputs];
    known = linear == null && !isJoint() ? 0 : mean.length;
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
  public int inputOf(int slot) {
    return slot % inputs;
  }

  int outputOf(int slot) {
    return slot < moments * outputs ? slot % outputs : slot - (moments - 1) * outputs;
  }

  public UnitDescription.Input input(int slot) {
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
    boolean found = linear != null || isJoint() || capabilities.has(Trait.REPEATS);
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
  public boolean iterated() {
    return capabilities.has(Trait.REPEATS) && exchanging;
  }

  /** Whether its inputs can act on a wired output, at an instant or else within a step. */
  boolean sends(boolean instant) {
    return instant ? sent.length > 0 : exchanging;
  }

  public boolean isJoint() {
    return unit instanceof JointUnit;
  }

  /** Whether a step's error in it is known in advance: by its own bound, or as a joint of such. */
  public boolean judged() {
    return capabilities.bound() != null
        || (isJoint()
            && Arrays.stream(terms).allMatch(term -> term.source.capabilities.bound() != null));
  }

  /** Whether it can attempt a step and not take it. */
  public boolean repeats() {
    return group != null || capabilities.has(Trait.REPEATS);
  }

  /** The highest order that a link to it can have. */
  public int order(Plan plan) {
    return Math.min(plan.order(), capabilities.has(Trait.STAIRS) ? 4 : 2 * moments);
  }

  public void moveWith(Group others) {
    group = others;
    together = others.members();
  }

  /** The moments of its outputs over this step, with its present {@link #u}. */
  public double[] attempt(double time, double span) {
    try {
      if (group != null) {
        group.attempt(time, span);
      }
      attempted = group != null ? unit.mean() : unit.attempt(time, span, u);
      return attempted;
    } catch (Refusal e) {
      throw e.by(description.name());
    } catch (RunException e) {
      throw together.length == 1 ? blamed(e) : e;
    }
  }

  /** An attempt that cannot be taken back. Its result then stands for the prediction. */
  public void lead(double time, double span) {
    attempt(time, span);
    led = true;
  }

  /** The first event within the step last attempted or taken; infinite if there was none. */
  public double eventTime() {
    return group != null ? group.eventTime() : unit.eventTime();
  }

  /** Takes the step with its present {@link #u}. A group moves with its first member. */
  public void commit(double time, double span, double horizon) {
    led = false;
    if (group != null && together[0] == this) {
      group.commit(time, span);
    }
    try {
      unit.commit(time, span, u, horizon);
    } catch (Refusal e) {
      throw blamed(e.failure());
    } catch (RunException e) {
      throw blamed(e);
    }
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
    if (led) {
      return attempted;
    }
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
  public int column(int slot) {
    return firstSent + Arrays.binarySearch(sent, slot);
  }

  public String inputName(int slot) {
    return Names.within(description.name(), input(slot).alias());
  }

  public String outputName(int slot) {
    return Names.within(description.name(), output(slot).variable().name());
  }
}
