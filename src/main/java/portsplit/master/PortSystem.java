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

  PortSystem(Wiring wiring, Function<Member, double[]> response) {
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
          int column = term.source.firstWired + Arrays.binarySearch(term.source.wired, term.output);
          zc.add(member.firstWired + k, column, z[row + term.input] * term.gain);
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
          "the loop through " + outputName(wiring, e.column()) + " has no unique solution", e);
    }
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
    lu.solve(outputs);
  }

  /** Hands the wiring these outputs, and sets every member's input from them. */
  static void send(Wiring wiring, double[] outputs, double time) {
    for (Member member : wiring.members) {
      for (int k = 0; k < member.wired.length; k++) {
        member.sent[member.wired[k]] = outputs[member.firstWired + k];
      }
    }
    for (Member member : wiring.members) {
      member.receive(time);
    }
  }

  /** Copies a member's wired outputs to their places among all. */
  static void gather(Member member, double[] own, double[] outputs) {
    for (int k = 0; k < member.wired.length; k++) {
      outputs[member.firstWired + k] = own[member.wired[k]];
    }
  }
}
