package portsplit.input;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.model.Names;
import portsplit.model.Place;

/** The matrices in one file, of any format. Every error names the file. */
public interface NamedMatrices {
  Path file();

  /**
   * In the order and the letter case of the file. The field of a struct is {@code sys.M}. A format
   * that holds one matrix without a name has the name of its file, without the extension.
   */
  List<String> names();

  /** The matrix with one of the {@link #names}. */
  DMatrixSparseCSC read(String name);

  /** Empty where the name stands for text, complex numbers or the like. */
  default Optional<DMatrixSparseCSC> ifMatrix(String name) {
    return Optional.of(read(name));
  }

  /** What the user should know about how the file was read. */
  default List<String> notes() {
    return List.of();
  }

  /** The node and the direction of each row, if the file itself tells them. */
  default Optional<Nodes> nodes() {
    return Optional.empty();
  }

  default DMatrixSparseCSC only() {
    List<String> names = names();
    if (names.size() != 1) {
      throw Place.of(file())
          .error(
              names.isEmpty()
                  ? "holds no matrix"
                  : "holds several matrices; name one of " + Names.some(names, 12));
    }
    return read(names.get(0));
  }
}
