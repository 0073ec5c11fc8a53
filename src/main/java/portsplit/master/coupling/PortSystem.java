package portsplit.master.coupling;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Predicate;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.DenseColumns;
import portsplit.algebra.Entries;
import portsplit.algebra.MinimumDegree;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;
import portsplit.algebra.TooDenseException;
import portsplit.model.InputException;
import portsplit.model.RunException;

/**
 * The matrix {@code I - Z C} of a coupled stage, over the wired outputs. Solving {@code (I - Z C) ȳ
 * = a + Z u_ext} for ȳ is the design's {@code (I - C Z) u = C a + u_ext}, but {@code u = C ȳ} then
 * holds to the last bit, so that the wiring does no work.
 */
public final class PortSystem {
  /** A damper that outweighs its masses by this much has lost digits of its force. */
  private static final double STIFF = 1e3;

  /** For more forces than this, Z is read by its rows. */
  private static final int FEW_FORCES = 16;

  /** Whether a solution needs {@link #refine}. */
  final boolean stiff;

  private final Wiring wiring;

  /**
   * Each unit's Z, row by row, for the outputs of each unit that moves with it; empty where it is
   * zero.
   */
  private final double[][] responses;

  private final SparseLu lu;

  /** For each unit, the entries that bring it a joint's force. They stand outside the matrix. */
  private final Wiring.Term[][] forces;

  /** For two scalar ports, the columns of the paper's closed 2×2 inverse; else empty. */
  private final double[][] inverse;

  /**
   * The time, such as " at t = 1 s", and the advice are for the message if the matrix is singular.
   */
  public PortSystem(
      Wiring wiring, Function<WiredUnit, double[]> response, String when, String advice) {
    this(wiring, response, false, when, advice);
  }

  /** At an instant the joined terms count too. */
  PortSystem(
      Wiring wiring,
      Function<WiredUnit, double[]> response,
      boolean instant,
      String when,
      String advice) {
    this.wiring = wiring;
    responses = new double[wiring.units.length][];
    var zc = new Entries(wiring.size, wiring.size);
    double[] weights = new double[wiring.size];
    Predicate<Wiring.Term> given =
        term ->
            term.source.isJoint()
                && (!term.source.exchanging || response.apply(term.source).length == 0);
    forces =
        Arrays.stream(wiring.units).anyMatch(WiredUnit::isJoint)
            ? Arrays.stream(wiring.units)
                .map(wired -> Arrays.stream(wired.terms).filter(given).toArray(Wiring.Term[]::new))
                .toArray(Wiring.Term[][]::new)
            : new Wiring.Term[0][];
    for (int m = 0; m < responses.length; m++) {
      WiredUnit wired = wiring.units[m];
      double[] z = wired.sends(instant) ? response.apply(wired) : new double[0];
      responses[m] = z;
      Wiring.Term[] terms =
          Arrays.stream(wired.terms).filter(given.negate()).toArray(Wiring.Term[]::new);
      int first = 0;
      for (WiredUnit peer : z.length > 0 ? wired.together : new WiredUnit[0]) {
        for (int k = 0; k < peer.sent.length; k++) {
          int row = (first + peer.sent[k]) * wired.u.length;
          for (Wiring.Term term : terms) {
            zc.add(
                peer.firstSent + k,
                term.column,
                term.joined && !instant ? 0 : z[row + term.input] * term.gain);
          }
        }
        first += peer.mean.length;
      }
      for (int k = 0; k < wired.sent.length; k++) {
        weights[wired.firstSent + k] = 1;
      }
      for (int k = 0; k < wired.sent.length && z.length > 0 && wired.together.length == 1; k++) {
        int output = wired.sent[k];
        // y²/Z is a power, whatever the port's physical units.
        int port = wired.outputOf(output);
        double own = port < wired.description.ports().size() ? z[port * wired.u.length + port] : 0;
        weights[wired.firstSent + k] = own > 0 ? 1 / Math.sqrt(own) : 1;
      }
    }
    DMatrixSparseCSC matrix = Sparse.identityLess(1, zc.matrix());
    stiff = Arrays.stream(Sparse.diagonalOf(matrix)).anyMatch(entry -> entry > STIFF);
    try {
      lu = new SparseLu(matrix, MinimumDegree.order(matrix), weights);
    } catch (SparseLu.SingularException e) {
      throw new RunException(
              "the loop through "
                  + outputName(wiring, e.column())
                  + " has no unique solution"
                  + when,
              e)
          .advising(advice);
    } catch (TooDenseException e) {
      throw new InputException("the wiring is too dense: " + e.getMessage());
    }
    inverse = wiring.size == 2 ? new double[][] {{1, 0}, {0, 1}} : new double[0][];
    Arrays.stream(inverse).forEach(lu::solve);
  }

