package portsplit.master;

import java.util.Arrays;
import java.util.function.Function;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.model.Entries;
import portsplit.model.MinimumDegree;
import portsplit.model.RunException;
import portsplit.solver.Sparse;
import portsplit.solver.SparseLu;

/**
 * The matrix {@code I - Z C} of a coupled stage, over the wired outputs. Solving {@code (I - Z C) ȳ
 * = a + Z u_ext} for ȳ is the design's {@code (I - C Z) u = C a + u_ext}, but {@code u = C ȳ} then
 * holds to the last bit, so that the wiring does no work.
 */
final class PortSystem {
  private final Wiring wiring;

  /** Each member's Z, row by row; empty where it is zero. */
  private final double[][] responses;

  private final SparseLu lu;

  /** For two scalar ports, the columns of the paper's closed 2×2 inverse; else empty. */
  private final double[][] inverse;

  /** The advice ends the message if the matrix is singular. */
  PortSystem(Wiring wiring, Function<Member, double[]> response, String advice) {
    this.wiring = wiring;
    responses = new double[wiring.members.length][];
    var zc = new Entries(wiring.wired, wiring.wired);
    double[] weights = new double[wiring.wired];
    for (int m = 0; m < responses.length; m++) {
      Member member = wiring.members[m];
      double[] z = member.wired.length == 0 ? new double[0] : response.apply(member).clone();
      responses[m] = z;
      for (int k = 0; k < member.wired.length && z.length > 0; k++) {
        int output = member.wired[k];
        int row = output * member.u.length;
        for (Wiring.Term term : member.terms) {
          zc.add(member.firstWired + k, term.column, z[row + term.input] * term.gain);
        }
        // y²/Z is a power, whatever the port's physical units.
        boolean port = output < member.signature.ports().size() && z[row + output] > 0;
        weights[member.firstWired + k] = port ? 1 / Math.sqrt(z[row + output]) : 1;
      }
    }
    DMatrixSparseCSC matrix = Sparse.identityLess(1, zc.matrix());
    try {
      lu = new SparseLu(matrix, MinimumDegree.order(matrix), weights);
    } catch (SparseLu.SingularException e) {
      throw new RunException(
          "the loop through " + outputName(wiring, e.column()) + " has no unique solution" + advice,
          e);
    }
    inverse = wiring.wired == 2 ? new double[][] {{1, 0}, {0, 1}} : new double[0][];
    Arrays.stream(inverse).forEach(lu::solve);
  }

  static String outputName(Wiring wiring, int wired) {
    for (Member member : wiring.members) {
      if (wired < member.firstWired + member.wired.length) {
        return member.outputName(member.wired[wired - member.firstWired]);
      }
    }
    throw new IndexOutOfBoundsException(wired);
  }

  /** Adds {@code Z u} of member {@code m}, for one of its inputs, to the wired outputs. */
  void addResponse(int m, int input, double value, double[] outputs) {
    Member member = wiring.members[m];
    double[] z = responses[m];
    for (int k = 0; k < member.wired.length && z.length > 0; k++) {
      outputs[member.firstWired + k] += z[member.wired[k] * member.u.length + input] * value;
    }
  }

  void solve(double[] outputs) {
    if (inverse.length == 0) {
      lu.solve(outputs);
      return;
    }
    double first = outputs[0];
    outputs[0] = inverse[0][0] * first + inverse[1][0] * outputs[1];
    outputs[1] = inverse[0][1] * first + inverse[1][1] * outputs[1];
  }
}
