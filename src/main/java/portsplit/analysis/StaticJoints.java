package portsplit.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import portsplit.model.InputException;
import portsplit.model.JointLaw;
import portsplit.model.JointSpec;
import portsplit.model.Network;
import portsplit.model.Signal;

/**
 * Newton's method for the stretches of the joints at rest. Each round replaces every law by its
 * tangent: a spring and a constant force. Dampers and friction carry nothing at the start.
 */
final class StaticJoints {
  private static final int MOST_ROUNDS = 200;

  /** After these, half steps break a cycle between the pieces of a law. */
  private static final int FULL_ROUNDS = 60;

  private static final double TOLERANCE = 1e-12;

  /**
   * In an open gap, a spring of this share of the law's stiffness keeps a body from falling free.
   */
  private static final double SLACK = 1e-9;

  private StaticJoints() {}

  /**
   * The states of the network's units, and then those of its joints.
   *
   * @param network with its joints' rows
   * @param linear solves a network that has no joints
   */
  static List<double[]> solve(Network network, Function<Network, List<double[]>> linear) {
    List<JointSpec> joints = network.joints();
    double[][] stretches =
        joints.stream().map(joint -> new double[joint.rows().size()]).toArray(double[][]::new);
    JointSpec moving = null;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Network tangent = network;
      for (int j = 0; j < joints.size(); j++) {
        tangent = withTangent(tangent, joints.get(j), stretches[j]);
      }
      List<double[]> states = linear.apply(tangent);
      moving = null;
      for (int j = 0; j < joints.size(); j++) {
        JointLaw law = joints.get(j).law();
        double[] found = states.get(network.units().size() + j);
        for (int i = 0; law != null && i < found.length; i++) {
          moving = meets(law, stretches[j][i], found[i]) ? moving : joints.get(j);
          stretches[j][i] += (round < FULL_ROUNDS ? 1 : 0.5) * (found[i] - stretches[j][i]);
        }
      }
      if (moving == null) {
        return states;
      }
    }
    throw new InputException(
        "there is no static start: no stretch of %s balances the loads; support its units, or leave out initial = \"static\""
            .formatted(Objects.requireNonNull(moving).title()));
  }

  /** Whether the tangent at one stretch gives the law's force at the other. */
  private static boolean meets(JointLaw law, double from, double to) {
    JointLaw.Point tangent = tangent(law, from);
    double change = tangent.byStretch * (to - from);
    double miss = tangent(law, to).force - tangent.force - change;
    return Math.abs(miss)
        <= TOLERANCE * (Math.abs(tangent.force) + tangent.byStretch * Math.abs(to));
  }

  private static JointLaw.Point tangent(JointLaw law, double stretch) {
    double far = 1;
    for (double kink : law.stretchKinks()) {
      far = Math.max(far, 2 * Math.abs(kink));
    }
    var point = new JointLaw.Point();
    law.at(far, 0, point);
    double span = point.force;
    law.at(-far, 0, point);
    span -= point.force;
    law.at(stretch, 0, point);
    point.byStretch = point.byStretch > 0 ? point.byStretch : SLACK * Math.abs(span) / far;
    return point;
  }

  private static Network withTangent(Network network, JointSpec joint, double[] stretches) {
    JointLaw law = joint.law();
    if (law == null) {
      return LinearJoints.withRigid(network, joint);
    }
    double[] stiffness = new double[stretches.length];
    List<Network.Input> inputs = new ArrayList<>(network.inputs());
    for (int i = 0; i < stretches.length; i++) {
      JointLaw.Point point = tangent(law, stretches[i]);
      stiffness[i] = point.byStretch;
      double force = point.force - point.byStretch * stretches[i];
      for (JointSpec.End end : joint.rows().get(i)) {
        inputs.add(
            new Network.Input(end.port(), Signal.constant(-end.sign() * force), joint.place()));
      }
    }
    return LinearJoints.withSprings(network.withInputs(inputs), joint, stiffness);
  }
}
