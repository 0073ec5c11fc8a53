package portsplit.input.matrix;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.LinkedHashMap;
import java.util.stream.Stream;
import java.util.List;
import portsplit.algebra.Entries;
import portsplit.model.Structure;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.model.InputException;
import java.util.LinkedHashSet;
import java.util.Set;
import portsplit.model.Matrices;

/** Makes the rows of a second-order model's output matrix its outputs {@code y1}, {@code y2}, …. */
final class OutputMatrix {
  private OutputMatrix() {}

  /** The parts are C, on the positions and then any velocities, or else Cp and Cv. */
  static Matrices added(Matrices model, Map<String, DMatrixSparseCSC> parts) {
    if (parts.isEmpty()) {
      return model;
    } else if (parts.containsKey("C") && parts.containsKey("Cp")) {
      throw new InputException("C and Cp both name the outputs of the positions; remove one");
    }
    int n = model.states().size() / 2;
    int count = parts.values().iterator().next().numRows;
    List<Map<String, Double>> terms =
        Stream.<Map<String, Double>>generate(LinkedHashMap::new).limit(count).toList();
    Set<String> read = new LinkedHashSet<>();
    parts.forEach(
        (name, matrix) -> {
          boolean both = name.equals("C") && matrix.numCols == 2 * n;
          if (matrix.numRows != count || (matrix.numCols != n && !both)) {
            throw new InputException(
                "%s is %s x %s, but as an output matrix it must be %s x %s, since M has %5$s rows"
                    .formatted(name, matrix.numRows, matrix.numCols, count, n));
          }
          int first = name.equals("Cv") ? n : 0;
          Entries.forEach(
              matrix,
              (i, j, value) -> terms.get(i).merge(model.states().get(first + j).name(), value, Double::sum));
          if (name.equals("C")) {
            read.add(both ? "the positions and then the velocities" : "the positions");
          }
        });
    List<Structure.Output> outputs =
        IntStream.range(0, count)
            .mapToObj(i -> new Structure.Output("y" + (i + 1), terms.get(i)))
            .toList();
    Matrices shown = model.with(new Structure.Options(0, 0, outputs));
    for (String states : read) {
      shown =
          shown.noting(
              "C has the size of an output matrix, so it gives %s from %s"
                  .formatted(count == 1 ? "y1" : "y1 to y" + count, states));
    }
    return shown;
  }
}
