package portsplit.input.matlab;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.object.datatype.Reference;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.input.DataFile;
import portsplit.input.MatrixSize;
import portsplit.input.QuietLogging;

/** The format that MATLAB writes with -v7.3: HDF5, with each array's dimensions reversed. */
final class MatV73 implements MatFile.Version {
  /** Deflate shrinks nothing further than this. */
  private static final int BEST_COMPRESSION = 1032;

  static {
    QuietLogging.initialise(HdfFile.class);
  }

  private final Map<String, Node> variables = new LinkedHashMap<>();

  /** Maps the file, since jHDF otherwise sets aside whatever memory a damaged one claims. */
  MatV73(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      var hdf = HdfFile.fromByteBuffer(channel.map(MapMode.READ_ONLY, 0, channel.size()));
      if (hdf.getHdfBackingStorage().getSuperblock().getEndOfFileAddress() > channel.size()) {
        throw new IOException("the file is shorter than its header says");
      }
      list("", hdf, 0);
    }
  }

  private void list(String prefix, Group struct, int depth) {
    for (Node node : struct.getChildren().values()) {
      if (node.getName().startsWith("#")) {
        continue;
      }
      if (!node.isLink()
          && node instanceof Group group
          && depth < MatFile.DEEPEST_STRUCT
          && "struct".equals(attribute(group, "MATLAB_class"))) {
        list(prefix + node.getName() + ".", group, depth + 1);
      } else {
        variables.put(prefix + node.getName(), node);
      }
    }
  }

  @Override
  public List<String> names() {
    return List.copyOf(variables.keySet());
  }

  @Override
  public DMatrixSparseCSC read(String name) throws IOException {
    Node node = variables.get(name);
    if (node == null || node.isLink()) {
      throw new MatFile.NoMatrix(name, "a link");
    }
    if (attribute(node, "MATLAB_class") instanceof String type
        && !type.matches("double|single|logical|u?int\\d+")) {
      throw new MatFile.NoMatrix(name, "of class " + DataFile.quote(type));
    }
    return node instanceof Group group ? sparse(name, group) : dense(name, (Dataset) node);
  }

  private static DMatrixSparseCSC sparse(String name, Group group) throws IOException {
    if (!(attribute(group, "MATLAB_sparse") instanceof Number rows)) {
      throw new MatFile.NoMatrix(name, "a group");
    }
    var starts = (Dataset) group.getChild("jc");
    var size = MatrixSize.of(name, rows.longValue(), starts.getSize() - 1);
    return MatFile.sparse(
        size, numbers(name, starts), part(name, group, "ir"), part(name, group, "data"));
  }

  /** A sparse matrix of zeros lacks its rows and values. */
  private static IntToDoubleFunction part(String name, Group group, String part)
      throws IOException {
    if (group.getChildren().get(part) instanceof Dataset dataset) {
      return numbers(name, dataset);
    }
    return k -> {
      throw new IndexOutOfBoundsException(name + " lacks " + part);
    };
  }

  private static DMatrixSparseCSC dense(String name, Dataset dataset) throws IOException {
    if (attribute(dataset, "MATLAB_empty") instanceof Number flag && flag.intValue() != 0) {
      IntToDoubleFunction size = numbers(name, dataset); // an empty array holds its dimensions
      long rows = (long) size.applyAsDouble(0);
      return MatrixSize.of(name, rows, (long) size.applyAsDouble(1)).entries().matrix();
    }
    int[] dimensions = dataset.getDimensions();
    if (dimensions.length > 2) {
      throw new MatFile.NoMatrix(name, dimensions.length + "-dimensional");
    }
    var size =
        MatrixSize.of(
            name,
            dimensions.length == 0 ? 1 : dimensions[dimensions.length - 1],
            dimensions.length == 2 ? dimensions[0] : 1);
    IntToDoubleFunction values = numbers(name, dataset);
    Entries entries = size.entries();
    for (int k = 0; k < size.area(); k++) {
      entries.add(k % size.rows(), k / size.rows(), values.applyAsDouble(k));
    }
    return entries.matrix();
  }

  private static IntToDoubleFunction numbers(String name, Dataset dataset) throws IOException {
    if (dataset.isCompound()) {
      throw new MatFile.NoMatrix(name, "complex");
    }
    if (dataset.getDataType() instanceof Reference) {
      throw new MatFile.NoMatrix(name, "a field of an array of structs");
    }
    MatrixSize.stored(name, dataset.getSize());
    double chunk =
        dataset instanceof ChunkedDataset chunked
            ? IntStream.of(chunked.getChunkDimensions())
                .asDoubleStream()
                .reduce(1, (a, b) -> a * Math.abs(b))
            : 0;
    double bytes = Math.max(chunk, (double) dataset.getSize()) * dataset.getDataType().getSize();
    if (bytes > (double) BEST_COMPRESSION * (double) dataset.getHdfFile().size()) {
      throw new IOException(name + " claims more data than the file can hold");
    }
    Object data = dataset.getSize() == 0 ? new double[0] : dataset.getDataFlat();
    if (data instanceof double[] doubles) {
      return k -> doubles[k];
    }
    return k -> ((Number) Array.get(data, k)).doubleValue();
  }

  private static @Nullable Object attribute(Node node, String name) {
    Attribute attribute = node.getAttribute(name);
    Object data = attribute == null ? null : attribute.getData();
    return data != null && data.getClass().isArray() ? Array.get(data, 0) : data;
  }
}
