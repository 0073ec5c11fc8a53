package portsplit.formats.ssp;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Limits;
import portsplit.model.Names;
import portsplit.model.Place;

/** Reads nested systems into connectors, with their connections and bound values. */
final class Hierarchy {
  private static final int MOST_DEPTH = 100;
  private static final int MOST_ELEMENTS = 5 * Limits.UNITS;

  /** A system being read, within those that enclose it. */
  private record Scope(
      Description description,
      XmlElement system,
      Map<String, Map<String, Connector>> dictionaries,
      @Nullable Scope outer,
      int depth) {}

  final List<FmuComponent> components = new ArrayList<>();
  final List<Element> elements = new ArrayList<>();
  final Annotations annotations;

  /** By unit, a connection of a whole array whose size only the FMU gives. */
  final Map<String, Place> wholeArrays = new HashMap<>();

  /** By unit, the structural parameters that its arrays have been sized with. */
  final Map<String, Map<String, Object>> structures = new HashMap<>();

  private final Sources sources;
  private final Sizes sizes;
  private final SystemTables tables;
  private final Consumer<String> remarks;
  private final Bindings bindings;
  private final Connections connections;
  private final Map<Path, ModelDescription> models = new HashMap<>();

  Hierarchy(
      Description description,
      Sources sources,
      Sizes sizes,
      SystemTables tables,
      Consumer<String> remarks) {
    this.sizes = sizes;
    this.tables = tables;
    this.sources = sources;
    this.remarks = remarks;
    bindings = new Bindings(sizes, remarks);
    connections = new Connections(wholeArrays, remarks);
    annotations = new Annotations();
    description.root().all("DefaultExperiment").forEach(annotations::read);
    var root = new Element("");
    elements.add(root);
    system(root, description, description.system(), null);
    annotations.report(remarks);
  }

  /** Reads inner levels first, since outer bindings take precedence. */
  private void system(
      Element self, Description description, XmlElement system, @Nullable Scope outer) {
    int depth = outer == null ? 0 : outer.depth + 1;
    var scope = new Scope(description, system, dictionaries(description, system), outer, depth);
    annotations.read(system);
    declare(self, system, description.definitions(), null);
    for (XmlElement list : system.all("Elements")) {
      list.children().forEach(child -> element(self, child, scope));
    }
    for (XmlElement connection : system.all("Connections", "Connection")) {
      annotations.read(connection);
      sizes.attempt(() -> connections.connect(self, connection));
    }
    bindings.apply(self, system, description, depth, Bindings.NO_COMPONENT);
  }

  private void element(Element system, XmlElement xml, Scope scope) {
    String name = xml.text("name");
    var element = new Element(system.path + name + ".");
    if (system.elements.putIfAbsent(name, element) != null) {
      throw xml.place().error("two elements of one system are named '" + name + "'");
    } else if (elements.size() == MOST_ELEMENTS || scope.depth == MOST_DEPTH) {
      throw xml.place()
          .error(
              "the system has more than %s elements or %s levels"
                  .formatted(MOST_ELEMENTS, MOST_DEPTH));
    }
    elements.add(element);
    if (xml.name().equals("System")) {
      system(element, scope.description, xml, scope);
      return;
    }
    annotations.read(xml);
    Supplier<SspFiles> inside =
        switch (xml.name()) {
          case "Component" -> component(element, xml, scope);
          case "SignalDictionaryReference" -> reference(element, xml, scope);
          default -> throw xml.place().error("<" + xml.name() + "> is not supported");
        };
    bindings.apply(element, xml, scope.description, scope.depth + 1, inside);
  }

