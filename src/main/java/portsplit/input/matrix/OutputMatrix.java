package portsplit.input.matrix;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.model.Matrices;
import portsplit.model.Structure;
import portsplit.model.Variable;

/** Makes the rows of a second-order model's output matrix its outputs {@code y1}, {@code y2}, …. */
final class OutputMatrix {
  private OutputMatrix() {}

  /**
   * The parts are C, on the positions and then any velocities, or Cp and Cv. One that does not fit
   * may be something else in a workspace, and gets a note.
   */
  static Matrices added(Matrices model, Map<String, DMatrixSparseCSC> parts) {
    int n = model.states().size() / 2;
    List<Map<String, Double>> rows = new ArrayList<>();
    Matrices noted = model;
    for (Map.Entry<String, DMatrixSparseCSC> part : parts.entrySet()) {
      String name = part.getKey();
      DMatrixSparseCSC matrix = part.getValue();
      boolean both = name.equals("C") && matrix.numCols == 2 * n;
      int count = rows.isEmpty() ? matrix.numRows : rows.size();
      if (matrix.numRows != count || (matrix.numCols != n && !both)) {
        noted =
            noted.noting(
                "%s is not read: it is %s x %s, but an output matrix beside this M is %s x %s"
                    .formatted(name, matrix.numRows, matrix.numCols, count, n));
      } else if (!name.equals("C") && parts.containsKey("C")) {
        noted = noted.noting(name + " is not read, since C gives the outputs");
      } else {
        while (rows.size() < count) {
          rows.add(new LinkedHashMap<>());
        }
        List<Variable> states = model.states().subList(name.equals("Cv") ? n : 0, 2 * n);
        Entries.forEach(matrix, (i, j, value) -> rows.get(i).put(states.get(j).name(), value));
        noted = name.equals("C") ? noted.noting(assumption(count, both)) : noted;
      }
    }
    List<Structure.Output> outputs =
        IntStream.range(0, rows.size())
            .mapToObj(i -> new Structure.Output("y" + (i + 1), rows.get(i)))
            .toList();
    return outputs.isEmpty() ? noted : noted.with(new Structure.Options(0, 0, outputs));
  }

  private static String assumption(int count, boolean both) {
    return "C has the size of an output matrix, so it gives %s from the positions%s"
        .formatted(count == 1 ? "y1" : "y1 to y" + count, both ? " and then the velocities" : "");
  }
}
