package portsplit.units;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.Slave;
import portsplit.master.unit.UnitDescription;
import portsplit.model.Port;
import portsplit.model.PortPosition;
import portsplit.model.Variable;

/**
 * An FMU that meets the port contract (docs/reference/port-contract.md).
 *
 * <p>FMI 2.0 allows no step of length 0 and no get right after a set, so a kick waits for the next
 * step. Until then, everything that is read includes it: {@code y + M λ}, {@code H + λᵀ(y + M λ/2)}
 * and {@code x + B λ}.
 */
public sealed class ContractUnit extends LinearUnit permits MomentContractUnit {
  static final int[] NONE = {};
  private static final double[] NOTHING = {};

  final Slave slave;
  private final ModelDescription model;
  private final List<ModelDescription.ContractPort> ports;
  private final UnitDescription description;
  private final List<ScalarVariable> recordable;
  final int size;
  private final Slave.Exchange free;
  private final Slave.Exchange driven;
  private final Slave.Exchange readLedger;
  private final Slave.Exchange readZ;
  private final double[] impulse;
  final double[] y;
  private final double[] mean;
  private final double[] a;
  private final double[] ledger = new double[LEDGER.size()];
  private double[] m = {};
  private double kickWork;
  private boolean freeUnread;
  private boolean drivenUnread;
  long steps;

  /** Where the last look ahead has left its clock. */
  private double clock = Double.NEGATIVE_INFINITY;

  /** Takes over a slave that is in initialisation. */
  public ContractUnit(UnitDescription description, ModelDescription model, Slave slave) {
    this(description, model, slave, model.contract().orElseThrow());
  }

  private ContractUnit(
      UnitDescription description,
      ModelDescription model,
      Slave slave,
      List<ModelDescription.ContractPort> ports) {
    super(
        ports.stream().anyMatch(port -> !port.feedthrough().isEmpty()),
        feedthroughOf(ports),
        ports.size() + 1);
    this.description = description;
    this.model = model;
    this.slave = slave;
    this.ports = ports;
    size = ports.size();
    Set<String> own = new HashSet<>(perPort(".y").toList());
    own.addAll(Variable.names(LEDGER));
    recordable =
        Stream.concat(
                LEDGER.stream().map(variable -> model.scalar(variable.name())),
                model.scalars().stream()
                    .filter(
                        s ->
                            s.output()
                                && s.type() == ScalarVariable.Type.REAL
                                && !own.contains(s.name())))
            .toList();
    free =
        slave.exchange(
            references(Stream.concat(perPort(".impulse"), Stream.of("advances"))),
            references(perPort(".y")));
    driven =
        slave.exchange(
            references(Stream.concat(perPort(".u"), Stream.of("horizon"))),
            references(perPort(".y", ".mean", ".a")));
    readLedger = slave.exchange(NONE, references(Variable.names(LEDGER).stream()));
    readZ = slave.exchange(NONE, matrix("Z"));
    impulse = new double[size + 1];
    y = new double[size];
    mean = new double[size];
    a = new double[size];
  }

  /** The signature of such an FMU. */
  public static UnitDescription description(String name, ModelDescription model, int substeps) {
    List<Port> ports = new ArrayList<>();
    for (ModelDescription.ContractPort port : model.contract().orElseThrow()) {
      ports.add(
          new Port(
              port.name(),
              model.scalar(port.name() + ".u").unit(),
              model.scalar(port.name() + ".y").unit()));
    }
    DMatrixSparseCSC d = feedthroughOf(model.contract().orElseThrow());
    return UnitDescription.ofContract(name, ports, d, model.contractStates(), substeps);
  }

  private static DMatrixSparseCSC feedthroughOf(List<ModelDescription.ContractPort> ports) {
    return gains(ports, ports.stream().map(port -> port.name() + ".y").toList());
  }

  /** What each port's input adds at once to these variables. */
  private static DMatrixSparseCSC gains(
      List<ModelDescription.ContractPort> ports, List<String> names) {
    var gains = new Entries(names.size(), ports.size());
    for (int port = 0; port < ports.size(); port++) {
      for (int i = 0; i < names.size(); i++) {
        gains.add(i, port, ports.get(port).feedthrough().getOrDefault(names.get(i), 0.0));
      }
    }
    return gains.matrix();
  }

  final Stream<String> perPort(String... suffixes) {
    return Arrays.stream(suffixes)
        .flatMap(suffix -> ports.stream().map(port -> port.name() + suffix));
  }

  final int[] references(Stream<String> names) {
    return ScalarVariable.references(names.map(model::scalar).toList());
  }

  private int[] matrix(String name) {
    return references(
        perPort("." + name)
            .flatMap(row -> IntStream.rangeClosed(1, size).mapToObj(j -> row + "[" + j + "]")));
  }

  static double[] read(Slave.Exchange exchange) {
    exchange.submit(NOTHING, 0, 0);
    return exchange.result();
  }

  @Override
  public UnitDescription description() {
    return description;
  }