  /** Returns the files that {@code sourceBase="component"} means. */
  private Supplier<SspFiles> component(Element self, XmlElement xml, Scope scope) {
    Description description = scope.description;
    SspFiles files = description.files();
    Place place = xml.place();
    String source = xml.text("source", "").strip();
    if (source.isEmpty()) {
      remarks.accept(
          place.says(xml.text("name") + " has no source, so it counts as an empty system"));
      declare(self, xml, description.definitions(), null);
      return Bindings.NO_COMPONENT;
    } else if (source.startsWith("#")) {
      return nested(self, xml, description, SspFiles.fragment(xml), scope);
    }
    Path file = files.resolve(xml);
    Place origin = files.place(file);
    String type = xml.text("type", "").strip();
    switch (type) {
      case "", "application/x-fmu-sharedlibrary" -> {
        fmu(self, xml, description, file);
        return () -> sources.inside(file, origin);
      }
      case "application/x-ssp-definition" -> {
        Description inner = place.blame(() -> sources.description(files, file));
        return nested(self, xml, inner, SspFiles.fragment(xml), scope);
      }
      case "application/x-ssp-package" -> {
        String variant = SspFiles.fragment(xml);
        Description inner = place.blame(() -> sources.variant(file, origin, variant));
        return nested(self, xml, inner, "", scope);
      }
      case "application/table" -> { // OMSimulator's
        if (file.toString().toLowerCase(Locale.ROOT).endsWith(".mat")) {
          throw place.error("tables in .mat files are not supported; save it as CSV");
        }
        declare(self, xml, description.definitions(), file);
        return Bindings.NO_COMPONENT;
      }
      default ->
          throw place.error(
              "components of the type %s are not supported; only FMUs, .ssd and .ssp files and CSV tables are"
                  .formatted(type));
    }
  }

  private void fmu(Element self, XmlElement xml, Description description, Path file) {
    Place origin = description.files().place(file);
    ModelDescription model =
        models.computeIfAbsent(file, key -> xml.place().blame(() -> Fmu.describe(file, origin)));
    if (SspFiles.isProxy(xml)) {
      remarks.accept(
          xml.place().says(xml.text("name") + " runs without the proxy that it asks for"));
    }
    String unit = tables.addUnit(self.path.substring(0, self.path.length() - 1), file, xml.place());
    Map<String, Object> structure =
        sizes.of(
            self,
            model.scalars().stream()
                .filter(ScalarVariable::structural)
                .map(ScalarVariable::name)
                .toList());
    structures.put(unit, structure);
    ModelDescription sized = xml.place().blame(() -> model.configured(structure));
    var component = new FmuComponent(unit, xml, file, origin, sized, Definitions.in(model.root()));
    components.add(component);
    self.undeclared = name -> component.variable(self.path, name);
    self.undeclaredArrays = component::indices;
    for (XmlElement connector : xml.all("Connectors", "Connector")) {
      String name = connector.text("name");
      List<String> declared = Indices.declared(connector);
      if (!declared.isEmpty()) {
        self.arrays.put(name, declared);
      }
      for (String each : Indices.names(name, self.indices(name))) {
        component
            .connector(self.path, each, connector, description.definitions(), remarks)
            .ifPresent(end -> self.connectors.put(each, end));
      }
    }
  }

  /** Puts a system that is defined elsewhere in the place of a component. */
  private Supplier<SspFiles> nested(
      Element self, XmlElement xml, Description inner, String id, Scope scope) {
    XmlElement system =
        id.isEmpty()
            ? inner.system()
            : inner
                .system(id)
                .orElseThrow(() -> xml.place().error("no system has the id '" + id + "'"));
    for (Scope outer = scope; outer != null; outer = outer.outer) {
      if (outer.system.equals(system)) {
        throw xml.place().error("the system '" + xml.text("source") + "' contains itself");
      }
    }
    system(self, inner, system, scope);
    for (XmlElement connector : xml.all("Connectors", "Connector")) {
      var unit = scope.description.definitions().unitOf(connector);
      String whole = connector.text("name");
      for (String each : Indices.names(whole, self.indices(whole))) {
        if (!unit.name().isEmpty()) {
          self.connectors.computeIfPresent(
              each, (name, end) -> new Connector.End(end.connector(), end.kind(), unit));
        }
      }
    }
    return inner::files;
  }

