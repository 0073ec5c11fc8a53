package portsplit.input.matrix;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.input.Nodes;
import portsplit.model.InputException;

/** Makes B from ports that are given by row, by node, or as the motion of the base. */
final class PortColumns {
  private final MatrixStore store;
  private final int rows;
  private final @Nullable DMatrixSparseCSC mass;
  private final Consumer<String> note;
  private @Nullable Nodes nodes;

  /** {@code mass} is null for a first-order model. */
  PortColumns(MatrixStore store, int rows, @Nullable DMatrixSparseCSC mass, Consumer<String> note) {
    this.store = store;
    this.rows = rows;
    this.mass = mass;
    this.note = note;
  }

  DMatrixSparseCSC of(List<RowPort> ports) {
    var columns = new Entries(rows, ports.size());
    for (int k = 0; k < ports.size(); k++) {
      RowPort port = ports.get(k);
      if (port instanceof RowPort.OnRow on && on.row() > rows) {
        throw port.place()
            .error(
                "port %s is on row %s, but the matrices have only %s rows"
                    .formatted(port.name(), on.row(), rows));
      }
      try {
        add(port, k, columns);
      } catch (InputException e) {
        throw new InputException(
            port.place().says("port " + port.name() + ": " + e.getMessage()), e);
      }
    }
    return columns.matrix();
  }

  private void add(RowPort port, int column, Entries columns) {
    if (port instanceof RowPort.OnRow on) {
      columns.add(on.row() - 1, column, 1);
    } else if (port instanceof RowPort.OnNode on) {
      columns.add(nodes("give a row, as in " + port.name() + " = 17").find(on.label()), column, 1);
    } else if (port instanceof RowPort.Base base) {
      double[] load = load(base);
      for (int i = 0; i < rows; i++) {
        columns.add(i, column, load[i]);
      }
    }
  }

  /** {@code -M r}, where r is how the rows move with the ground. */
  private double[] load(RowPort.Base base) {
    if (mass == null) {
      throw new InputException("base needs a model with M and K, but this one has J");
    }
    double[] r = new double[mass.numCols];
    if (base.direction() == RowPort.Base.ALL) {
      Arrays.fill(r, 1);
      if (known().filter(all -> directions(all).size() > 1).isPresent()) {
        note.accept(
            ("port %s moves the ground along all directions of the nodes at once; for one of them,"
                    + " write base = 1, 2 or 3")
                .formatted(base.name()));
      }
    } else {
      Nodes all = nodes("write base = \"all\" if every row moves with the ground");
      if (!directions(all).contains(base.direction())) {
        throw new InputException(
            "no row has the direction %s; the rows have %s"
                .formatted(base.direction(), directions(all)));
      }
      Arrays.setAll(r, i -> i < rows && all.direction(i) == base.direction() ? 1 : 0);
    }
    double[] load = new double[rows];
    Sparse.addProduct(-1, mass, r, load);
    return load;
  }

  private static List<Integer> directions(Nodes all) {
    return IntStream.range(0, all.size()).map(all::direction).distinct().sorted().boxed().toList();
  }

  private Optional<Nodes> known() {
    nodes = nodes == null ? NodeFiles.of(store.opened(), rows).orElse(null) : nodes;
    return Optional.ofNullable(nodes);
  }

  private Nodes nodes(String otherwise) {
    return known()
        .orElseThrow(
            () ->
                new InputException(
                    ("the matrices do not tell their nodes; put a file %s beside them, with a line"
                            + " such as 1234.3 for each row as CalculiX writes it, or %s")
                        .formatted(NodeFiles.expected(store.opened()), otherwise)));
  }
}
