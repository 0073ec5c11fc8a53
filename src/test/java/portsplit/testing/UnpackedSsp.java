package portsplit.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Place;

/**
 * What a master needs of an exported SSP.
 *
 * @param fmus each component's file by its name
 */
public record UnpackedSsp(
    Map<String, Path> fmus, List<Connection> connections, double step, double start, double stop) {
  /** From the output of one component to the input of another. */
  public record Connection(String from, String output, String to, String input) {}

  public static UnpackedSsp of(byte[] archive, Path folder) throws IOException {
    Path file = Zips.unpack(archive, folder).resolve("SystemStructure.ssd");
    XmlElement root = XmlElement.read(file, Place.of(file));
    Map<String, Path> fmus = new LinkedHashMap<>();
    root.all("System", "Elements", "Component")
        .forEach(unit -> fmus.put(unit.text("name"), folder.resolve(unit.text("source"))));
    List<Connection> connections =
        root.all("System", "Connections", "Connection").stream()
            .map(
                c ->
                    new Connection(
                        c.text("startElement"),
                        c.text("startConnector"),
                        c.text("endElement"),
                        c.text("endConnector")))
            .toList();
    XmlElement master =
        root.first("System", "Annotations", "Annotation", "Annotations", "SimulationInformation")
            .flatMap(information -> information.first("FixedStepMaster"))
            .orElseThrow();
    XmlElement run = root.first("DefaultExperiment").orElseThrow();
    return new UnpackedSsp(
        fmus,
        connections,
        master.number("stepSize"),
        run.number("startTime"),
        run.number("stopTime"));
  }
}
