package portsplit.master.joint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.master.Plan;
import portsplit.master.coupling.CoupledStage;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.Refusal;
import portsplit.master.unit.Unit;
import portsplit.model.JointSpec;
import portsplit.model.Network;
import portsplit.model.PortPosition;
import portsplit.model.Variable;

/** The joints of a run: makes their units, starts them, and keeps the rigid ones closed. */
public final class Joints {
  /** The first force of a rigid joint is read from a trial of this share of a step. */
  private static final double TRIAL = 1.0 / 16;

  private static final double SHORTEST = 0x1p-20;

  public final List<JointUnit> units = new ArrayList<>();

  private final Map<String, Unit> byName = new HashMap<>();
  private final Plan plan;
  private @Nullable RigidRows rigid;

  /** For a network whose joints have their rows. */
  public Joints(Network network, List<? extends Unit> others, Plan plan) {
    this.plan = plan;
    others.forEach(unit -> byName.put(unit.description().name(), unit));
    for (JointSpec joint : network.joints()) {
      if (joint.law() == null && !plan.scheme().dissipative()) {
        throw joint
            .place()
            .error(
                "%s is rigid, which jacobi and gauss-seidel cannot solve for; give it a stiffness"
                    .formatted(joint.title()));
      }
      int moments =
          joint.ends().mapToInt(end -> moments(unit(end))).reduce(plan.knownMoments(), Math::min);
      units.add(
          new JointUnit(joint, moments, Math.min(moments, plan.exchangedMoments()), plan.start()));
    }
  }

  private Unit unit(JointSpec.End end) {
    return Objects.requireNonNull(byName.get(Network.unitOf(end.port())));
  }

  private static int moments(Unit unit) {
    Capabilities own = unit.capabilities();
    return own.response() != null || own.has(Capabilities.Trait.REPEATS) ? own.moments() : 1;
  }

  /** The network with the couplings that tie the joints' units to their ends. */
  public Network wired(Network network) {
    return network.withCouplings(
        Stream.concat(
                network.couplings().stream(),
                units.stream().flatMap(unit -> unit.spec.couplings().stream()))
            .toList());
  }

  /** Once the units have started: finds the stretches, and makes rigid ends move together. */
  public void start(Wiring wiring, Consumer<String> warn) {
    for (JointUnit joint : units) {
      for (int i = 0; i < joint.rows.length && joint.spec.stretches().isEmpty(); i++) {
        for (JointSpec.End end : joint.spec.rows().get(i)) {
          joint.rows[i].stretch += end.sign() * end.positionScale() * position(end);
        }
      }
    }
    for (WiredUnit wired : wiring.units) {
      if (wired.unit instanceof JointUnit joint && !joint.rigid()) {
        double[] speeds = new double[joint.size];
        for (Wiring.Term term : wired.terms) {
          if (term.degree == 0) {
            speeds[term.input] += term.gain * term.source.unit.output()[term.output];
          }
        }
        joint.initialOutput(speeds);
      }
    }
    if (units.stream().anyMatch(JointUnit::rigid)) {
      rigid = new RigidRows(wiring);
      rigid.start(warn);
    }
  }

  /** 0 if the port tells none. */
  private double position(JointSpec.End end) {
    Unit unit = unit(end);
    double sum = 0;
    for (PortPosition position : unit.positions()) {
      if (position.port().equals(Network.restOf(end.port()))) {
        List<String> names = List.copyOf(position.terms().keySet());
        double[] values = new double[names.size()];
        unit.probe(Variable.indices(unit.variables(), names)).read(values, 0);
        for (int i = 0; i < values.length; i++) {
          sum += position.terms().getOrDefault(names.get(i), 0.0) * values[i];
        }
      }
    }
    return sum;
  }

  /** Finds the rigid joints' forces at the start. Returns whether there are any. */
  public boolean findForces(Wiring wiring, CoupledStage stage, double step) {
    if (rigid == null) {
      return false;
    }
    double usual = (plan.stop() - plan.start()) / Plan.DEFAULT_ROWS;
    double span = plan.controlled() ? Math.min(step, usual) : step;
    boolean fixed = Arrays.stream(wiring.units).anyMatch(wired -> wired.description.fixedStep());
    for (double trial = fixed ? span : TRIAL * span; ; trial /= 2) {
      try {
        stage.solve(plan.start(), trial);
        break;
      } catch (Refusal refusal) {
        if (fixed || trial < SHORTEST * span) {
          throw stage.failure(refusal);
        }
      }
    }
    Arrays.stream(wiring.units).forEach(wired -> wired.unit.abandon());
    for (JointUnit joint : units) {
      if (joint.rigid()) {
        System.arraycopy(joint.startForce, 0, joint.force, 0, joint.size);
      }
    }
    return true;
  }

  /** Whether units are kicked after each step, which outdates what they have found in advance. */
  public boolean kicks() {
    return rigid != null && plan.exchangedMoments() > 1;
  }

  /** Call this after each coupled stage. */
  public void afterStep() {
    if (rigid != null) {
      rigid.close(kicks());
    }
  }
}
