package portsplit.input.matrix;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.input.DataFile;
import portsplit.input.NamedMatrices;
import portsplit.model.Names;
import portsplit.model.Place;

/** One file with all the matrices of a model, perhaps in a struct or among other variables. */
final class Workspace implements MatrixStore {
  /** Nastran's names begin with these letters, and end in the set of degrees of freedom. */
  private static final Map<String, String> NASTRAN = Map.of("M", "M", "D", "B", "K", "K");

  private static final String SETS = "(AAX?|XX|2?GG|HH|DD)(\\(\\d+\\))?";

  private final NamedMatrices file;
  private final List<String> names;

  /**
   * What stands before and after a matrix's letter: a struct such as "sys.", a set such as "AA".
   */
  private final String struct;

  private final String set;
  private int states;

  Workspace(NamedMatrices file) {
    this.file = file;
    names = file.names();
    if (file instanceof MatrixFormats.Single) {
      throw Place.of(file.file())
          .error(
              "holds one matrix; name the folder that holds all, or each file, as in matrices ="
                  + " { M = \"mass.mtx\", K = \"stiffness.mtx\" }");
    }
    List<String> structured =
        names.stream()
            .filter(
                name ->
                    name.matches("(.*\\.)?[Jj]")
                        || (name.matches("(.*\\.)?K|K" + SETS)
                            && names.contains(name.replaceFirst("K([^.K]*)$", "M$1"))))
            .toList();
    List<String> stateSpaces =
        names.stream()
            .filter(
                name ->
                    name.matches("(.*\\.)?[Aa]")
                        && names.contains(name.replaceFirst("A$", "B").replaceFirst("a$", "b")))
            .toList();
    List<String> leaders = structured.isEmpty() ? stateSpaces : structured;
    boolean top = leaders.stream().anyMatch(name -> name.length() == 1);
    if (!top && leaders.size() > 1) {
      throw Place.of(file.file())
          .error(
              "holds several models, with %s; name each matrix, as in matrices = { K = \"%s:%s\" }"
                  .formatted(Names.some(leaders, 4), file.file().getFileName(), leaders.get(0)));
    }
    String leader = top || leaders.isEmpty() ? "J" : leaders.get(0);
    struct = leader.substring(0, leader.lastIndexOf('.') + 1);
    set = leader.substring(struct.length() + 1);
  }

  private String spelled(String name) {
    return set.isEmpty() || !NASTRAN.containsKey(name) ? struct + name : NASTRAN.get(name) + set;
  }

  private String lower(String name) {
    return struct + name.toLowerCase(Locale.ROOT);
  }

  /** In such a file, {@code n = 100} or {@code e = ones(n, 1)} are not meant. */
  private boolean upperCase() {
    return names.contains(spelled("J"))
        || (names.contains(spelled("A")) && names.contains(spelled("B")))
        || (names.contains(spelled("M")) && names.contains(spelled("K")));
  }

  @Override
  public boolean has(String name) {
    return names.contains(spelled(name)) || (!upperCase() && names.contains(lower(name)));
  }

  @Override
  public @Nullable DMatrixSparseCSC find(String name) {
    if (names.contains(spelled(name))) {
      DMatrixSparseCSC matrix = file.read(spelled(name));
      states = "JMA".contains(name) ? matrix.numRows : states;
      return matrix;
    }
    if (!names.contains(lower(name))) {
      return null;
    }
    return upperCase() ? besideUpperCase(name).orElse(null) : file.read(lower(name));
  }

  /** A lower-case name counts only if it has the size of that matrix. */
  private Optional<DMatrixSparseCSC> besideUpperCase(String name) {
    boolean input = "BG".contains(name) && !has("B") && !has("G");
    if (!input && !"RQED".contains(name)) {
      return Optional.empty();
    }
    return file.ifMatrix(lower(name))
        .filter(matrix -> matrix.numRows == states && (input || matrix.numCols == states));
  }

  @Override
  public String lacks(String name) {
    List<String> some = names.stream().limit(12).map(DataFile::quote).toList();
    return "has no variable %s; it holds %s"
        .formatted(name, some.isEmpty() ? "nothing" : String.join(", ", some));
  }

  @Override
  public List<String> others(List<String> known) {
    List<String> read =
        known.stream().flatMap(name -> Stream.of(spelled(name), lower(name))).toList();
    return names.stream().filter(name -> !read.contains(name)).toList();
  }

  @Override
  public boolean looksMeant(String name) {
    return name.matches("(.*\\.)?[ACDEJKMPQRS]|[MBK]4?" + SETS);
  }

  @Override
  public List<NamedMatrices> opened() {
    return List.of(file);
  }

  @Override
  public String advice() {
    return Stream.of("E", "G", "P", "S", "N").anyMatch(names::contains)
        ? "; if E, G, P, S or N is not part of the model, save without it, as in: save model.mat J"
            + " R Q B"
        : "";
  }
}
