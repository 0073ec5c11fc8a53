package portsplit.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.algebra.Balancing;
import portsplit.algebra.Sparse;
import portsplit.model.StateSpace;

/** Linearised units with their links closed: one model from the chosen input to the outputs. */
public final class LinearisedSystem {
  final List<String> names;
  final List<Linearisation> units;
  final StateSpace equations;
  final BitSet kinematic = new BitSet();

  private final boolean passive;

  /** Where each unit's states begin, and last their number. */
  private final int[] first;

  LinearisedSystem(
      List<String> names, List<Linearisation> units, StateSpace equations, boolean passive) {
    this.names = names;
    this.units = units;
    this.equations = equations;
    this.passive = passive;
    first = new int[units.size() + 1];
    for (int k = 0; k < units.size(); k++) {
      int at = first[k];
      units.get(k).kinematic().stream().forEach(i -> kinematic.set(at + i));
      first[k + 1] = at + units.get(k).equations().states();
    }
  }

  /** Whether it is known to have no unstable mode. */
  public boolean passive() {
    return passive;
  }

  int states() {
    return equations.states();
  }

  /** One unit's part of a vector of all states. */
  Phasor part(Phasor x, int unit) {
    return x.part(first[unit], first[unit + 1] - first[unit]);
  }

  /** The energy, and for a unit that tells none, weights that undo its physical units. */
  DMatrixSparseCSC metric() {
    double[] weights =
        units.stream().allMatch(unit -> unit.energy() != null)
            ? new double[0]
            : Balancing.weights(equations.a());
    List<DMatrixSparseCSC> blocks = new ArrayList<>();
    for (int k = 0; k < units.size(); k++) {
      DMatrixSparseCSC energy = units.get(k).energy();
      blocks.add(
          energy != null
              ? energy
              : CommonOps_DSCC.diag(
                  Arrays.stream(weights, first[k], first[k + 1]).map(w -> w * w).toArray()));
    }
    return Sparse.diagonal(blocks);
  }
}
