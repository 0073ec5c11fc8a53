package portsplit.input.matrix;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.input.DataFile;
import portsplit.input.NamedMatrices;
import portsplit.input.Nodes;
import portsplit.input.OtherFiles;
import portsplit.input.TextFile;
import portsplit.input.matlab.MatFile;
import portsplit.model.Limits;
import portsplit.model.Place;

/** Opens a file of matrices in the format that its content shows. */
final class MatrixFormats {
  private static final Pattern FILE_NAME =
      Pattern.compile("(?i)([^.].*)\\.(mtx|mm|mat|op4|pch|hb|rb|[ri][surz]a)(\\.gz)?");

  private MatrixFormats() {}

  /** A file of one matrix. */
  record Single(Path file, DMatrixSparseCSC matrix, Optional<Nodes> nodes)
      implements NamedMatrices {
    Single(Path file, DMatrixSparseCSC matrix) {
      this(file, matrix, Optional.empty());
    }

    @Override
    public List<String> notes() {
      return nodes.map(Unnumbered::order).stream().toList();
    }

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
    List<Content> contents =
        DataFile.inParallel(
            files.stream().distinct().toList(),
            file -> OtherFiles.explaining(file, () -> DataFile.read(file, () -> content(file))));
    List<Unnumbered> unnumbered =
        contents.stream().map(Content::unnumbered).filter(Objects::nonNull).toList();
    var opened = new LinkedHashMap<Path, NamedMatrices>();
    Stream.concat(
            contents.stream().map(Content::numbered).filter(Objects::nonNull),
            Unnumbered.together(unnumbered).stream())
        .forEach(matrices -> opened.put(matrices.file(), matrices));
    return opened;
  }

  /** One or the other. */
  private record Content(@Nullable NamedMatrices numbered, @Nullable Unnumbered unnumbered) {
    static Content of(NamedMatrices numbered) {
      return new Content(numbered, null);
    }

    static Content of(Unnumbered unnumbered) {
      return new Content(null, unnumbered);
    }
  }

  private static Content content(Path file) throws IOException {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    try (var plain = new PlainEntries(file)) {
      String head = plain.head();
      if (Op4Binary.recognises(plain.start())) {
        return Content.of(Op4Binary.read(file, TextFile.bytes(file, Limits.DATA_FILE_BYTES)));
      } else if (MatFile.recognises(DataFile.start(file)) || name.endsWith(".mat")) {
        return Content.of(new MatFile(file));
      }
      Optional<Content> quick =
          MatrixMarket.recognises(head)
              ? MatrixMarket.readPlain(file, plain).map(all -> Content.of(new Single(file, all)))
              : AbaqusFile.readPlain(file, plain).map(Content::of);
      if (quick.isPresent()) {
        return quick.get();
      }
    }
    return content(file, TextFile.read(file, Limits.DATA_FILE_BYTES));
  }

  private static Content content(Path file, String text) {
    if (text.isBlank()) {
      throw Place.of(file).error("is empty");
    } else if (MatrixMarket.recognises(text)) {
      return Content.of(new Single(file, MatrixMarket.read(file, text)));
    } else if (HarwellBoeing.recognises(text)) {
      return Content.of(new Single(file, HarwellBoeing.read(file, text)));
    } else if (Op4Text.recognises(text)) {
      return Content.of(Op4Text.read(file, text));
    } else if (DmigFile.recognises(text)) {
      return Content.of(new DmigFile(file, text));
    } else if (AbaqusFile.recognises(text)) {
      return Content.of(AbaqusFile.read(file, text));
    }
    throw Place.of(file)
        .error(
            ("is not a Matrix Market file: it lacks a line like '%s'. Nor is it Harwell-Boeing,"
                    + " Nastran's OUTPUT4 or DMIG, or from Abaqus, CalculiX or MATLAB")
                .formatted(MatrixMarket.BANNER));
  }
}
