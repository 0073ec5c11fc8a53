package portsplit.master.joint;

import java.util.Arrays;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.decomposition.lu.LUDecompositionAlt_DDRM;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.algebra.MinimumDegree;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;

/**
 * Newton's matrix for the joints at one step size: {@code I - Z ∂f/∂w} in the columns of a law, and
 * {@code -Z} in those of a rigid row. Its factors are kept while the slopes stay the same.
 */
final class JointMatrix {
  /** Beyond this size, a matrix that is mostly zeros gets sparse factors. */
  private static final int SMALL = 48;

  private final DMatrixSparseCSC z;
  private final JointSolver.Block[] blocks;
  private final int size;
  private final @Nullable DMatrixRMaj dense;
  private final LUDecompositionAlt_DDRM lu = new LUDecompositionAlt_DDRM();
  private double @Nullable [] factored;
  private Consumer<double[]> solver = b -> {};

  JointMatrix(DMatrixSparseCSC z, JointSolver.Block[] blocks) {
    this.z = z;
    this.blocks = blocks;
    size = z.numCols;
    dense =
        size <= SMALL || 8L * z.nz_length > (long) size * size ? new DMatrixRMaj(size, size) : null;
  }

  void addSpeeds(double[] forces, double[] speeds) {
    Sparse.addProduct(1, z, forces, speeds);
  }

  /** Overwrites the residual with Newton's step; false if there is none. */
  boolean solve(double[] slopes, double[] residual) {
    if (!Arrays.equals(slopes, factored)) {
      factored = slopes.clone();
      factor(slopes);
    }
    solver.accept(residual);
    double sum = 0;
    for (double entry : residual) {
      sum += entry;
    }
    return Double.isFinite(sum);
  }

  private void factor(double[] slopes) {
    if (dense != null) {
      double[] data = dense.data;
      dense.zero();
      entries(slopes, (i, j, value) -> data[i * size + j] += value);
      lu.decompose(dense);
      solver = lu::_solveVectorInternal;
      return;
    }
    var entries = new Entries(size, size);
    entries(slopes, entries::add);
    DMatrixSparseCSC matrix = entries.matrix();
    double[] weights = new double[size];
    Arrays.fill(weights, 1);
    try {
      solver = new SparseLu(matrix, MinimumDegree.order(matrix), weights)::solve;
    } catch (SparseLu.SingularException e) {
      solver = b -> Arrays.fill(b, Double.NaN);
    }
  }

  private void entries(double[] slopes, Entries.Visitor matrix) {
    for (JointSolver.Block block : blocks) {
      int first = block.first();
      int count = block.count();
      boolean rigid = block.joint().rigid();
      for (int j = 0; j < count; j++) {
        matrix.visit(first + j, first + j, rigid ? 0 : 1);
        for (int k = 0; k < count; k++) {
          double slope = rigid ? (k == j ? 1 : 0) : slopes[block.firstSlope() + k * count + j];
          for (int e = z.col_idx[first + k]; slope != 0 && e < z.col_idx[first + k + 1]; e++) {
            matrix.visit(z.nz_rows[e], first + j, -z.nz_values[e] * slope);
          }
        }
      }
    }
  }
}
