package portsplit.export;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;
import portsplit.model.Matrices;
import portsplit.model.Pencil;

/** What each output and derivative depends on, for ModelStructure, as value references. */
final class Dependencies {
  private final FmuVariables variables;
  private final Parameters parameters;
  private final int states;
  private final int ports;
  private final ShownSums sums;
  private final DMatrixSparseCSC sumGains;

  private final @Nullable Pencil pencil;

  /** Null for a large unit, whose few variables are all taken to matter, and with a pencil. */
  private final @Nullable Matrices pattern;

  // Transposes, so that a row can be read as a column.
  private DMatrixSparseCSC rowsOfJ = new DMatrixSparseCSC(0, 0);
  private DMatrixSparseCSC rowsOfB = new DMatrixSparseCSC(0, 0);

  Dependencies(FmuContents contents, FmuVariables variables) {
    this.variables = variables;
    parameters = new Parameters(contents.model());
    states = contents.model().states().size();
    ports = contents.model().ports().size();
    sums = contents.sums();
    sumGains = sums.feedthrough(contents.model());
    pencil = contents.model().plain() ? null : contents.model().matrices().pencil();
    pattern = contents.large() || pencil != null ? null : parameters.pattern();
    if (pattern != null) {
      rowsOfJ = CommonOps_DSCC.transpose(pattern.j(), null, null);
      rowsOfB = CommonOps_DSCC.transpose(pattern.inputMatrix(), null, null);
    }
  }

  /** Whether it is said to depend on all: through {@code E⁻¹}, lists would be as long as dense. */
  boolean all(FmuVariables.Entry entry, boolean initially) {
    return pencil != null
        && (entry.group() == VariableGroup.DERIVATIVE
            || (initially && isSum(entry))
            || (initially && entry.group() == VariableGroup.STATE));
  }

  private boolean isSum(FmuVariables.Entry entry) {
    return entry.group() == VariableGroup.PORT_Y && entry.index() >= ports;
  }

  /** The inputs with an entry in this row. */
  private static IntStream inputs(DMatrixSparseCSC gains, int row) {
    return IntStream.range(0, gains.numCols)
        .filter(port -> gains.get(row, port) != 0)
        .map(VariableGroup.PORT_U::reference);
  }

  /** The states, inputs and parameters that this variable is a function of. */
  IntStream of(FmuVariables.Entry entry) {
    int i = entry.index();
    if (entry.role() == FmuVariables.Role.STATE) {
      return IntStream.of(entry.reference());
    } else if (entry.group() == VariableGroup.OWN_CLOCK) {
      return IntStream.empty();
    } else if (isSum(entry)) {
      return join(
          column(sums.ofStates(), i - ports).map(VariableGroup.STATE::reference),
          column(sumGains, i - ports).map(VariableGroup.PORT_U::reference));
    } else if (pencil != null && entry.group() == VariableGroup.STATE) {
      return inputs(pencil.jumps, i);
    } else if (pattern == null || entry.group() == VariableGroup.PORT_AHEAD) {
      IntStream own =
          variables.entries.stream()
              .filter(
                  other ->
                      other.group() == VariableGroup.STATE
                          || other.role() == FmuVariables.Role.PARAMETER)
              .mapToInt(FmuVariables.Entry::reference);
      return pencil != null && entry.group() == VariableGroup.PORT_Y
          ? join(own, inputs(pencil.d, i))
          : own;
    }
    DMatrixSparseCSC b = pattern.inputMatrix();
    DMatrixSparseCSC r = pattern.r();
    if (entry.group() == VariableGroup.PORT_Y) {
      return efforts(pattern, column(b, i));
    } else if (entry.group() == VariableGroup.LEDGER) {
      return efforts(pattern, IntStream.range(0, states));
    } else if (i < states) { // ((J - R) Q x + B u)ᵢ
      return join(
          efforts(pattern, IntStream.concat(column(rowsOfJ, i), column(r, i))),
          column(rowsOfB, i).map(VariableGroup.PORT_U::reference),
          parameters.inR(i).map(VariableGroup.PARAMETER::reference));
    } else if (i == states) { // uᵀ y
      return join(efforts(pattern, rows(b)), rows(rowsOfB).map(VariableGroup.PORT_U::reference));
    }
    // (Q x)ᵀ R (Q x)
    return join(
        efforts(pattern, rows(r)),
        rows(r).flatMap(parameters::inR).map(VariableGroup.PARAMETER::reference));
  }

  /** What these entries of {@code Q x} are made of. */
  private IntStream efforts(Matrices matrices, IntStream indices) {
    int[] rows = indices.distinct().toArray();
    DMatrixSparseCSC q = matrices.q();
    var found = new BitSet();
    // Stopping once all are found keeps a dense model quadratic.
    for (int i = 0; i < rows.length && found.nextClearBit(0) < states; i++) {
      column(q, rows[i]).forEach(found::set);
    }
    return join(
        found.stream().map(VariableGroup.STATE::reference),
        found.stream().map(VariableGroup.START::reference),
        Arrays.stream(rows).flatMap(parameters::inQ).map(VariableGroup.PARAMETER::reference));
  }

  private static IntStream join(IntStream... parts) {
    return Arrays.stream(parts).flatMapToInt(part -> part);
  }

  private static IntStream column(DMatrixSparseCSC matrix, int j) {
    return Arrays.stream(matrix.nz_rows, matrix.col_idx[j], matrix.col_idx[j + 1]);
  }

  private static IntStream rows(DMatrixSparseCSC matrix) {
    return Arrays.stream(matrix.nz_rows, 0, matrix.nz_length);
  }
}
