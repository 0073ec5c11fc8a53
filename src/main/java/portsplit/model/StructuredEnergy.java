package portsplit.model;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;

/**
 * Guesses the Q of {@code A = (J - R) Q} from the pattern of a state-space model, at any size. Q is
 * diagonal, but for the stiffness among positions. A position is a state whose rate is just another
 * state. The guesses are to be checked.
 */
final class StructuredEnergy {
  private final StateSpace model;
  private final int size;

  /** For each position the state that is its rate, and the reverse; else -1. */
  private final int[] velocity;

  private final int[] position;

  /** Q, and {@code J - R}. */
  record Guess(DMatrixSparseCSC q, DMatrixSparseCSC flow) {}

  private StructuredEnergy(StateSpace model, boolean secondOrder) {
    this.model = model;
    size = model.states();
    velocity = new int[size];
    position = new int[size];
    Arrays.fill(velocity, -1);
    Arrays.fill(position, -1);
    if (secondOrder) {
      pair();
    }
  }

  /** The plainest first. Each is made when it is asked for. */
  static Stream<Guess> guesses(StateSpace model) {
    return Stream.of(false, true)
        .map(secondOrder -> new StructuredEnergy(model, secondOrder))
        .flatMap(
            form ->
                Stream.<Supplier<double[]>>of(
                        () -> signs(model), () -> form.scales(false), () -> form.scales(true))
                    .map(scales -> form.guess(scales.get())));
  }

  private void pair() {
    DMatrixSparseCSC rows = Sparse.transposed(model.a());
    DMatrixSparseCSC inputs = Sparse.transposed(model.b());
    DMatrixSparseCSC e = model.e();
    for (int i = 0; i < size; i++) {
      boolean single =
          rows.col_idx[i + 1] - rows.col_idx[i] == 1 && e.col_idx[i + 1] - e.col_idx[i] == 1;
      if (single && e.get(i, i) != 0 && Sparse.isEmpty(inputs, i) && position[i] < 0) {
        int j = rows.nz_rows[rows.col_idx[i]];
        if (j != i && velocity[j] < 0 && position[j] < 0) {
          velocity[i] = j;
          position[j] = i;
        }
      }
    }
  }

  /** The factor of its velocity in the rate of a position. */
  private double gain(int i) {
    return model.a().get(i, velocity[i]) / model.e().get(i, i);
  }

  /** The signs that make the diagonal of E positive. A row without one follows the others. */
  static double[] signs(StateSpace model) {
    double[] signs = Arrays.stream(Sparse.diagonalOf(model.e())).map(Math::signum).toArray();
    double usual = Arrays.stream(signs).sum() < 0 ? -1 : 1;
    return Arrays.stream(signs).map(sign -> sign == 0 ? usual : sign).toArray();
  }

  /**
   * A factor for each equation, such as the mass that it was divided by. A port that both acts on a
   * state and reads it gives that state's. It is passed on as it is, or else so that each pair of
   * entries gets one size.
   */
  private double[] scales(boolean byPairs) {
    var sizes = new Entries(size, size);
    Entries.forEach(model.e(), (i, j, value) -> sizes.add(i, j, Math.abs(value)));
    Entries.forEach(
        model.a(),
        (i, j, value) ->
            sizes.add(
                i,
                velocity[j] < 0 ? j : velocity[j],
                velocity[i] >= 0 ? 0 : Math.abs(velocity[j] < 0 ? value : value / gain(j))));
    DMatrixSparseCSC pairs = sizes.matrix();
    double[] scales = new double[size];
    Entries.forEach(
        model.b(),
        (i, port, value) ->
            spread(i, Math.abs(model.c().get(port, i) / value), pairs, byPairs, scales));
    IntStream.range(0, size).forEach(i -> spread(i, 1, pairs, byPairs, scales));
    double[] signs = signs(model);
    Arrays.setAll(scales, i -> signs[i] * scales[i]);
    return scales;
  }

  private static void spread(
      int first, double scale, DMatrixSparseCSC pairs, boolean byPairs, double[] scales) {
    if (scales[first] != 0 || scale == 0) {
      return;
    }
    scales[first] = scale;
    Deque<Integer> waiting = new ArrayDeque<>(List.of(first));
    while (!waiting.isEmpty()) {
      int j = waiting.remove();
      for (int k = pairs.col_idx[j]; k < pairs.col_idx[j + 1]; k++) {
        int i = pairs.nz_rows[k];
        if (scales[i] == 0) {
          scales[i] = scales[j] * (byPairs ? pairs.get(j, i) / pairs.nz_values[k] : 1);
          if (scales[i] != 0) {
            waiting.add(i);
          }
        }
      }
    }
  }

  private Guess guess(double[] scales) {
    var q = new Entries(size, size);
    var flow = new Entries(size, size);
    for (int i = 0; i < size; i++) {
      if (velocity[i] < 0) {
        q.add(i, i, scales[i]);
      } else {
        flow.add(velocity[i], i, -model.a().get(i, velocity[i]) / scales[velocity[i]]);
      }
    }
    Entries.forEach(
        model.a(),
        (i, j, value) -> {
          if (velocity[j] < 0) {
            flow.add(i, j, value / scales[j]);
          } else if (position[i] >= 0) {
            q.add(position[i], j, -scales[i] * value / model.a().get(position[i], i));
          }
        });
    return new Guess(q.matrix(), flow.matrix());
  }
}
