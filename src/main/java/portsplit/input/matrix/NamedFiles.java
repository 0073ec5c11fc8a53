package portsplit.input.matrix;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.input.NamedMatrices;
import portsplit.model.Names;
import portsplit.model.Place;

/** Files that are named one by one. {@code FILE:NAME} picks one of several matrices in a file. */
final class NamedFiles implements MatrixStore {
  private static final Pattern WITHIN = Pattern.compile("(.+):([A-Za-z_][\\w.]*(?:\\(\\d+\\))?)");

  private final Map<String, Path> given;
  private final Map<Path, NamedMatrices> opened;

  NamedFiles(Map<String, Path> given) {
    this.given = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    this.given.putAll(given);
    opened = MatrixFormats.open(given.values().stream().map(NamedFiles::file).toList());
  }

  private static Path file(Path path) {
    Matcher parts = WITHIN.matcher(path.toString());
    return parts.matches() && !Files.exists(path) ? Path.of(parts.group(1)) : path;
  }

  @Override
  public @Nullable DMatrixSparseCSC find(String name) {
    Path path = given.get(name);
    NamedMatrices file = path == null ? null : opened.get(file(path));
    if (path == null || file == null) {
      return null;
    } else if (file(path).equals(path)) {
      return file.names().contains(name) ? file.read(name) : file.only();
    }
    String variable = path.toString().substring(path.toString().lastIndexOf(':') + 1);
    if (!file.names().contains(variable)) {
      throw Place.of(file.file()).error(Names.unknown("matrix", variable, file.names()));
    }
    return file.read(variable);
  }

  @Override
  public boolean has(String name) {
    return given.containsKey(name);
  }

  @Override
  public String lacks(String name) {
    return "matrices names no file for " + name;
  }

  @Override
  public List<String> others(List<String> names) {
    return given.keySet().stream()
        .filter(name -> names.stream().noneMatch(name::equalsIgnoreCase))
        .toList();
  }

  @Override
  public Collection<NamedMatrices> opened() {
    return opened.values();
  }
}
