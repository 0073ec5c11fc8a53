package portsplit.input.matrix;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import portsplit.input.Lines;
import portsplit.input.NamedMatrices;
import portsplit.input.Nodes;
import portsplit.input.TextFile;
import portsplit.model.Limits;
import portsplit.model.Place;

/**
 * Finds the node and the direction of each row: in the files of the matrices, or in a file of the
 * same name beside them. That is CalculiX's .dof, or for OUTPUT4, Nastran's .pch.
 */
final class NodeFiles {
  private NodeFiles() {}

  static Optional<Nodes> of(Collection<NamedMatrices> files, int rows) {
    for (NamedMatrices matrices : files) {
      Optional<Nodes> own = matrices.nodes();
      if (own.isPresent()) {
        return Optional.of(checked(matrices.file(), own.get(), rows));
      }
    }
    for (NamedMatrices matrices : files) {
      Optional<Nodes> listed =
          beside(matrices.file(), "dof")
              .map(file -> checked(file, dof(file), rows))
              .or(
                  () ->
                      beside(matrices.file(), "pch")
                          .filter(file -> matrices instanceof Op4File)
                          .map(file -> checked(file, external(file), rows)));
      if (listed.isPresent()) {
        return listed;
      }
    }
    return Optional.empty();
  }

  /** The name of a file that would tell the nodes. */
  static String expected(Collection<NamedMatrices> files) {
    return stem(files.iterator().next().file()) + ".dof";
  }

  private static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?i)\\.[^.]*(\\.gz)?$", "");
  }

  private static Optional<Path> beside(Path file, String extension) {
    return Stream.of(extension, extension.toUpperCase(Locale.ROOT), extension + ".gz")
        .map(ending -> file.resolveSibling(stem(file) + "." + ending))
        .filter(Files::exists)
        .findFirst();
  }

  private static Nodes checked(Path file, Nodes nodes, int rows) {
    if (nodes.size() != rows) {
      throw Place.of(file)
          .error(
              "names the nodes of %s rows, but the matrices have %s; write both in one run"
                  .formatted(nodes.size(), rows));
    }
    return nodes;
  }

  private static Nodes dof(Path file) {
    var nodes = new Nodes();
    var lines = new Lines(file, TextFile.read(file, Limits.DATA_FILE_BYTES));
    while (lines.hasNext()) {
      String line = lines.next("a node").strip();
      Matcher parts = Nodes.LABEL.matcher(line);
      if (!parts.matches()) {
        throw lines.unexpected("a node and a direction, such as 1234.3", line);
      } else if (!nodes.add(Nodes.label(parts))) {
        throw lines.here().error(line + " names two rows; give the ports by row");
      }
    }
    return nodes;
  }

  /** The EXTRN card of a superelement lists its points and their components, in order. */
  private static Nodes external(Path file) {
    var nodes = new Nodes();
    BulkData.forEach(
        file,
        TextFile.read(file, Limits.DATA_FILE_BYTES),
        "EXTRN",
        card -> {
          int point = 0;
          for (int k = 0; k < card.size(); k += 2) {
            if (card.text(k).equals("THRU")) { // scalar points
              int last = card.whole(k + 1, "a scalar point");
              while (point < last && nodes.size() <= Limits.STATES) {
                nodes.add(Nodes.label(++point, 0));
              }
            } else if (!card.text(k).isEmpty()) {
              point = card.whole(k, "a grid point");
              int all = card.text(k + 1).isEmpty() ? 0 : card.whole(k + 1, "components");
              for (int digit : String.valueOf(all).chars().sorted().toArray()) {
                nodes.add(Nodes.label(point, digit - '0'));
              }
            }
          }
        });
    return nodes;
  }
}
