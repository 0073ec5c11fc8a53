package portsplit.input.matrix;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.input.DataFile;
import portsplit.input.NamedMatrices;
import portsplit.input.TextFile;
import portsplit.input.matlab.MatFile;
import portsplit.model.Limits;
import portsplit.model.Place;

/** Opens a file of matrices in the format that its content shows. */
final class MatrixFormats {
  private static final Pattern FILE_NAME =
      Pattern.compile("(?i)([^.].*)\\.(mtx|mm|mat|op4|hb|rb|[ri][surz]a)(\\.gz)?");

  /** Fortran's length of the first record: six words of four or eight bytes. */
  private static final Pattern BINARY_OP4 = Pattern.compile("[\\x18\\x30]\0{3}|\0{3}[\\x18\\x30]");

  private MatrixFormats() {}

  /** A file of one matrix. */
  record Single(Path file, DMatrixSparseCSC matrix, List<String> notes) implements NamedMatrices {
    @Override
    public List<String> names() {
      String name = String.valueOf(file.getFileName());
      String stem = stem(name);
      return List.of(stem == null ? name : stem);
    }

    @Override
    public DMatrixSparseCSC read(String name) {
      return matrix;
    }
  }

  /** K for K.mtx, K.rsa or K.op4.gz; null if the extension is not one of a matrix file. */
  static @Nullable String stem(String fileName) {
    Matcher parts = FILE_NAME.matcher(fileName);
    return parts.matches() ? parts.group(1) : null;
  }

  static NamedMatrices open(Path file) {
    return Objects.requireNonNull(open(List.of(file)).get(file));
  }

  /** The files of one model, which must be opened together to share the numbering of their rows. */
  static Map<Path, NamedMatrices> open(Collection<Path> files) {
    var opened = new LinkedHashMap<Path, NamedMatrices>();
    var unnumbered = new ArrayList<AbaqusFile>();
    for (Path file : new LinkedHashSet<>(files)) {
      String start = DataFile.start(file);
      String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
      if (MatFile.recognises(start) || name.endsWith(".mat")) {
        opened.put(file, DataFile.read(file, () -> new MatFile(file)));
        continue;
      }
      if (name.contains(".op4") && BINARY_OP4.matcher(start).lookingAt()) {
        throw Place.of(file).error("is binary OUTPUT4; have Nastran write it as FORMATTED");
      }
      String text = TextFile.read(file, Limits.DATA_FILE_BYTES);
      if (text.isBlank()) {
        throw Place.of(file).error("is empty");
      }
      NamedMatrices headed = DataFile.read(file, () -> withHeader(file, text)).orElse(null);
      if (headed != null) {
        opened.put(file, headed);
      } else if (AbaqusFile.recognises(text)) {
        unnumbered.add(DataFile.read(file, () -> new AbaqusFile(file, text)));
      } else {
        throw Place.of(file)
            .error(
                ("is not a Matrix Market file: it lacks a line like '%s'. Nor is it Harwell-Boeing,"
                        + " Nastran's OUTPUT4, or from Abaqus or MATLAB")
                    .formatted(MatrixMarket.BANNER));
      }
    }
    opened.putAll(AbaqusFile.together(unnumbered));
    return opened;
  }

  private static Optional<NamedMatrices> withHeader(Path file, String text) {
    if (MatrixMarket.recognises(text)) {
      return Optional.of(new Single(file, MatrixMarket.read(file, text), List.of()));
    }
    if (HarwellBoeing.recognises(text)) {
      return Optional.of(new Single(file, HarwellBoeing.read(file, text), List.of()));
    }
    return Op4File.recognises(text) ? Optional.of(new Op4File(file, text)) : Optional.empty();
  }
}
