package portsplit.units;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Sparse;
import portsplit.master.unit.Unit;
import portsplit.model.Readouts;
import portsplit.model.Variable;

/** Reads a structure's {@link Readouts}: it reads the states that they need, and sums them. */
final class ReadoutProbe implements Unit.Probe {
  private final DMatrixSparseCSC sums;
  private final double[] inputs;

  /** How many of the ledger's entries are asked for, and where they and then the sums go. */
  private final int ledger;

  private final int[] places;

  /** The states that are read. */
  private final int[] needed;

  private final Unit.Probe states;
  private final double[] got;

  /** All states, and then the inputs. */
  private final double[] known;

  private final int firstInput;

  /** The variables are numbered as the unit shows them. */
  ReadoutProbe(LinearUnit unit, Readouts readouts, int[] variables, double[] inputs) {
    this.inputs = inputs;
    int first = Unit.LEDGER.size();
    int[] ofLedger = Arrays.stream(variables).filter(i -> i < first).toArray();
    ledger = ofLedger.length;
    places =
        IntStream.concat(
                IntStream.range(0, variables.length).filter(k -> variables[k] < first),
                IntStream.range(0, variables.length).filter(k -> variables[k] >= first))
            .toArray();
    sums =
        readouts.sums(
            Arrays.stream(variables).filter(i -> i >= first).map(i -> i - first).toArray());
    List<Variable> all = readouts.states();
    firstInput = all.size();
    boolean[] used = new boolean[sums.numRows];
    for (int k = 0; k < sums.nz_length; k++) {
      used[sums.nz_rows[k]] = true;
    }
    needed = IntStream.range(0, firstInput).filter(i -> used[i]).toArray();
    states =
        unit.stateProbe(
            IntStream.concat(Arrays.stream(ofLedger), indices(unit.stateVariables(), all))
                .toArray());
    got = new double[ledger + needed.length];
    known = new double[sums.numRows];
  }

  /** Where the needed states are among the unit's own. A large FMU shows only some. */
  private IntStream indices(List<Variable> own, List<Variable> all) {
    if (own.size() == Unit.LEDGER.size() + all.size()) {
      return Arrays.stream(needed).map(i -> Unit.LEDGER.size() + i);
    }
    Map<String, Integer> byName = new HashMap<>();
    own.forEach(variable -> byName.put(variable.name(), byName.size()));
    return Arrays.stream(needed).map(i -> Objects.requireNonNull(byName.get(all.get(i).name())));
  }

  @Override
  public void read(double[] values, int at) {
    states.read(got, 0);
    for (int k = 0; k < needed.length; k++) {
      known[needed[k]] = got[ledger + k];
    }
    System.arraycopy(inputs, 0, known, firstInput, known.length - firstInput);
    for (int k = 0; k < places.length; k++) {
      values[at + places[k]] = k < ledger ? got[k] : Sparse.dot(sums, k - ledger, known);
    }
  }
}
