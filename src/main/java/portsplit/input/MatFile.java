package portsplit.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.model.InputException;
import portsplit.model.Limits;
import portsplit.model.Place;

/** A MATLAB file. The library for a version is loaded only when a file of that version is read. */
final class MatFile implements MatrixStore {
  private final Place place;
  private final Version version;
  private final List<String> names;
  private int states;

  interface Version {
    List<String> names() throws IOException;

    DMatrixSparseCSC read(String name) throws IOException;
  }

  /** A variable that is text, a struct or the like. */
  static final class NoMatrix extends IOException {
    private static final long serialVersionUID = 1;

    NoMatrix(String name, String kind) {
      super(name + " must be a real matrix, but is " + kind);
    }
  }

  MatFile(Path file) throws IOException {
    place = Place.of(file);
    DataFile.requireAtMost(file, Files.size(file), Limits.DATA_FILE_BYTES);
    String header;
    try (InputStream in = Files.newInputStream(file)) {
      header = new String(in.readNBytes(128), StandardCharsets.ISO_8859_1);
    }
    if (header.endsWith("\0\1IM") || header.endsWith("\1\0MI")) {
      version = new MatV5(file);
    } else if (header.endsWith("\0\2IM") || header.startsWith("MATLAB 7.3")) {
      version = guarded(() -> new MatV73(file));
    } else if (header.toLowerCase(Locale.ROOT).contains("matrixmarket")) {
      throw place.error("is one Matrix Market file; name the folder that holds J.mtx and the rest");
    } else {
      throw place.error(
          "is neither a folder nor a MATLAB file of version 5 to 7.3; in MATLAB or Octave, save it"
              + " with the option -v7");
    }
    names = guarded(version::names);
  }

  @Override
  public @Nullable DMatrixSparseCSC find(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    if (names.contains(name)) {
      DMatrixSparseCSC matrix = guarded(() -> version.read(name));
      states = name.equals("J") ? matrix.numRows : states;
      return matrix;
    }
    if (!names.contains(lower)) {
      return null;
    }
    return names.contains("J")
        ? guarded(() -> besideUpperCase(lower)).orElse(null)
        : guarded(() -> version.read(lower));
  }

  /**
   * A saved workspace also holds {@code n = 100} or {@code e = ones(n, 1)}, which are not meant.
   */
  private Optional<DMatrixSparseCSC> besideUpperCase(String name) throws IOException {
    boolean input = "bg".contains(name) && !names.contains("B") && !names.contains("G");
    if (!input && !"rqe".contains(name)) {
      return Optional.empty();
    }
    try {
      return Optional.of(version.read(name))
          .filter(matrix -> matrix.numRows == states && (input || matrix.numCols == states));
    } catch (NoMatrix e) {
      return Optional.empty();
    }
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

  /** The libraries report a damaged file by whatever exception they run into. */
  private <T> T guarded(DataFile.Reading<T> reading) {
    try {
      return reading.read();
    } catch (InputException | NoMatrix e) {
      throw new InputException(place.says(String.valueOf(e.getMessage())), e);
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw new InputException(place.says("is damaged or cut short; save it again"), e);
    }
  }

  /** A matrix from MATLAB's compressed columns, which may have room for more than they use. */
  static DMatrixSparseCSC sparse(
      MatrixSize size,
      IntToDoubleFunction starts,
      IntToDoubleFunction rows,
      IntToDoubleFunction values)
      throws IOException {
    Entries entries = size.entries();
    int next = 0;
    for (int column = 0; column < size.columns(); column++) {
      if (starts.applyAsDouble(column) != next || starts.applyAsDouble(column + 1) < next) {
        throw new IOException("column " + column + " does not follow the one before");
      }
      for (; next < starts.applyAsDouble(column + 1); next++) {
        entries.add((int) rows.applyAsDouble(next), column, values.applyAsDouble(next));
      }
    }
    return entries.matrix();
  }
}
