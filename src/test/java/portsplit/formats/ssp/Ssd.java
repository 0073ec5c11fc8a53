package portsplit.formats.ssp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import portsplit.testing.Cli;
import portsplit.testing.TinyFmu;

/** Writes the parts of a description, and runs it. */
final class Ssd {
  private Ssd() {}

  /** The last row of a run, and its warnings. */
  record Outcome(Map<String, Double> row, String warnings) {
    double get(String column) {
      return row.getOrDefault(column, Double.NaN);
    }
  }

  /** An FMU with {@code y = k + u}, whose three variables have these attributes. */
  static void adder(Path folder, String name, String attributes) throws IOException {
    new TinyFmu(name)
        .parameter("k", 0)
        .attributes(attributes)
        .input("u", 0)
        .attributes(attributes)
        .output("y", "u")
        .attributes(attributes)
        .equations("y = k + u")
        .pack(folder);
  }

  static String description(String system, String after) {
    return "<SystemStructureDescription version='1.0' name='s'>\n<System name='s'>%s</System>\n%s</SystemStructureDescription>"
        .formatted(system, after);
  }

  static Cli launch(Path folder, String system, String after) throws IOException {
    Path file = Files.writeString(folder.resolve("s.ssd"), description(system, after));
    return Cli.run("run", file, "--step", 0.25, "--record", "*", "--out", folder);
  }

  static Outcome run(Path folder, String system) throws IOException {
    return run(folder, system, "");
  }

  static Outcome run(Path folder, String system, String after) throws IOException {
    Cli cli = launch(folder, system, after);
    assertThat(cli.status()).as(cli.err()).isZero();
    return new Outcome(Cli.lastRow(folder), cli.err());
  }

  static String tag(String name, String attributes, String... inside) {
    return "<%s %s>%s</%s>".formatted(name, attributes, String.join("", inside), name);
  }

  static String elements(String... all) {
    return tag("Elements", "", all);
  }

  static String component(String name, String fmu, String... inside) {
    return tag("Component", "name='%s' source='%s.fmu'".formatted(name, fmu), inside);
  }

  static String system(String name, String... inside) {
    return tag("System", "name='" + name + "'", inside);
  }

  /** A Real connector; its unit may be empty. */
  static String connector(String name, String kind, String unit) {
    String real = unit.isEmpty() ? "<Real/>" : "<Real unit='" + unit + "'/>";
    return tag(
        "Connectors", "", tag("Connector", "name='%s' kind='%s'".formatted(name, kind), real));
  }

  static String connection(String start, String end) {
    return connection(start, end, "", "");
  }

  /** Each end is {@code element.connector}, or {@code .connector} for the system's own. */
  static String connection(String start, String end, String attributes, String inside) {
    String ends = end("start", start) + end("end", end);
    return tag("Connections", "", tag("Connection", ends + attributes, inside));
  }

  private static String end(String side, String name) {
    String[] parts = name.split("\\.", 2);
    String element = parts[0].isEmpty() ? "" : "%sElement='%s' ".formatted(side, parts[0]);
    return element + "%sConnector='%s' ".formatted(side, parts[1]);
  }

  static String parameter(String name, String typed) {
    return tag("Parameter", "name='" + name + "'", typed);
  }

  static String real(String name, double value) {
    return parameter(name, "<Real value='" + value + "'/>");
  }

  static String real(String name, double value, String unit) {
    return parameter(name, "<Real value='%s' unit='%s'/>".formatted(value, unit));
  }

  static String set(String... parameters) {
    return tag("ParameterSet", "version='1.0' name='p'", tag("Parameters", "", parameters));
  }

  static String binding(String... parameters) {
    return binding("", set(parameters), "");
  }

  /** With a mapping, unless there are no entries. */
  static String binding(String attributes, String set, String entries) {
    String values = set.isEmpty() ? "" : tag("ParameterValues", "", set);
    String mapping =
        entries.isEmpty() ? "" : tag("ParameterMapping", "", tag("ParameterMapping", "", entries));
    return tag("ParameterBindings", "", tag("ParameterBinding", attributes, values, mapping));
  }

  static String entry(String source, String target, String... inside) {
    return tag("MappingEntry", "source='%s' target='%s'".formatted(source, target), inside);
  }

  /** A mapping of this kind, from pairs such as {@code 1>2}. */
  static String mapping(String kind, String... pairs) {
    var entries = new StringBuilder();
    for (String pair : pairs) {
      entries.append("<MapEntry source='").append(pair.replace(">", "' target='")).append("'/>");
    }
    return tag(kind + "MappingTransformation", "", entries.toString());
  }
}