  @Override
  public void start(double horizon) {
    held[size] = horizon;
    Slave.Exchange inputs =
        slave.exchange(references(Stream.concat(perPort(".u"), Stream.of("horizon"))), NONE);
    inputs.submit(held, 0, 0);
    inputs.result();
    slave.exitInitialization();
    m = read(slave.exchange(NONE, matrix("M")));
    double[] first = read(slave.exchange(NONE, references(perPort(".y", ".a"))));
    System.arraycopy(first, 0, y, 0, size);
    System.arraycopy(first, size, a, 0, size);
  }

  @Override
  double[] ownOutput() {
    if (freeUnread) {
      double[] got = free.result();
      for (int i = 0; i < size; i++) {
        y[i] = got[i];
      }
      freeUnread = false;
    } else if (drivenUnread) {
      double[] got = driven.result();
      for (int i = 0; i < size; i++) {
        y[i] = got[i];
        mean[i] = got[size + i];
        a[i] = got[2 * size + i];
      }
      drivenUnread = false;
    }
    return y;
  }

  @Override
  public double[] freeMean(double time, double span) {
    if (span != held[size]) {
      Arrays.fill(held, 0);
      held[size] = span;
      tick(driven, held, time, span);
      drivenUnread = true;
    }
    ownOutput();
    return a;
  }

  /** A new horizon counts only from the next step on, so this takes one too short to matter. */
  final void tick(Slave.Exchange exchange, double[] values, double time, double horizon) {
    double from = Math.max(clock, time);
    clock = from + Math.ulp(Math.abs(from) + horizon);
    exchange.submit(values, from, clock - from);
  }

  /** A step that ends where it would have without any {@link #tick}. */
  final void step(Slave.Exchange exchange, double[] values, double time, double span) {
    if (clock <= time) {
      exchange.submit(values, time, span);
    } else if (clock < time + span) {
      exchange.submit(values, clock, time + span - clock);
    } else {
      tick(exchange, values, time, span);
    }
    steps++;
  }

  @Override
  public double[] response(double span) {
    return read(readZ);
  }

  @Override
  public double[] kickResponse(double span) {
    return Arrays.stream(m).map(entry -> entry * span / 2).toArray();
  }

  @Override
  public void kick(double span, double[] u) {
    ownOutput();
    for (int i = 0; i < size; i++) {
      double change = 0;
      for (int j = 0; j < size; j++) {
        change += m[i * size + j] * u[j];
      }
      mean[i] = y[i] + span / 2 * change;
      y[i] += span * change;
      impulse[i] += span * u[i];
      kickWork += span * u[i] * mean[i];
    }
  }

  @Override
  public void advanceFreely(double time, double span, int count) {
    impulse[size] = count;
    free.submit(impulse, time, count * span);
    for (int i = 0; i < size; i++) {
      impulse[i] = 0;
    }
    kickWork = 0;
    freeUnread = true;
    steps++;
  }

  @Override
  public void commit(double time, double span, double[] u, double horizon) {
    for (int i = 0; i < size; i++) {
      held[i] = u[i];
    }
    held[size] = horizon;
    step(driven, held, time, span);
    advanced(u);
    drivenUnread = true;
  }

  @Override
  public double[] mean() {
    ownOutput();
    return mean;
  }

  @Override
  public double[] ledger() {
    double[] got = read(readLedger);
    ledger[0] = got[0] + kickWork;
    ledger[1] = got[1] + kickWork;
    ledger[2] = got[2];
    return ledger;
  }

  @Override
  List<Variable> stateVariables() {
    return Variable.lazily(recordable.size(), i -> recordable.get(i).variable());
  }

  @Override
  public List<PortPosition> positions() {
    return FmuPositions.ofContract(model, recordable);
  }

  @Override
  Probe stateProbe(int[] variables) {
    List<ScalarVariable> chosen = Arrays.stream(variables).mapToObj(recordable::get).toList();
    Slave.Exchange reading = slave.exchange(NONE, ScalarVariable.references(chosen));
    // What the waiting kick adds to each: B λ, and in a last column its work.
    var entries = new Entries(variables.length, size + 1);
    for (int i = 0; i < variables.length; i++) {
      entries.add(i, size, variables[i] < 2 ? 1 : 0);
      for (int port = 0; port < size; port++) {
        entries.add(i, port, ports.get(port).kicks().getOrDefault(chosen.get(i).name(), 0.0));
      }
    }
    DMatrixSparseCSC gains = entries.matrix();
    DMatrixSparseCSC jumps = gains(ports, chosen.stream().map(ScalarVariable::name).toList());
    double[] waiting = new double[size + 1];
    return (values, at) -> {
      double[] got = read(reading);
      System.arraycopy(impulse, 0, waiting, 0, size);
      waiting[size] = kickWork;
      Sparse.addProduct(1, gains, waiting, got);
      feedthrough.add(jumps, got);
      System.arraycopy(got, 0, values, at, got.length);
    };
  }

  @Override
  public long steps() {
    return steps;
  }

  @Override
  public void finish() {
    slave.terminate();
  }

  @Override
  public void close() {
    slave.close();
  }
}