  static String outputName(Wiring wiring, int index) {
    for (WiredUnit wired : wiring.units) {
      if (index < wired.firstSent + wired.sent.length) {
        return wired.outputName(wired.sent[index - wired.firstSent]);
      }
    }
    throw new IndexOutOfBoundsException(index);
  }

  /** Adds {@code Z u} of unit {@code m}, for one of its inputs, to the wired outputs. */
  void addResponse(int m, int input, double value, double[] outputs) {
    WiredUnit wired = wiring.units[m];
    double[] z = responses[m];
    int first = 0;
    for (int p = 0; p < wired.together.length && z.length > 0; p++) {
      WiredUnit peer = wired.together[p];
      for (int k = 0; k < peer.sent.length; k++) {
        outputs[peer.firstSent + k] += z[(first + peer.sent[k]) * wired.u.length + input] * value;
      }
      first += peer.mean.length;
    }
  }

  /** Adds {@code Z u_ext} to the wired outputs. */
  public void addDrives(double time, double span, double[] outputs) {
    for (int m = 0; wiring.drives.length > 0 && m < wiring.units.length; m++) {
      for (Wiring.Drive drive : wiring.units[m].drives) {
        addResponse(m, drive.input, drive.value(time, span), outputs);
      }
    }
  }

  /**
   * The force of a stiff damper is its gain times the last digits of ȳ. This corrects the inputs
   * that were fed from ȳ by what {@code a + Z u} still differs from it, and overwrites a.
   */
  void refine(double[] a, double[] outputs) {
    for (int i = 0; i < a.length; i++) {
      a[i] -= outputs[i];
    }
    for (int m = 0; m < responses.length; m++) {
      double[] u = wiring.units[m].u;
      for (int input = 0; input < u.length; input++) {
        addResponse(m, input, u[input], a);
      }
    }
    solve(a);
    wiring.correct(a);
  }

  /** Adds what the joints' forces among the outputs do in unit {@code m}. */
  private void addForces(int m, double[] outputs) {
    int count = 0;
    for (Wiring.Term term : forces[m]) {
      count += outputs[term.column] == 0 ? 0 : 1;
    }
    WiredUnit wired = wiring.units[m];
    if (count <= FEW_FORCES || wired.together.length > 1 || responses[m].length == 0) {
      for (Wiring.Term term : forces[m]) {
        if (outputs[term.column] != 0) {
          addResponse(m, term.input, term.gain * outputs[term.column], outputs);
        }
      }
      return;
    }
    double[] u = new double[wired.u.length];
    int used = 0;
    for (Wiring.Term term : forces[m]) {
      u[term.input] += term.gain * outputs[term.column];
      used = Math.max(used, term.input + 1);
    }
    for (int k = 0; k < wired.sent.length; k++) {
      outputs[wired.firstSent + k] +=
          DenseColumns.dot(responses[m], wired.sent[k] * u.length, u, used);
    }
  }

  public void solve(double[] outputs) {
    for (int m = 0; m < forces.length; m++) {
      addForces(m, outputs);
    }
    if (inverse.length == 0) {
      lu.solve(outputs);
      return;
    }
    double first = outputs[0];
    outputs[0] = inverse[0][0] * first + inverse[1][0] * outputs[1];
    outputs[1] = inverse[0][1] * first + inverse[1][1] * outputs[1];
  }
}
