package portsplit.study.compare;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import portsplit.input.table.TableFile;
import portsplit.input.table.Trajectory;
import portsplit.model.Names;
import portsplit.model.Place;

/** One side of a comparison. */
final class ResultFile {
  final Path path;
  private final Map<String, Supplier<Trajectory>> variables;

  /** A folder stands for its results.csv. */
  ResultFile(Path given) {
    path = Files.isDirectory(given) ? given.resolve("results.csv") : given;
    variables = TableFile.readAll(path);
    if (variables.isEmpty()) {
      throw Place.of(path).error("holds no variable with numbers over time");
    }
  }

  Set<String> names() {
    return variables.keySet();
  }

  String known(String name) {
    if (!variables.containsKey(name)) {
      throw Place.of(path).error(Names.unknown("variable", name, names()));
    }
    return name;
  }

  Curve curve(String name, int sign) {
    Trajectory trajectory = Objects.requireNonNull(variables.get(name)).get();
    return Place.of(path).blame(() -> new Curve(trajectory, sign));
  }
}
