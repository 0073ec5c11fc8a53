package portsplit.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.DenseColumns;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;

/**
 * The Krylov space of an operator from several random vectors, orthonormal in the energy. It holds
 * as many vectors of a multiple eigenvalue as it has starts.
 */
final class Arnoldi {
  private static final double DEPENDENT = 1e-13;

  private final UnaryOperator<double[]> operator;
  private final DMatrixSparseCSC metric;
  private final Random random = new Random(1);
  private final List<double[]> vectors = new ArrayList<>();

  /** The image of each of the first vectors, in terms of all. */
  private final List<double[]> images = new ArrayList<>();

  Arnoldi(UnaryOperator<double[]> operator, DMatrixSparseCSC metric, int starts) {
    this.operator = operator;
    this.metric = metric;
    for (int k = 0; k < starts; k++) {
      start();
    }
  }

  /** The operator first takes out what violates a constraint. */
  private void start() {
    double[] x =
        Arrays.stream(Sparse.energyWeights(metric))
            .map(weight -> weight > 0 ? random.nextGaussian() / weight : 0)
            .toArray();
    admit(operator.apply(operator.apply(x)));
  }

  /** Returns its parts along the vectors, the new one included. */
  private double[] admit(double[] x) {
    double[][] basis = vectors.toArray(double[][]::new);
    double[] parts = new double[basis.length + 1];
    double before = Sparse.energyNorm(metric, x);
    for (int pass = 0; pass < 2; pass++) {
      double[] effort = Sparse.transposedTimes(metric, x);
      double[] found =
          Arrays.stream(basis).mapToDouble(v -> -DenseColumns.dot(v, effort)).toArray();
      DenseColumns.addTo(x, x.length, basis, found, 0, basis.length);
      DenseColumns.addOne(parts, found.length, found, -1);
    }
    double norm = Sparse.energyNorm(metric, x);
    if (!(norm > DEPENDENT * before)) {
      return Arrays.copyOf(parts, basis.length);
    }
    parts[basis.length] = norm;
    vectors.add(Arrays.stream(x).map(value -> value / norm).toArray());
    return parts;
  }

  /** Grows to this size. Returns false if the operator reaches no further. */
  boolean grow(int size) {
    while (images.size() < size) {
      if (images.size() == vectors.size()) {
        start();
      }
      if (images.size() == vectors.size()) {
        return false;
      }
      images.add(admit(operator.apply(vectors.get(images.size()))));
    }
    return true;
  }

  /** The operator within the space. */
  DMatrixSparseCSC projected() {
    int size = images.size();
    var entries = new Entries(size, size);
    for (int j = 0; j < size; j++) {
      for (int i = 0; i < Math.min(size, images.get(j).length); i++) {
        entries.add(i, j, images.get(j)[i]);
      }
    }
    return entries.matrix();
  }

  /** How far the operator takes this sum of the vectors out of the space, for a sum of norm 1. */
  double residual(Phasor sum) {
    Phasor outside =
        sum.map(
            factors -> {
              double[] image = new double[vectors.size()];
              for (int j = 0; j < factors.length; j++) {
                DenseColumns.addOne(image, images.get(j).length, images.get(j), factors[j]);
              }
              return Arrays.copyOfRange(image, factors.length, image.length);
            });
    return outside.largest() / sum.largest();
  }

  Phasor expanded(Phasor sum) {
    double[][] basis = vectors.toArray(double[][]::new);
    return sum.map(factors -> DenseColumns.combined(basis, factors, metric.numCols));
  }
}
