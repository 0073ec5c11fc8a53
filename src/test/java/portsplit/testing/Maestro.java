package portsplit.testing;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import portsplit.model.Network;

/** INTO-CPS Maestro, in a process of its own. The build fetches it before the integration tests. */
public final class Maestro {
  public static final Path JAR = Path.of("target/peers/maestro.jar").toAbsolutePath();

  private Maestro() {}

  /**
   * Runs the system with Maestro's fixed-step master, which leaves its files in the folder.
   *
   * @param recorded variables as {@code unit.name}
   * @return their last values, and {@code time}
   */
  public static Map<String, Double> run(UnpackedSsp ssp, Collection<String> recorded, Path folder)
      throws IOException, InterruptedException {
    Files.writeString(folder.resolve("maestro.json"), configuration(ssp, recorded).toString());
    java(folder, "org.intocps.maestro.Main", "import sg1 maestro.json -output=. -i".split(" "));
    List<String> rows = Files.readAllLines(folder.resolve("outputs.csv"));
    String[] names = rows.get(0).replaceAll("\\{[^}]*}\\.", "").split(",");
    String[] values = rows.get(rows.size() - 1).split(",");
    Map<String, Double> last = new LinkedHashMap<>();
    for (int i = 0; i < names.length; i++) {
      last.put(names[i], Double.valueOf(values[i]));
    }
    return last;
  }

  private static ObjectNode configuration(UnpackedSsp ssp, Collection<String> recorded) {
    ObjectNode root = new ObjectMapper().createObjectNode();
    ObjectNode fmus = root.putObject("fmus");
    ssp.fmus().forEach((name, file) -> fmus.put("{" + name + "}", file.toUri().toString()));
    ObjectNode connections = root.putObject("connections");
    for (UnpackedSsp.Connection c : ssp.connections()) {
      connections
          .withArrayProperty(instance(c.from()) + "." + c.output())
          .add(instance(c.to()) + "." + c.input());
    }
    ObjectNode logged = root.putObject("logVariables");
    recorded.forEach(
        name -> logged.withArrayProperty(instance(Network.unitOf(name))).add(Network.restOf(name)));
    root.putObject("parameters");
    root.putObject("algorithm").put("type", "fixed-step").put("size", ssp.step());
    return root.put("startTime", ssp.start()).put("endTime", ssp.stop());
  }

  private static String instance(String unit) {
    return "{" + unit + "}." + unit;
  }

  /** Runs a main class or a source file against Maestro's jar, and returns what it prints. */
  public static String java(Path folder, String main, String... arguments)
      throws IOException, InterruptedException {
    List<Object> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java"));
    command.add("-XX:+UseSerialGC");
    command.addAll(List.of("-Djava.io.tmpdir=" + folder.toAbsolutePath(), "-cp", JAR, main));
    command.addAll(List.of(arguments));
    return Programs.run(folder, Map.of(), command).ok();
  }
}
