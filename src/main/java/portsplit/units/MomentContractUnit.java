package portsplit.units;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.DenseColumns;
import portsplit.algebra.RecentValues;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.instance.Slave;
import portsplit.master.Plan;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.ErrorBound;
import portsplit.master.unit.Substeps;
import portsplit.master.unit.UnitDescription;

/**
 * An FMU that exchanges moments by version 2 of the port contract. It learns of another step size,
 * and shows its response to an input, in a rehearsal: a step that moves nothing but its clock.
 */
public final class MomentContractUnit extends ContractUnit implements ErrorBound {
  private final int moments;
  private final int width;
  private final Substeps substeps;
  private final Slave.Exchange stepping;
  private final Slave.Exchange responding;
  private final Slave.Exchange judging;
  private final Slave.Exchange beginning;
  private final Slave.Exchange constants;
  private final boolean controlled;

  /** The moments of u; then horizon, gaussSteps and rehearse. */
  private final double[] given;

  private final double[] a;
  private final double[] mean;
  private final RecentValues<Response> responses;
  private double energy;
  private double rate;
  private boolean exactFlow;
  private double now;
  private boolean unread;

  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Response(int steps, double[] z, double[] w) {}

  /** Takes over a slave that is in initialisation. */
  public MomentContractUnit(
      UnitDescription description, ModelDescription model, Slave slave, int least, Plan plan) {
    super(description, model, slave);
    moments = plan.knownMoments();
    controlled = plan.controlled();
    now = plan.start();
    width = moments * size;
    substeps = new Substeps(least);
    responses = RecentValues.ofSteps(2.0 * width * width, this::respond);
    int[] set =
        references(
            Stream.concat(perMoment("uMoment"), Stream.of("horizon", "gaussSteps", "rehearse")));
    Stream<String> energies = controlled ? Stream.of("energy") : Stream.empty();
    stepping =
        slave.exchange(
            set,
            references(
                Stream.of(perPort(".y"), perMoment("aMoment"), energies).flatMap(names -> names)));
    responding =
        slave.exchange(
            set,
            references(
                Stream.concat(perMoment("Zu"), controlled ? perMoment("Wu") : Stream.empty())));
    judging = slave.exchange(set, references(Stream.of("stepError")));
    beginning = slave.exchange(references(Stream.of("moments")), NONE);
    constants = slave.exchange(NONE, references(Stream.of("rate", "exactFlow")));
    given = new double[set.length];
    a = new double[width];
    mean = new double[width];
  }

  private Stream<String> perMoment(String name) {
    return perPort(
        IntStream.rangeClosed(1, moments)
            .mapToObj(j -> "." + name + "[" + j + "]")
            .toArray(String[]::new));
  }

  @Override
  public void start(double horizon) {
    beginning.submit(new double[] {moments}, 0, 0);
    beginning.result();
    super.start(0);
    double[] got = read(constants);
    rate = got[0];
    exactFlow = got[1] != 0;
    energy = ledger()[0];
  }

  /** 0 leaves it to the FMU's substeps. */
  private int gaussSteps(double span) {
    return substeps.raised(span) ? substeps.in(span) : 0;
  }

  private void ask(double horizon, boolean rehearse) {
    given[width] = horizon;
    given[width + 1] = gaussSteps(horizon);
    given[width + 2] = rehearse ? 1 : 0;
  }

  @Override
  double[] ownOutput() {
    if (unread) {
      double[] got = stepping.result();
      System.arraycopy(got, 0, y, 0, size);
      System.arraycopy(got, size, a, 0, width);
      energy = controlled ? got[size + width] : energy;
      unread = false;
    }
    return y;
  }

  @Override
  public double[] freeMean(double time, double span) {
    now = time;
    if (span != given[width] || gaussSteps(span) != given[width + 1]) {
      ask(span, true);
      tick(stepping, given, time, span);
      unread = true;
    }
    ownOutput();
    return a;
  }

  private Response respond(double span) {
    var response =
        new Response(substeps.in(span), new double[width * width], new double[width * width]);
    ask(span, true);
    for (int j = 0; j < width; j++) {
      Arrays.fill(given, 0, width, 0);
      given[j] = 1;
      tick(responding, given, now, span);
      double[] got = responding.result();
      for (int i = 0; i < width; i++) {
        response.z[i * width + j] = got[i];
        response.w[i * width + j] = controlled ? got[width + i] : 0;
      }
    }
    return response;
  }

  private Response kept(double span) {
    if (responses.get(span).steps != substeps.in(span)) {
      responses.clear();
    }
    return responses.get(span);
  }

  @Override
  public double[] response(double span) {
    return kept(span).z;
  }

  @Override
  public double[] effect(double span) {
    return kept(span).w;
  }

  @Override
  public double stepError(double span, double[] u) {
    System.arraycopy(u, 0, given, 0, width);
    ask(span, true);
    tick(judging, given, now, span);
    return judging.result()[0];
  }

  @Override
  public void commit(double time, double span, double[] u, double horizon) {
    System.arraycopy(freeMean(time, span), 0, mean, 0, width);
    double[] z = response(span);
    int used = width;
    while (used > 0 && u[used - 1] == 0) {
      used--;
    }
    for (int i = 0; i < width; i++) {
      mean[i] += DenseColumns.dot(z, i * width, u, used);
    }
    System.arraycopy(u, 0, given, 0, width);
    ask(horizon > 0 ? horizon : span, false);
    step(stepping, given, time, span);
    advanced(u);
    unread = true;
  }

  @Override
  public double[] mean() {
    return mean;
  }

  @Override
  public Capabilities capabilities() {
    return super.capabilities().withMoments(moments).withBound(this);
  }

  @Override
  public DMatrixSparseCSC feedthrough() {
    return feedthrough.d;
  }

  @Override
  public double[] freeOutput() {
    return ownOutput();
  }

  @Override
  public double rate() {
    return rate;
  }

  @Override
  public double roundOff(double span) {
    return roundOff(span, rate);
  }

  @Override
  public double drift(double[] u, double scale, double duration, double tolerance) {
    return drift(u, scale, duration, tolerance, rate());
  }

  @Override
  public double energy() {
    ownOutput();
    return energy;
  }

  @Override
  public boolean exactFlow() {
    return exactFlow;
  }

  @Override
  public Substeps substeps() {
    return substeps;
  }
}
