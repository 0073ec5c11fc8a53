package portsplit.analysis;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Sparse;

/** A complex vector. */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Phasor(double[] re, double[] im) {
  static Phasor zero(int size) {
    return real(new double[size]);
  }

  static Phasor real(double[] values) {
    return new Phasor(values, new double[values.length]);
  }

  int size() {
    return re.length;
  }

  double abs(int i) {
    return Math.hypot(re[i], im[i]);
  }

  double largest() {
    return IntStream.range(0, size()).mapToDouble(this::abs).max().orElse(0);
  }

  /** Its image under a real linear map. */
  Phasor map(UnaryOperator<double[]> linear) {
    return new Phasor(linear.apply(re), linear.apply(im));
  }

  Phasor mappedBy(DMatrixSparseCSC matrix) {
    Phasor product = zero(matrix.numRows);
    Sparse.addProduct(1, matrix, re, product.re);
    Sparse.addProduct(1, matrix, im, product.im);
    return product;
  }

  Phasor times(double real, double imaginary) {
    return zero(size()).plus(real, imaginary, this);
  }

  /** This plus a complex multiple of another. */
  Phasor plus(double real, double imaginary, Phasor other) {
    Phasor sum = zero(size());
    for (int i = 0; i < re.length; i++) {
      sum.re[i] = re[i] + (real * other.re[i] - imaginary * other.im[i]);
      sum.im[i] = im[i] + (real * other.im[i] + imaginary * other.re[i]);
    }
    return sum;
  }

  Phasor part(int first, int count) {
    return map(values -> Arrays.copyOfRange(values, first, first + count));
  }
}
