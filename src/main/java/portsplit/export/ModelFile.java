package portsplit.export;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.CRC32;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.EliminationOrder;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.model.Chain;
import portsplit.model.Constraints;
import portsplit.model.InputException;
import portsplit.model.Limits;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Pencil;
import portsplit.model.Signal;
import portsplit.model.Spring;

/** resources/model.bin, as src/main/c/runtime/model.c reads it. All numbers are little-endian. */
final class ModelFile {

  private ByteBuffer buffer = ByteBuffer.allocate(1 << 12).order(ByteOrder.LITTLE_ENDIAN);

  private ModelFile() {}

  /** The model's data. */
  static byte[] body(FmuContents contents) {
    var file = new ModelFile();
    Model model = contents.model();
    int ports = model.ports().size();
    file.ints(
        model instanceof Chain ? 2 : model instanceof Spring ? 1 : model.plain() ? 0 : 3,
        model.states().size(),
        ports,
        contents.unit().substeps());
    file.reals(dense(contents.unit().initial(), model.states().size()));
    file.reals(dense(contents.startInputs(), ports));
    var parameters = new Parameters(model);
    parameters.values.forEach(values -> file.ints(values.length));
    parameters.values.forEach(file::reals);
    file.sparse(model.inputMatrix());
    if (model instanceof Chain chain) {
      file.ints(chain.hasWall() ? 1 : 0);
    } else if (!model.plain()) {
      file.pencil(model.matrices());
    } else {
      Matrices matrices = parameters.pattern(); // the runtime scales a spring's Q by its stiffness
      DMatrixSparseCSC a = matrices.a();
      List.of(a, matrices.r(), matrices.q(), matrices.qb()).forEach(file::sparse);
      file.ints(EliminationOrder.of(a));
    }
    SelfCoupling coupling = contents.coupling();
    file.reals(coupling == null ? 0 : contents.plan().step());
    if (coupling != null) {
      file.coupling(coupling);
    }
    if (contents.sums().size() > 0) {
      file.ints(contents.sums().size());
      file.sparse(contents.sums().ofStates());
      file.sparse(contents.sums().ofInputs());
    }
    return file.bytes();
  }

  /** The whole file: a header, the body, and a CRC-32 of both. */
  static byte[] whole(FmuContents contents, String guid, byte[] body) {
    var file = new ModelFile();
    file.room(body.length + 64L)
        .put("PSPLITMD".getBytes(StandardCharsets.US_ASCII))
        .putInt(contents.sums().size() > 0 ? 3 : 2); // the oldest version that holds it
    file.buffer.put(guid.getBytes(StandardCharsets.US_ASCII)).put(body);
    var checksum = new CRC32();
    checksum.update(file.buffer.array(), 0, file.buffer.position());
    file.ints((int) checksum.getValue());
    return file.bytes();
  }

  private static double[] dense(Map<Integer, Double> entries, int size) {
    double[] values = new double[size];
    entries.forEach((index, value) -> values[index] = value);
    return values;
  }

  private void pencil(Matrices model) {
    Pencil pencil = model.pencil();
    Constraints constraints = Objects.requireNonNull(pencil.constraints);
    int n = model.states().size();
    boolean symmetric = model.secondOrder() && model.j().nz_length == n; // else it is gyroscopic
    ints(pencil.feedsThrough() ? 1 : 0, pencil.constrained() ? 1 : 0, symmetric ? 1 : 0);
    reals(pencil.rate());
    List<DMatrixSparseCSC> terms =
        symmetric
            ? List.of(
                Sparse.block(pencil.e, n / 2, n / 2, n / 2, n / 2),
                Sparse.block(model.r(), n / 2, n / 2, n / 2, n / 2),
                Sparse.block(model.q(), 0, 0, n / 2, n / 2))
            : List.of(pencil.e, Sparse.sum(-1, pencil.a, 0, pencil.a), new DMatrixSparseCSC(n, n));
    terms.forEach(this::sparse);
    var pattern = new Entries(terms.get(0).numRows, terms.get(0).numCols);
    terms.forEach(term -> Entries.forEach(term, (i, j, value) -> pattern.add(i, j, 1)));
    ints(EliminationOrder.of(pattern.matrix()));
    weights(symmetric ? new double[0] : pencil.rowWeights());
    List.of(
            pencil.h,
            pencil.w,
            pencil.c,
            Sparse.transposed(pencil.d),
            Sparse.transposed(pencil.jumps),
            pencil.f,
            pencil.g,
            constraints.violation,
            constraints.differential,
            constraints.hidden,
            constraints.matrix)
        .forEach(this::sparse);
    ints(EliminationOrder.of(constraints.matrix));
    boolean definite =
        !pencil.constrained() && (model.secondOrder() || Sparse.isIdentity(model.q()));
    weights(definite ? new double[0] : Sparse.balancingWeights(constraints.matrix));
  }

  /** None stand for a matrix that needs no pivoting. */
  private void weights(double[] weights) {
    ints(weights.length > 0 ? 1 : 0);
    reals(weights);
  }

  private void coupling(SelfCoupling coupling) {
    ints(
        coupling.moments(),
        coupling.neighbours().size(),
        coupling.links().size(),
        coupling.signals().size());
    sparse(coupling.s());
    reals(coupling.m().getData());
    coupling.firstAhead().forEach(this::reals);
    for (Signal signal : coupling.signals()) {
      reals(signal instanceof Signal.Constant constant ? constant.value() : 0);
      reals(
          signal instanceof Signal.Sine sine
              ? new double[] {sine.amplitude(), sine.frequency()}
              : new double[2]);
      if (signal instanceof Signal.Table table) {
        ints(table.times().length);
        reals(table.times());
        reals(table.values());
      } else {
        ints(0);
      }
    }
  }

  private void sparse(DMatrixSparseCSC matrix) {
    ints(matrix.nz_length);
    ints(Arrays.copyOf(matrix.col_idx, matrix.numCols + 1));
    ints(Arrays.copyOf(matrix.nz_rows, matrix.nz_length));
    reals(Arrays.copyOf(matrix.nz_values, matrix.nz_length));
  }

  private void ints(int... values) {
    room((long) Integer.BYTES * values.length).asIntBuffer().put(values);
    buffer.position(buffer.position() + Integer.BYTES * values.length);
  }

  private void reals(double... values) {
    room((long) Double.BYTES * values.length).asDoubleBuffer().put(values);
    buffer.position(buffer.position() + Double.BYTES * values.length);
  }

  private ByteBuffer room(long bytes) {
    long needed = buffer.position() + bytes;
    if (needed > Limits.DATA_FILE_BYTES) {
      throw new InputException(
          "the model takes more than the limit of 1 GiB in an FMU; use --engine java");
    }
    if (needed > buffer.capacity()) {
      buffer =
          ByteBuffer.allocate((int) (needed + needed / 4))
              .order(ByteOrder.LITTLE_ENDIAN)
              .put(buffer.flip());
    }
    return buffer;
  }

  private byte[] bytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }
}
