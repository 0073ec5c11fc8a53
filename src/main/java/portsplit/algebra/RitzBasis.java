package portsplit.algebra;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Load-dependent Ritz vectors: the block Krylov space of {@code S⁻¹ M} that starts with the static
 * deflections under some loads. It grows on request, so its bases are nested.
 *
 * <p>The vectors are orthonormal in S, which is definite even where M is not. Each is kept with its
 * load {@code S v}. A new load is made orthogonal before it is solved for, so a vector costs one
 * solve and no product with K.
 */
public final class RitzBasis {
  /** A load that leaves less than this share is within the basis already. */
  private static final double DEPENDENT = 1e-12;

  /** After more cancellation than this, a vector is solved for again. */
  private static final double CANCELLED = 0.05;

  /** Solves are refined until they are this good without it. */
  private static final double GOOD_SOLVE = 1e-11;

  /** Damping that acts on so few rows is met by a load on each. */
  private static final int FEW_ROWS = 32;

  private final Eigenproblem problem;
  private final DMatrixSparseCSC damping;
  private final boolean widelyDamped;
  private final Random random = new Random(1);
  private final Deque<double[]> dampedVectors = new ArrayDeque<>();
  private final int width;
  private double[][] vectors = new double[16][];
  private double[][] loads = new double[16][];

  /** The columns of {@code Vᵀ M V}, each at least down to its diagonal. */
  private double[][] masses = new double[16][];

  private int size;
  private int blockStart;
  private List<Candidate> next = new ArrayList<>();
  private boolean refining = true;
  private double error;

  /** A load on its way into the basis. */
  private final class Candidate {
    final double[] load;
    double[] x = {};

    /** What has been taken out of it, by vector. */
    double[] parts = {};

    double correction;
    double error;

    Candidate(double[] load) {
      this.load = load;
    }

    /** Takes the vectors from this one on out of the load, and returns their parts. */
    double[] orthogonalise(int first) {
      double[] found = DenseColumns.dots(load, load.length, vectors, first, size);
      parts = Arrays.copyOf(parts, size);
      for (int k = first; k < size; k++) {
        parts[k] += found[k];
        found[k] = -found[k];
      }
      DenseColumns.addTo(load, load.length, loads, found, first, size);
      return found;
    }

    void solve() {
      if (refining) {
        Eigenproblem.Refined refined = problem.refined(load);
        x = refined.x();
        correction = refined.correction();
        error = refined.error();
      } else {
        x = problem.solve(load);
      }
    }

    double norm() {
      return Math.sqrt(Math.max(0, DenseColumns.dot(x, load)));
    }
  }

  /**
   * A basis that is still empty.
   *
   * @param damping what is not proportional to M and K; its forces are loads too
   */
  public RitzBasis(Eigenproblem problem, List<double[]> given, DMatrixSparseCSC damping) {
    this.problem = problem;
    this.damping = damping;
    given.forEach(load -> next.add(new Candidate(load.clone())));
    int[] rows =
        IntStream.range(0, damping.numCols).filter(i -> !Sparse.isEmpty(damping, i)).toArray();
    widelyDamped = rows.length > FEW_ROWS;
    for (int k = 0; !widelyDamped && k < rows.length; k++) {
      next.add(new Candidate(new double[problem.size()]));
      next.get(next.size() - 1).load[rows[k]] = 1;
    }
    width = Math.max(1, next.size());
  }

  /** How many loads it starts from. */
  public int width() {
    return width;
  }

  /** The modes within the first vectors. There are fewer only if the rows allow no more. */
  public Modes modes(int count) {
    for (int idle = 0; size < Math.min(count, problem.size()) && idle < 3; ) {
      int before = size;
      grow();
      idle = size == before ? idle + 1 : 0;
    }
    int taken = Math.min(count, size);
    double[][] projected = new double[taken][taken];
    for (int j = 0; j < taken; j++) {
      for (int i = 0; i <= j; i++) {
        projected[i][j] = masses[j][i];
        projected[j][i] = masses[j][i];
      }
    }
    return new Modes(problem, Arrays.copyOf(vectors, taken), projected, error);
  }

  private void grow() {
    if (!dampedVectors.isEmpty()) {
      var forces = new Candidate(Sparse.transposedTimes(damping, dampedVectors.remove()));
      forces.orthogonalise(0);
      forces.orthogonalise(0);
      next.add(forces);
    } else if (next.isEmpty()) { // the loads reach no further
      next.add(new Candidate(random.doubles(problem.size(), -1, 1).toArray()));
      next.get(0).orthogonalise(0);
      next.get(0).orthogonalise(0);
    }
    int earlier = blockStart;
    blockStart = size;
    next.parallelStream().forEach(Candidate::solve);
    next.forEach(this::admit);
    if (refining) {
      double most = next.stream().mapToDouble(each -> each.correction).max().orElse(0);
      refining = most > GOOD_SOLVE || size < 2 * width;
      next.forEach(each -> error = Math.max(error, refining ? each.error : each.correction));
    }
    next =
        new ArrayList<>(
            IntStream.range(blockStart, size)
                .parallel()
                .mapToObj(k -> inertia(k, earlier))
                .toList());
  }

  private void admit(Candidate candidate) {
    double before = candidate.norm();
    double[] found = candidate.orthogonalise(blockStart);
    DenseColumns.addTo(candidate.x, candidate.x.length, vectors, found, blockStart, size);
    double whole = Math.hypot(candidate.norm(), length(candidate.parts));
    double norm = candidate.norm();
    for (int i = 0; i < 3 && (norm < CANCELLED * before || norm < 1e-6 * whole); i++) {
      before = length(candidate.orthogonalise(0));
      candidate.solve();
      norm = candidate.norm();
      if (norm > before) {
        break;
      }
    }
    if (!(norm > DEPENDENT * whole) || size == problem.size()) {
      return;
    }
    if (size == vectors.length) {
      vectors = Arrays.copyOf(vectors, 2 * size);
      loads = Arrays.copyOf(loads, 2 * size);
      masses = Arrays.copyOf(masses, 2 * size);
    }
    for (int i = 0; i < candidate.x.length; i++) {
      candidate.x[i] /= norm;
      candidate.load[i] /= norm;
    }
    vectors[size] = candidate.x;
    loads[size++] = candidate.load;
    if (widelyDamped) {
      dampedVectors.add(candidate.x);
    }
  }

  /** The next load. But for round-off, only the last two blocks have a part in it. */
  private Candidate inertia(int k, int earlier) {
    var candidate = new Candidate(Sparse.transposedTimes(problem.mass, vectors[k]));
    candidate.orthogonalise(earlier);
    candidate.orthogonalise(0);
    masses[k] = candidate.parts.clone();
    return candidate;
  }

  private static double length(double[] vector) {
    return Math.sqrt(DenseColumns.dot(vector, vector));
  }
}