  /** Makes the connectors of a system, or of a table in this file. */
  private void declare(
      Element self, XmlElement xml, Definitions definitions, @Nullable Path table) {
    for (XmlElement connector : xml.all("Connectors", "Connector")) {
      for (String name : names(self, connector)) {
        var made =
            new Connector(
                self.path + name,
                definitions.unitOf(connector),
                definitions.itemsOf(connector),
                table == null ? null : new Connector.Column(table, name));
        if (self.connectors.put(name, made.as(table == null ? kind(connector) : "output"))
            != null) {
          throw connector.place().error("two connectors of one element are named '" + name + "'");
        }
      }
    }
  }

  /** The name of a connector that no FMU stands behind, or those of its elements. */
  private List<String> names(Element self, XmlElement connector) {
    boolean connected =
        connector.all("Dimension").stream().anyMatch(d -> d.optional("sizeConnector") != null);
    List<String> indices =
        connected
            ? Indices.sized(connector, dimension -> sizes.of(self, dimension))
            : Indices.fixed(connector);
    self.arrays.put(connector.text("name"), indices);
    return Indices.names(connector.text("name"), indices);
  }

  private static String kind(XmlElement connector) {
    List<String> kinds =
        List.of(
            "input",
            "output",
            "inout",
            "parameter",
            "calculatedParameter",
            "structuralParameter",
            "constant",
            "local",
            "unspecified");
    String kind = connector.text("kind").strip();
    if (!kinds.contains(kind)) {
      throw connector.place().error(Names.unknown("kind", kind, kinds));
    }
    return kind;
  }

  private static Map<String, Map<String, Connector>> dictionaries(
      Description description, XmlElement system) {
    Map<String, Map<String, Connector>> all = new HashMap<>();
    for (XmlElement holder : system.all("SignalDictionaries", "SignalDictionary")) {
      XmlElement dictionary =
          description
              .files()
              .content(holder, "application/x-ssp-signal-dictionary", "SignalDictionary");
      Definitions definitions = Definitions.in(dictionary).or(description.definitions());
      Map<String, Connector> entries = new LinkedHashMap<>();
      for (XmlElement entry : dictionary.all("DictionaryEntry")) {
        for (String own : Indices.names(entry.text("name"), Indices.fixed(entry))) {
          String name = holder.text("name") + "." + own;
          entries.put(
              own,
              new Connector(name, definitions.unitOf(entry), definitions.itemsOf(entry), null));
        }
      }
      if (all.put(holder.text("name"), entries) != null) {
        throw holder.place().error("two dictionaries are named '" + holder.text("name") + "'");
      }
    }
    return all;
  }

  /** The connectors of all references to a dictionary are its entries themselves. */
  private Supplier<SspFiles> reference(Element self, XmlElement xml, Scope scope) {
    Map<String, Map<String, Connector>> visible = new HashMap<>();
    for (Scope outer = scope; outer != null; outer = outer.outer) {
      outer.dictionaries.forEach(visible::putIfAbsent);
    }
    Map<String, Connector> entries = visible.get(xml.text("dictionary"));
    if (entries == null) {
      throw xml.place()
          .error(Names.unknown("signal dictionary", xml.text("dictionary"), visible.keySet()));
    }
    for (XmlElement connector : xml.all("Connectors", "Connector")) {
      for (String name : names(self, connector)) {
        Connector entry = entries.get(name);
        if (entry == null) {
          throw connector.place().error(Names.unknown("dictionary entry", name, entries.keySet()));
        }
        var unit = scope.description.definitions().unitOf(connector);
        self.connectors.put(
            name,
            new Connector.End(entry, kind(connector), unit.name().isEmpty() ? entry.unit : unit));
      }
    }
    return Bindings.NO_COMPONENT;
  }
}
