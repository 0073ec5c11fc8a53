package portsplit.units;

import java.util.OptionalDouble;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.master.Plan;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.ErrorBound;
import portsplit.master.unit.Substeps;
import portsplit.model.UnitSpec;
import portsplit.solver.MomentSolver;

/** A unit that runs in this JVM, and exchanges moments. */
public final class JavaMomentUnit extends JavaUnit implements ErrorBound {
  private final MomentSolver flow;
  private final int moments;
  private final Substeps substeps;
  private final double[] z;
  private final double[] w;
  private int previewedSteps;
  private double respondedSpan;
  private int respondedSteps;

  public JavaMomentUnit(UnitSpec.OfModel spec, int moments) {
    this(spec, new MomentSolver(spec.model(), moments), moments);
  }

  private JavaMomentUnit(UnitSpec.OfModel spec, MomentSolver flow, int moments) {
    super(spec, flow.solver, moments);
    this.flow = flow;
    this.moments = moments;
    substeps = new Substeps(spec.substeps());
    z = new double[a.length * a.length];
    w = new double[z.length];
  }

  @Override
  void preview(double span) {
    previewedSteps = substeps.in(span);
    flow.preview(span, previewedSteps, zero, a);
  }

  @Override
  double integrate(double span, int count, double[] u) {
    return flow.advance(span, substeps.in(span), u, mean);
  }

  @Override
  public double[] freeMean(double time, double span) {
    if (substeps.in(span) != previewedSteps) {
      horizon = 0;
    }
    return super.freeMean(time, span);
  }

  @Override
  public double[] response(double span) {
    if (span != respondedSpan || substeps.in(span) != respondedSteps) {
      respondedSpan = span;
      respondedSteps = substeps.in(span);
      flow.respond(span, respondedSteps, z, w);
    }
    return z;
  }

  @Override
  public double[] effect(double span) {
    response(span);
    return w;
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
    return y;
  }

  @Override
  public double rate() {
    return flow.rate();
  }

  @Override
  public double roundOff(double span) {
    return roundOff(span, rate());
  }

  @Override
  public double drift(double[] u, double scale, double duration, double tolerance) {
    OptionalDouble modal = flow.modalDrift(duration / Plan.DEFAULT_ROWS);
    return modal.isPresent() ? modal.getAsDouble() : drift(u, scale, duration, tolerance, rate());
  }

  @Override
  public double energy() {
    return flow.solver.energy();
  }

  @Override
  public boolean exactFlow() {
    return flow.exact();
  }

  @Override
  public Substeps substeps() {
    return substeps;
  }

  @Override
  public double stepError(double span, double[] u) {
    return flow.stepError(span, substeps.in(span), u);
  }
}
