package portsplit.formats.osp;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.PhysicalUnit;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Names;
import portsplit.model.Place;

/** An FMU of the system, with the variable groups of its OspModelDescription. */
final class Simulator {
  final XmlElement xml;
  final String unit;
  final ModelDescription model;

  /** Where its OspModelDescription may be, the best place first. */
  private final List<Path> folders;

  private @Nullable XmlElement description;

  Simulator(XmlElement xml, String unit, ModelDescription model, List<Path> folders) {
    this.xml = xml;
    this.unit = unit;
    this.model = model;
    this.folders = folders;
  }

  End.Variable variable(String name, PhysicalUnit declared, Place place) {
    ScalarVariable scalar = new Place(place.says(unit)).blame(() -> model.scalar(name));
    PhysicalUnit own = scalar.physicalUnit();
    return new End.Variable(unit, scalar, own.known() || !declared.known() ? own : declared);
  }

  /** The group of this name; one at the top level comes before one within another. */
  OspVariableGroup group(String name, Place place) {
    XmlElement root = description(place);
    List<String> names = new ArrayList<>();
    for (List<XmlElement> level = inner(root.all("VariableGroups"));
        !level.isEmpty();
        level = inner(level)) {
      List<XmlElement> found = level.stream().filter(g -> g.text("name").equals(name)).toList();
      if (found.size() > 1) {
        throw place.error(unit + " has more than one variable group '" + name + "'");
      } else if (found.size() == 1) {
        return group(found.get(0), PhysicalUnit.among(root.all("UnitDefinitions", "Unit")));
      }
      level.forEach(group -> names.add(group.text("name")));
    }
    throw place.error(Names.unknown("variable group of " + unit, name, names));
  }

  private static List<XmlElement> inner(List<XmlElement> groups) {
    return groups.stream()
        .flatMap(group -> group.children().stream())
        .filter(child -> !child.name().equals("Variable"))
        .toList();
  }

  private OspVariableGroup group(XmlElement group, Function<String, PhysicalUnit> units) {
    return new OspVariableGroup(
        group.text("name"),
        group.name(),
        group.all("Variable").stream()
            .<End>map(v -> variable(v.text("ref"), units.apply(v.text("unit", "")), v.place()))
            .toList(),
        inner(List.of(group)).stream().map(each -> group(each, units)).toList());
  }

  private XmlElement description(Place place) {
    if (description == null) {
      String name = model.root().text("modelName") + "_OspModelDescription.xml";
      Optional<Path> file = folders.stream().flatMap(folder -> named(folder, name)).findFirst();
      if (file.isEmpty()) {
        throw place.error(
            "the variable groups of %s need the file %s, beside its FMU or beside this file"
                .formatted(unit, name));
      }
      description = Schema.read(file.get(), "OspModelDescription");
    }
    return description;
  }

  /** Many of these files are made on Windows, where letter case does not count. */
  private static Stream<Path> named(Path folder, String name) {
    File listed = folder.toAbsolutePath().toFile();
    List<String> all = List.of(Objects.requireNonNullElse(listed.list(), new String[0]));
    return Stream.concat(
            all.stream().filter(name::equals), all.stream().filter(name::equalsIgnoreCase).sorted())
        .map(folder::resolve);
  }
}
