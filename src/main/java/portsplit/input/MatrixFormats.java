package portsplit.input;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** Opens a file of matrices in the format that its content shows. */
final class MatrixFormats {
  private static final Pattern FILE_NAME =
      Pattern.compile("(?i)([^.].*)\\.(mtx|mm|mat|op4|hb|rb|[ri][surz]a)(\\.gz)?");

  private MatrixFormats() {}

  /** A file of one matrix. */
  record Single(Path file, DMatrixSparseCSC matrix) implements NamedMatrices {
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

  /** The files of one model, which must be opened together to share the numbering of their rows. */
  static Map<Path, NamedMatrices> open(Collection<Path> files) {
    var opened = new LinkedHashMap<Path, NamedMatrices>();
    files.forEach(file -> opened.computeIfAbsent(file, MatrixFormats::open));
    return opened;
  }

  static NamedMatrices open(Path file) {
    return DataFile.read(
        file,
        () -> {
          try (InputStream in = Files.newInputStream(file)) {
            String start = new String(in.readNBytes(128), StandardCharsets.ISO_8859_1);
            return start.contains("MatrixMarket") || file.toString().endsWith(".mtx")
                ? new Single(file, MatrixMarket.read(file))
                : new MatFile(file);
          }
        });
  }
}
