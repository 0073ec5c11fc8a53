package portsplit.input;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** One file with all the matrices of a model, perhaps among other variables. */
final class Workspace implements MatrixStore {
  private final NamedMatrices file;
  private final List<String> names;
  private int states;

  Workspace(NamedMatrices file) {
    this.file = file;
    names = file.names();
  }

  @Override
  public @Nullable DMatrixSparseCSC find(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    if (names.contains(name)) {
      DMatrixSparseCSC matrix = file.read(name);
      states = name.equals("J") ? matrix.numRows : states;
      return matrix;
    }
    if (!names.contains(lower)) {
      return null;
    }
    return names.contains("J") ? besideUpperCase(lower).orElse(null) : file.read(lower);
  }

  /**
   * A saved workspace also holds {@code n = 100} or {@code e = ones(n, 1)}, which are not meant.
   */
  private Optional<DMatrixSparseCSC> besideUpperCase(String name) {
    boolean input = "bg".contains(name) && !names.contains("B") && !names.contains("G");
    if (!input && !"rqe".contains(name)) {
      return Optional.empty();
    }
    return file.ifMatrix(name)
        .filter(matrix -> matrix.numRows == states && (input || matrix.numCols == states));
  }

  @Override
  public String lacks(String name) {
    List<String> some = names.stream().limit(12).map(DataFile::quote).toList();
    return "has no variable %s; it holds %s (for the fields of a struct, use save -struct)"
        .formatted(name, some.isEmpty() ? "nothing" : String.join(", ", some));
  }

  @Override
  public List<String> others(List<String> known) {
    return names.stream().filter(name -> !known.contains(name.toUpperCase(Locale.ROOT))).toList();
  }

  @Override
  public String advice() {
    return List.of("E", "G", "P", "S", "N").stream().anyMatch(names::contains)
        ? "; if E, G, P, S or N is not part of the model, save without it, as in: save model.mat J"
            + " R Q B"
        : "";
  }
}
