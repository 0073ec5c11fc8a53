package portsplit.export;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.model.Version;

/** Writes the SystemStructure.ssd that connects self-coupling FMUs. */
final class SystemStructure {
  private SystemStructure() {}

  static String source(FmuContents blueprint) {
    return "resources/" + blueprint.unit().name() + ".fmu";
  }

  /** OMSimulator aborts on a name with a hyphen, or one that does not begin with a letter. */
  private static String plain(String prefix, String name) {
    return Names.identifier(name).replaceFirst("^_", prefix + "_");
  }

  static String componentName(String unit) {
    return plain("unit", unit);
  }

  static String write(String name, List<FmuContents> blueprints) {
    Set<String> taken = new HashSet<>();
    for (FmuContents blueprint : blueprints) {
      String component = componentName(blueprint.unit().name());
      if (!taken.add(component)) {
        throw blueprint
            .unit()
            .place()
            .error("--ssp would name two units " + component + "; rename one");
      }
    }
    FmuContents any = blueprints.get(0);
    var xml = new XmlWriter();
    xml.open(
        "ssd:SystemStructureDescription",
        "xmlns:ssc",
        "http://ssp-standard.org/SSP1/SystemStructureCommon",
        "xmlns:ssd",
        "http://ssp-standard.org/SSP1/SystemStructureDescription",
        "xmlns:oms",
        "https://raw.githubusercontent.com/OpenModelica/OMSimulator/master/schema/oms.xsd",
        "version",
        "1.0",
        "name",
        plain("system", name),
        "description",
        "Self-coupling FMUs: copy all outputs, then step all FMUs by "
            + Numbers.text(any.plan().step(), 15)
            + " s",
        "generationTool",
        Version.TOOL);
    xml.open("ssd:System", "name", "system").open("ssd:Elements");
    blueprints.forEach(blueprint -> component(xml, blueprint));
    xml.close();
    connections(xml, blueprints);
    // OMSimulator takes its master's step from here, and aborts without it.
    xml.open("ssd:Annotations").open("ssc:Annotation", "type", "org.openmodelica");
    xml.open("oms:Annotations").open("oms:SimulationInformation");
    xml.leaf(
        "oms:FixedStepMaster",
        "description",
        "oms-ma",
        "stepSize",
        any.plan().step(),
        "absoluteTolerance",
        1e-4,
        "relativeTolerance",
        1e-4);
    xml.close().close().close().close().close();
    xml.leaf(
        "ssd:DefaultExperiment", "startTime", any.plan().start(), "stopTime", any.defaultStop());
    return xml.close().finish();
  }

  private static void component(XmlWriter xml, FmuContents blueprint) {
    xml.open(
        "ssd:Component",
        "name",
        componentName(blueprint.unit().name()),
        "type",
        "application/x-fmu-sharedlibrary",
        "source",
        source(blueprint));
    xml.open("ssd:Connectors");
    for (FmuVariables.Entry entry : new FmuVariables(blueprint).entries) {
      if (entry.role().input() || entry.role().output()) {
        xml.open("ssd:Connector", "name", entry.variable().name(), "kind", entry.role().causality)
            .leaf("ssc:Real")
            .close();
      }
    }
    xml.close().close();
  }

  private static void connections(XmlWriter xml, List<FmuContents> blueprints) {
    List<Object[]> connections = new ArrayList<>();
    for (FmuContents blueprint : blueprints) {
      SelfCoupling coupling = Objects.requireNonNull(blueprint.coupling());
      String name = blueprint.unit().name();
      coupling
          .links()
          .forEach(link -> connections.add(connection(link.unit(), link.output(), name)));
      coupling.neighbours().forEach(unit -> connections.add(connection(unit, "clock", name)));
    }
    if (!connections.isEmpty()) { // the schema allows no empty list
      xml.open("ssd:Connections");
      connections.forEach(attributes -> xml.leaf("ssd:Connection", attributes));
      xml.close();
    }
  }

  private static Object[] connection(String from, String output, String to) {
    return new Object[] {
      "startElement",
      componentName(from),
      "startConnector",
      output,
      "endElement",
      componentName(to),
      "endConnector",
      SelfCoupling.input(from, output)
    };
  }
}
