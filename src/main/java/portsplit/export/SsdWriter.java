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
final class SsdWriter {
  private SsdWriter() {}

  static String source(FmuContents contents) {
    return "resources/" + contents.unit().name() + ".fmu";
  }

  /** OMSimulator aborts on a name with a hyphen, or one that does not begin with a letter. */
  private static String plain(String prefix, String name) {
    return Names.identifier(name).replaceFirst("^_", prefix + "_");
  }

  static String componentName(String unit) {
    return plain("unit", unit);
  }

  static String write(String name, List<FmuContents> fmus) {
    Set<String> taken = new HashSet<>();
    for (FmuContents contents : fmus) {
      String component = componentName(contents.unit().name());
      if (!taken.add(component)) {
        throw contents
            .unit()
            .place()
            .error("--ssp would name two units " + component + "; rename one");
      }
    }
    FmuContents any = fmus.get(0);
    var xml = new XmlWriter();
    xml.open("ssd:SystemStructureDescription")
        .with("xmlns:ssc", "http://ssp-standard.org/SSP1/SystemStructureCommon")
        .with("xmlns:ssd", "http://ssp-standard.org/SSP1/SystemStructureDescription")
        .with(
            "xmlns:oms",
            "https://raw.githubusercontent.com/OpenModelica/OMSimulator/master/schema/oms.xsd")
        .with("version", "1.0")
        .with("name", plain("system", name))
        .with(
            "description",
            "Self-coupling FMUs: copy all outputs, then step all FMUs by "
                + Numbers.text(any.plan().step(), 15)
                + " s")
        .with("generationTool", Version.TOOL);
    xml.open("ssd:System").with("name", "system").open("ssd:Elements");
    fmus.forEach(contents -> component(xml, contents));
    xml.close();
    connections(xml, fmus);
    // OMSimulator takes its master's step from here, and aborts without it.
    xml.open("ssd:Annotations").open("ssc:Annotation").with("type", "org.openmodelica");
    xml.open("oms:Annotations").open("oms:SimulationInformation");
    xml.leaf("oms:FixedStepMaster")
        .with("description", "oms-ma")
        .with("stepSize", any.plan().step())
        .with("absoluteTolerance", 1e-4)
        .with("relativeTolerance", 1e-4);
    xml.close().close().close().close().close();
    xml.leaf("ssd:DefaultExperiment")
        .with("startTime", any.plan().start())
        .with("stopTime", any.defaultStop());
    return xml.close().finish();
  }

  private static void component(XmlWriter xml, FmuContents contents) {
    xml.open("ssd:Component")
        .with("name", componentName(contents.unit().name()))
        .with("type", "application/x-fmu-sharedlibrary")
        .with("source", source(contents));
    xml.open("ssd:Connectors");
    for (FmuVariables.Entry entry : new FmuVariables(contents).entries) {
      if (entry.role().input() || entry.role().output()) {
        xml.open("ssd:Connector")
            .with("name", entry.variable().name())
            .with("kind", entry.role().causality)
            .leaf("ssc:Real")
            .close();
      }
    }
    xml.close().close();
  }

  private static void connections(XmlWriter xml, List<FmuContents> fmus) {
    List<Connection> connections = new ArrayList<>();
    for (FmuContents contents : fmus) {
      SelfCoupling coupling = Objects.requireNonNull(contents.coupling());
      String name = contents.unit().name();
      coupling
          .links()
          .forEach(link -> connections.add(new Connection(link.unit(), link.output(), name)));
      coupling.neighbours().forEach(unit -> connections.add(new Connection(unit, "clock", name)));
    }
    if (!connections.isEmpty()) { // the schema allows no empty list
      xml.open("ssd:Connections");
      for (Connection connection : connections) {
        xml.leaf("ssd:Connection")
            .with("startElement", componentName(connection.from))
            .with("startConnector", connection.output)
            .with("endElement", componentName(connection.to))
            .with("endConnector", SelfCoupling.input(connection.from, connection.output));
      }
      xml.close();
    }
  }

  private record Connection(String from, String output, String to) {}
}
