package portsplit.input;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.model.Entries;

/** The format that MATLAB writes with -v7.3: HDF5, with each array's dimensions reversed. */
final class MatV73 implements MatFile.Version {
  private final Path file;

  MatV73(Path file) {
    this.file = file;
  }

  @Override
  public List<String> names() {
    try (var hdf = new HdfFile(file)) {
      return hdf.getChildren().keySet().stream().filter(name -> !name.startsWith("#")).toList();
    }
  }

  @Override
  public DMatrixSparseCSC read(String name) throws IOException {
    try (var hdf = new HdfFile(file)) {
      Node node = hdf.getChildren().get(name);
      if (node == null || node.isLink()) {
        throw new MatFile.NoMatrix(name, "a link");
      }
      if (attribute(node, "MATLAB_class") instanceof String type
          && !type.matches("double|single|logical|u?int\\d+")) {
        throw new MatFile.NoMatrix(name, "of class " + DataFile.quote(type));
      }
      return node instanceof Group group ? sparse(name, group) : dense(name, (Dataset) node);
    }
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
    if (MatrixSize.stored(name, dataset.getSize()) > 0 && dataset.isEmpty()) {
      throw new IOException(name + " has no data");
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
