package portsplit.input.matrix;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.input.DataFile;
import portsplit.input.NamedMatrices;
import portsplit.model.Place;

/** A folder with one file for each matrix. */
final class MatrixFolder implements MatrixStore {
  /** These are opened together, since they may have to agree on the numbering of their rows. */
  private static final List<String> STRUCTURE = List.of("M", "D", "C", "K");

  private final Path folder;
  private final List<String> files;
  private final Map<Path, NamedMatrices> opened = new LinkedHashMap<>();

  MatrixFolder(Path folder) throws IOException {
    this.folder = folder;
    files = DataFile.names(folder);
  }

  /** The file of a matrix. Matrix Market goes before other formats. */
  private Optional<Path> file(String name) {
    List<String> found = matching(name + "\\.mtx");
    if (found.isEmpty()) {
      found =
          files.stream().filter(file -> name.equalsIgnoreCase(MatrixFormats.stem(file))).toList();
    }
    if (found.size() > 1) {
      throw Place.of(folder).error("holds both " + String.join(" and ", found) + "; remove one");
    }
    return found.stream().findFirst().map(folder::resolve);
  }

  @Override
  public boolean has(String name) {
    return file(name).isPresent();
  }

  @Override
  public @Nullable DMatrixSparseCSC find(String name) {
    Path path = file(name).orElse(null);
    if (path != null) {
      if (!opened.containsKey(path)) {
        List<String> group = STRUCTURE.contains(name) ? STRUCTURE : List.of(name);
        opened.putAll(
            MatrixFormats.open(group.stream().flatMap(one -> file(one).stream()).toList()));
      }
      NamedMatrices file = Objects.requireNonNull(opened.get(path));
      return file.names().contains(name) ? file.read(name) : file.only();
    }
    // A default must not stand in silently for a file that is only misnamed.
    List<String> near = matching(name + "(\\.mtx\\.(txt|gz|mtx)|\\.(txt|mm|mxt)| .*\\.mtx)");
    if (!near.isEmpty() && List.of("R", "Q", "E", "D", "C").contains(name)) {
      throw Place.of(folder)
          .error(
              "holds '%s' but no %s.mtx; save it under that name, or move it away"
                  .formatted(near.get(0), name));
    }
    return null;
  }

  @Override
  public String lacks(String name) {
    List<String> some = files.stream().limit(12).toList();
    return "has no %s.mtx; it holds %s"
        .formatted(name, some.isEmpty() ? "nothing" : String.join(", ", some));
  }

  @Override
  public List<String> others(List<String> names) {
    List<Path> read = names.stream().flatMap(name -> file(name).stream()).toList();
    List<String> alike = matching("(" + String.join("|", names) + ")\\..*");
    return files.stream()
        .filter(file -> MatrixFormats.stem(file) != null || alike.contains(file))
        .filter(file -> !read.contains(folder.resolve(file)))
        .toList();
  }

  @Override
  public boolean looksMeant(String other) {
    return MatrixFormats.stem(other) != null;
  }

  @Override
  public Collection<NamedMatrices> opened() {
    return opened.values();
  }

  private List<String> matching(String regex) {
    var pattern = Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    return files.stream().filter(pattern.asMatchPredicate()).toList();
  }
}
