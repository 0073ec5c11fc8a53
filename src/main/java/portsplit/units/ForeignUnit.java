package portsplit.units;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.ModelInstance;
import portsplit.fmi.instance.VariableAccess;
import portsplit.master.Plan;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.master.unit.Unit;
import portsplit.master.unit.UnitDescription;
import portsplit.model.Method;
import portsplit.model.Numbers;
import portsplit.model.PortPosition;
import portsplit.model.RunException;
import portsplit.model.Variable;

/** What all FMUs without the port contract share: their variables, their start and their ledger. */
abstract class ForeignUnit implements Unit {
  static final double[] NOTHING = {};

  /** A step that fails is cut in half at most this often. */
  static final int MOST_HALVINGS = 8;

  final ModelInstance instance;
  final CoupledVariables coupled;
  UnitDescription description;
  final int substeps;
  final int moments;
  final int outputs;

  /** The outputs now, and after them their integrals. */
  final double[] y;

  /** The values for the input variables. */
  final double[] in;

  final double[] mean;

  /** The variables of {@link #y}. */
  final List<ScalarVariable> watched;

  /** The time that it has reached. */
  double now;

  long steps;
  double stoppedAt = Double.NaN;

  private final VariableAccess setInputs;
  private final VariableAccess getOutputs;
  private final VariableAccess getWatched;
  private final VariableAccess getLedger;
  private final RecordableVariables recordable;

  /** The outputs that are inputs too, as a tunable parameter may be. */
  private final int[] echoes;

  /** The inputs that a step leaves as they were at the instant before it. */
  final boolean[] instantaneous;

  /** The wired 64-bit variables that pass as doubles, and have not been too large for that yet. */
  private final List<Rounded> rounded = new ArrayList<>();

  private record Rounded(String name, DoubleSupplier value) {}

  private final ScalarVariable[] inputs;
  private final int ports;
  private final double[] signs;
  private final boolean[] held;
  private final double[] ledger = new double[LEDGER.size()];

  private boolean read;

  private double supplied;
  private double initialEnergy;

  ForeignUnit(
      ModelInstance instance,
      CoupledVariables coupled,
      Method method,
      int substeps,
      int moments,
      Plan plan) {
    now = plan.start();
    this.moments = moments;
    outputs = coupled.outputs.size();
    this.instance = instance;
    this.coupled = coupled;
    this.substeps = Math.max(1, substeps);
    description = coupled.description(method);
    watched = Stream.concat(coupled.outputs.stream(), coupled.integrals.values().stream()).toList();
    y = new double[watched.size()];
    in = new double[coupled.inputs.size()];
    mean = new double[moments * outputs];
    held = new boolean[outputs];
    for (int i = 0; i < held.length; i++) {
      held[i] = coupled.held(i, method);
    }
    inputs = coupled.inputs.toArray(ScalarVariable[]::new);
    ports = coupled.ports.size();
    echoes =
        IntStream.range(0, outputs)
            .filter(i -> watched.get(i).parameter() && coupled.inputs.contains(watched.get(i)))
            .toArray();
    instantaneous = new boolean[in.length];
    for (int i = 0; i < in.length; i++) {
      instantaneous[i] = !instance.exchange && coupled.instantaneous(i);
    }
    watchDigits(watched.subList(0, coupled.used), y);
    watchDigits(coupled.inputs, in);
    instance.interruptions.resolution = plan.resolution();
    instance.tokens().keep(y);
    instance.tokens().keep(in);
    signs = coupled.signs.stream().mapToDouble(sign -> sign).toArray();
    setInputs = new VariableAccess(instance, coupled.inputs, List.of());
    getOutputs = new VariableAccess(instance, List.of(), coupled.outputs);
    getWatched = new VariableAccess(instance, List.of(), watched);
    getLedger = new VariableAccess(instance, List.of(), coupled.ledger);

    recordable = new RecordableVariables(instance, coupled, in);
  }

  private void watchDigits(List<ScalarVariable> variables, double[] values) {
    IntStream.range(0, variables.size())
        .filter(
            i ->
                variables.get(i).storage().encoding().wide()
                    && !instance.hasToken(variables.get(i)))
        .forEach(i -> rounded.add(new Rounded(variables.get(i).name(), () -> values[i])));
  }

  /** Has the master couple it by a plainer method than the one that it was opened for. */
  final void coupleBy(Method method) {
    description = description.with(method);
  }

  /** Advances, and leaves the new outputs in {@link #y} and their means in {@link #mean}. */
  abstract void move(double time, double span, double[] u);

  /** Whether the step is over by the time of its commit, so that a request to stop may be in it. */
  boolean movesBeforeCommit() {
    return false;
  }

  /** Called before the first step, with variables that will be recorded. */
  void recording(List<ScalarVariable> variables) {}

  /** Called between the end of initialisation and the first reading. */
  abstract void started();

  final boolean held(int output) {
    return held[output];
  }

  /** Takes the inputs of a step, or of a point within it. */
  final void hold(double[] u) {
    take(u, false);
  }

  /** Takes the inputs of an instant between steps. */
  final void sample(double[] u) {
    take(u, true);
    for (int output : echoes) {
      y[output] = in[coupled.inputs.indexOf(watched.get(output))];
    }
  }

  /** Every value that an input gets passes here, and so stays within its min and max. */
  private void take(double[] u, boolean instant) {
    for (int i = 0; i < in.length; i++) {
      if (!Double.isNaN(u[i]) && (instant || !instantaneous[i])) {
        in[i] = inputs[i].clamp(signs[i] * u[i]);
      }
    }
  }

  final void readWatched(double[] values) {
    getWatched.exchange(NOTHING, values, 0);
  }

