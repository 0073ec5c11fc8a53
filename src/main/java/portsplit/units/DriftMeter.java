package portsplit.units;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Legendre;
import portsplit.algebra.Sparse;
import portsplit.master.Plan;
import portsplit.master.unit.Unit;
import portsplit.model.Matrices;
import portsplit.model.Pencil;
import portsplit.solver.RoundOff;

/**
 * The {@link RoundOff} of a unit with matrices, in either engine: that of the worst state where
 * even that is negligible, and else that of the states that the unit really has.
 */
final class DriftMeter {
  private static final double NEGLIGIBLE = 0.01;

  private final Pencil pencil;
  private final double worst;
  private final double[] x;
  private final Unit.@Nullable Probe states;
  private final @Nullable RoundOff roundOff;

  DriftMeter(LinearUnit unit, Matrices model, double rate, double duration, double tolerance) {
    pencil = model.pencil();
    worst = RoundOff.worstDrift(rate, pencil.h);
    int first = Unit.LEDGER.size();
    int size = model.states().size();
    boolean watched =
        worst * duration > NEGLIGIBLE * tolerance
            && unit.stateVariables().size() == first + size; // a large FMU shows only some
    x = new double[watched ? size : 0];
    states = watched ? unit.stateProbe(IntStream.range(first, first + size).toArray()) : null;
    roundOff = watched ? new RoundOff(pencil, duration / Plan.DEFAULT_ROWS) : null;
  }

  /** After a step with these moments of the input, in a system of this size. */
  double drift(double[] moments, double scale) {
    if (states == null || roundOff == null) {
      return worst * scale;
    }
    double[] u = new double[pencil.b.numCols];
    for (int i = 0; i < moments.length; i++) {
      u[i % u.length] += Legendre.atEnd(i / u.length) * moments[i];
    }
    states.read(x, 0);
    Sparse.addProduct(-1, pencil.jumps, u, x);
    pencil.meetConstraints(x);
    return roundOff.drift(x, u);
  }
}
