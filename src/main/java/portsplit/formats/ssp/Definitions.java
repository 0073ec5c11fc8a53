package portsplit.formats.ssp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import portsplit.fmi.description.PhysicalUnit;
import portsplit.fmi.description.XmlElement;

/**
 * The physical units and enumerations that a file can name. It should define them itself, but many
 * rely on the file that names them, or on the FMU.
 *
 * @param files in falling priority
 */
record Definitions(List<OfFile> files) {
  record OfFile(
      Set<String> unitNames,
      Function<String, PhysicalUnit> units,
      Map<String, Map<String, Long>> enumerations) {}

  /** Those at the top level of an SSD, SSV, SSB or model description. */
  static Definitions in(XmlElement root) {
    List<XmlElement> units = new ArrayList<>(root.all("Units", "Unit"));
    units.addAll(root.all("UnitDefinitions", "Unit"));
    // Some tools put the factor of a degree where the radian's exponent belongs.
    units.removeIf(
        unit -> unit.first("BaseUnit").map(base -> base.number("rad", 0) % 1 != 0).orElse(true));
    Map<String, Map<String, Long>> enumerations = new HashMap<>();
    for (XmlElement enumeration : root.all("Enumerations", "Enumeration")) {
      Map<String, Long> items = new LinkedHashMap<>();
      enumeration.all("Item").forEach(item -> items.put(item.text("name"), item.whole("value")));
      enumerations.put(enumeration.text("name"), items);
    }
    Set<String> names =
        units.stream().map(unit -> unit.text("name", "")).collect(Collectors.toSet());
    return new Definitions(List.of(new OfFile(names, PhysicalUnit.among(units), enumerations)));
  }

  /** These, and for what they lack, the others. */
  Definitions or(Definitions others) {
    return new Definitions(Stream.concat(files.stream(), others.files.stream()).toList());
  }

  PhysicalUnit unit(String name) {
    String bare = name.strip().replaceFirst("^\\[(.*)]$", "$1"); // some tools write [m] for m
    for (OfFile file : files) {
      for (String spelling : List.of(name, bare)) {
        if (file.unitNames.contains(spelling) && file.units.apply(spelling).known()) {
          return file.units.apply(spelling);
        }
      }
    }
    return bare.isEmpty() ? PhysicalUnit.NONE : PhysicalUnit.named(bare);
  }

  /** The unit of a connector or dictionary entry. */
  PhysicalUnit unitOf(XmlElement connector) {
    return unit(
        Stream.of("Real", "Float64", "Float32")
            .flatMap(type -> connector.first(type).stream())
            .map(real -> real.text("unit", ""))
            .findFirst()
            .orElse(""));
  }

  /** The enumeration of a connector or dictionary entry; empty if it has none. */
  Map<String, Long> itemsOf(XmlElement connector) {
    return connector.first("Enumeration").map(this::items).orElse(Map.of());
  }

  /** The enumeration that a type element names; empty if there is none. */
  Map<String, Long> items(XmlElement type) {
    String name = type.text("name", "");
    return files.stream()
        .filter(file -> file.enumerations.containsKey(name))
        .findFirst()
        .map(file -> file.enumerations.getOrDefault(name, Map.of()))
        .orElse(Map.of());
  }
}