  /** An FMU's NaN would otherwise surface far from its cause. */
  private void checkFinite(double time) {
    for (int k = rounded.size() - 1; k >= 0; k--) {
      if (Math.abs(rounded.get(k).value.getAsDouble()) >= 0x1p53) {
        instance.warn(
            "%s.%s is beyond 2^53 at t = %s s, and may lose its last digits; only a setting or a plain connection to its own type keeps them"
                .formatted(description.name(), rounded.remove(k).name, Numbers.text(time)));
      }
    }
    for (int i = 0; i < y.length; i++) {
      if (!Double.isFinite(y[i]) && (i < coupled.used || i >= outputs)) {
        throw new RunException(
            "%s.%s is %s at t = %s s"
                .formatted(description.name(), watched.get(i).name(), y[i], Numbers.text(time)));
      }
    }
  }

  @Override
  public final UnitDescription description() {
    return description;
  }

  @Override
  public Capabilities capabilities() {
    return Capabilities.NONE
        .withMoments(moments)
        .with(Trait.FEEDTHROUGH)
        .with(Trait.REPEATS, description.method().iterates());
  }

  @Override
  public final double[] initialOutput(double[] u) {
    sample(u);
    int[] given = IntStream.range(0, in.length).filter(i -> !Double.isNaN(u[i])).toArray();
    (given.length == in.length
            ? setInputs
            : new VariableAccess(
                instance, Arrays.stream(given).mapToObj(coupled.inputs::get).toList(), List.of()))
        .exchange(Arrays.stream(given).mapToDouble(i -> in[i]).toArray(), NOTHING, 0);
    read = false;
    return output();
  }

  @Override
  public final void start(double horizon) {
    instance.exitInitialization();
    started();
    readWatched(y);
    checkFinite(now);
    initialEnergy = ledger()[0];
  }

  @Override
  public final double[] output() {
    if (!read) {
      getOutputs.exchange(NOTHING, y, 0);
      read = true;
    }
    return y;
  }

  /** Co-Simulation allows no get after a set without a step, so only the recorded inputs follow. */
  @Override
  public double[] outputAt(double[] u) {
    sample(u);
    return y;
  }

  @Override
  public final void commit(double time, double span, double[] u, double horizon) {
    if (!Double.isNaN(stoppedAt) && !movesBeforeCommit()) {
      Arrays.fill(mean(), 0);
      System.arraycopy(y, 0, mean(), 0, outputs);
    } else {
      move(time, span, u);
      checkFinite(time + span);
    }
    now = time + span;
    supplied += work(span, u);
  }

  /** The power into its ports, with the inputs that it holds and these outputs. */
  final double power(double[] values) {
    double power = 0;
    for (int port = 0; port < ports; port++) {
      power += in[port] / signs[port] * values[port];
    }
    return power;
  }

  /** The energy that its ports took in over the last step. */
  double work(double span, double[] u) {
    return span * power(mean);
  }

  @Override
  public double[] mean() {
    return mean;
  }

  /**
   * With only its stored energy known, the rest of what it took in was lost; with nothing, it is
   * stored.
   */
  @Override
  public final double[] ledger() {
    int reported = coupled.ledger.size();
    if (reported == 0) {
      ledger[0] = supplied;
    } else {
      getLedger.exchange(NOTHING, ledger, 0);
    }
    if (reported < ledger.length) {
      ledger[1] = supplied;
      ledger[2] = supplied - (ledger[0] - initialEnergy);
    }
    return ledger;
  }

  @Override
  public final List<Variable> variables() {
    return Variable.lazily(recordable.all.size(), i -> recordable.all.get(i).variable());
  }

  @Override
  public final boolean continuous(int variable) {
    return recordable.all.get(variable).continuous();
  }

  @Override
  public final int usualVariables() {
    return recordable.usual;
  }

  @Override
  public final int listedVariables() {
    return recordable.listed;
  }

  @Override
  public boolean sampled(Variable variable) {
    return coupled.model.find(variable.name()).filter(coupled.model::ticks).isPresent();
  }

  @Override
  public final @Nullable String text(int variable) {
    return recordable.text(variable);
  }

  @Override
  public final List<PortPosition> positions() {
    return FmuPositions.of(coupled, recordable.all);
  }

  @Override
  public final Probe probe(int[] variables) {
    List<ScalarVariable> chosen = Arrays.stream(variables).mapToObj(recordable.all::get).toList();
    recording(chosen);
    return recordable.probe(chosen);
  }

  @Override
  public final Optional<DoubleConsumer> unwiredInput(String name) {
    return coupled
        .model
        .find(name)
        .filter(scalar -> scalar.input() && scalar.type() != ScalarVariable.Type.STRING)
        .filter(
            scalar ->
                coupled.inputs.stream()
                    .noneMatch(wired -> wired.identity().equals(scalar.identity())))
        .map(
            scalar -> {
              var setting = new VariableAccess(instance, List.of(scalar), List.of());
              return value -> {
                double taken = scalar.clamp(value);
                if (taken != value) {
                  instance.warn(
                      "%s is sent %s, which is out of its range; it gets %s instead"
                          .formatted(name, Numbers.text(value, 6), Numbers.text(taken, 6)));
                }
                setUnwired(scalar, setting, new double[] {taken});
              };
            });
  }

  abstract void setUnwired(ScalarVariable input, VariableAccess setting, double[] value);

  @Override
  public final long steps() {
    return steps;
  }

  @Override
  public final double stoppedAt() {
    return stoppedAt;
  }

  @Override
  public final void finish() {
    instance.terminate();
  }

  @Override
  public final void close() {
    instance.close();
  }
}
