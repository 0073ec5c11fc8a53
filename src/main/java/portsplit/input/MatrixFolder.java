package portsplit.input;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.model.Place;

/** A folder with one Matrix Market file for each matrix. */
final class MatrixFolder implements MatrixStore {
  private final Path folder;
  private final List<String> files;

  MatrixFolder(Path folder) throws IOException {
    this.folder = folder;
    files = DataFile.names(folder);
  }

  @Override
  public @Nullable DMatrixSparseCSC find(String name) {
    List<String> found = matching(name + "\\.mtx");
    if (found.size() > 1) {
      throw Place.of(folder).error("holds both " + String.join(" and ", found) + "; remove one");
    }
    if (found.size() == 1) {
      return MatrixMarket.read(folder.resolve(found.get(0)));
    }
    // A default must not stand in silently for a file that is only misnamed.
    List<String> near = matching(name + "(\\.mtx\\.(txt|gz|mtx)|\\.(txt|mm|mxt)| .*\\.mtx)");
    if (!near.isEmpty() && List.of("R", "Q", "E").contains(name)) {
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
    String known = "(" + String.join("|", names) + ")";
    return matching("(?!" + known + "\\.mtx$)([^.].*\\.mtx|" + known + "\\..*)");
  }

  private List<String> matching(String regex) {
    var pattern = Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    return files.stream().filter(pattern.asMatchPredicate()).toList();
  }
}
