package portsplit.input.matrix;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import portsplit.input.DataFile;
import portsplit.input.NamedMatrices;
import portsplit.input.Nodes;
import portsplit.model.Place;

/**
 * A file that states no size and leaves out zeros, so that the rows of its matrices are known only
 * from all the files of its model.
 */
interface Unnumbered {
  Path file();

  /** The nodes and directions that it mentions; empty if it lists rows by number. */
  Optional<Nodes> labels();

  /** The fewest rows that hold its entries. */
  int rows();

  /** Its matrices, with the rows of the whole model. */
  NamedMatrices numbered(int rows, Optional<Nodes> nodes);

  /** The matrices of one model, with the same rows. */
  static List<NamedMatrices> together(List<Unnumbered> files) {
    for (Unnumbered one : files) {
      if (one.labels().isPresent() != files.get(0).labels().isPresent()) {
        throw Place.of(one.file())
            .error(
                "cannot go with %s: one lists nodes and the other rows; write both in one FORMAT"
                    .formatted(files.get(0).file().getFileName()));
      }
    }
    List<Nodes> labels = files.stream().flatMap(one -> one.labels().stream()).toList();
    Optional<Nodes> nodes = labels.isEmpty() ? Optional.empty() : Optional.of(Nodes.sorted(labels));
    int rows =
        nodes.map(Nodes::size).orElse(files.stream().mapToInt(Unnumbered::rows).max().orElse(0));
    return DataFile.inParallel(
        files, one -> DataFile.read(one.file(), () -> one.numbered(rows, nodes)));
  }

  /** A note that tells how the rows were numbered. */
  static String order(Nodes nodes) {
    return "rows go by node, then by degree of freedom: row 1 is %s, and row %s is %s"
        .formatted(
            Nodes.text(nodes.labelOf(0)),
            nodes.size(),
            Nodes.text(nodes.labelOf(nodes.size() - 1)));
  }
}
