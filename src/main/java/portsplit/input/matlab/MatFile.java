package portsplit.input.matlab;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.input.DataFile;
import portsplit.input.MatrixSize;
import portsplit.input.NamedMatrices;
import portsplit.model.InputException;
import portsplit.model.Limits;
import portsplit.model.Place;

/** A MATLAB file. The library for a version is loaded only when a file of that version is read. */
public final class MatFile implements NamedMatrices {
  /** Structs that lie deeper are not opened. */
  static final int DEEPEST_STRUCT = 8;

  private static final int VERSION_AT = 124;

  private final Path file;
  private final Place place;
  private final Version version;
  private final List<String> names;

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

  public MatFile(Path file) throws IOException {
    this.file = file;
    place = Place.of(file);
    DataFile.requireAtMost(file, Files.size(file), Limits.DATA_FILE_BYTES);
    String start = DataFile.start(file);
    if (isV5(start)) {
      version = new MatV5(file);
    } else if (isV73(start)) {
      version = guarded(place, () -> new MatV73(file));
    } else if (isV4(start)) {
      version = guarded(place, () -> new MatV4(file));
    } else if (start.toLowerCase(Locale.ROOT).contains("matrixmarket")) {
      throw place.error("is one Matrix Market file; name the folder that holds J.mtx and the rest");
    } else {
      throw place.error(
          "is neither a folder nor a MATLAB file of version 4 to 7.3; in MATLAB or Octave, save it"
              + " with the option -v7");
    }
    names = guarded(place, version::names);
  }

  /** By the {@link DataFile#start} of a file. */
  public static boolean recognises(String start) {
    return isV5(start) || isV73(start) || isV4(start);
  }

  public static boolean isV4(String start) {
    return MatV4.order(ByteBuffer.wrap(start.getBytes(StandardCharsets.ISO_8859_1))) != null;
  }

  private static boolean isV5(String start) {
    return start.startsWith("\0\1IM", VERSION_AT) || start.startsWith("\1\0MI", VERSION_AT);
  }

  private static boolean isV73(String start) {
    return start.startsWith("\0\2IM", VERSION_AT) || start.startsWith("MATLAB 7.3");
  }

  @Override
  public Path file() {
    return file;
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public DMatrixSparseCSC read(String name) {
    return guarded(place, () -> version.read(name));
  }

  @Override
  public Optional<DMatrixSparseCSC> ifMatrix(String name) {
    return guarded(
        place,
        () -> {
          try {
            return Optional.of(version.read(name));
          } catch (NoMatrix e) {
            return Optional.empty();
          }
        });
  }

  /** The libraries report a damaged file by whatever exception they run into. */
  public static <T> T guarded(Place place, DataFile.Reading<T> reading) {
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
