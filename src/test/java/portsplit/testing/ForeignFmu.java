package portsplit.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import portsplit.fmi.archive.Platform;

/** Packs the strict FMU of src/test/c/foreign, which knows nothing of the port contract. */
public final class ForeignFmu {
  public static final String BINARY = Platform.host().binary("strict");
  public static final String DESCRIPTION = "modelDescription.xml";

  /** What an FMU can offer. */
  public enum Feature {
    CO_SIMULATION,
    MODEL_EXCHANGE,
    SAVED_STATE,
    FIXED_STEP,
    STATE_EVENTS
  }

  private static final Path SOURCES = Path.of("src/test/c/foreign");
  private static final Path BUILT = Path.of("target/foreign");
  private static final Map<String, byte[]> COMPILED = new HashMap<>();

  /** By type, the parameters, inputs and outputs, in the order of model.h. */
  private static final List<List<String>> VARIABLES =
      List.of(
          List.of(
              "Real",
              "mass stiffness damping x0 v0 linkStiffness linkDamping offset gain square jump"
                  + " period noise longestStep faultAt stopAt",
              "force xLink vLink in",
              "x v z impulse pull out energy work digest"),
          List.of("Integer", "faultStatus whole colour", "nIn", "ticks nOut edges"),
          List.of("Boolean", "bounces integrates drops", "bIn", "odd bOut"),
          List.of("String", "faultIn text", "", ""));

  private static final Map<String, String> STARTS =
      Map.of("mass", "1", "in", "1", "period", "1e9", "longestStep", "1e9", "stopAt", "1e9");
  private static final List<String> STATES = List.of("x", "v", "z", "impulse");

  private final Path file;
  private final Path journal;
  private final Map<String, byte[]> entries = new LinkedHashMap<>();

  public ForeignFmu(Path file, Feature... features) {
    this.file = file;
    journal = file.resolveSibling(file.getFileName() + ".journal").toAbsolutePath();
    entries.put(DESCRIPTION, description(List.of(features)).getBytes(UTF_8));
    entries.put(BINARY, binary("strict"));
  }

  /** The FMU for which the master's best method is this one. */
  public static ForeignFmu best(Path file, String method) {
    return switch (method) {
      case "model-exchange" -> new ForeignFmu(file, Feature.MODEL_EXCHANGE);
      case "rollback" -> new ForeignFmu(file, Feature.CO_SIMULATION, Feature.SAVED_STATE);
      case "extrapolation" -> new ForeignFmu(file, Feature.CO_SIMULATION);
      default -> throw new IllegalArgumentException(method);
    };
  }

  /** The FMU's binary, built with these further arguments. */
  public static byte[] binary(String name, String... arguments) {
    Stream<String> sources = Stream.of(SOURCES + "/strict.c", SOURCES + "/model.c", "-lm");
    return compile(name, Stream.concat(sources, Stream.of(arguments)).toList());
  }

  /** The binary of the strict FMU for FMI 3. */
  public static byte[] binary3() {
    return compile("strict3", List.of(SOURCES + "/strict3.c", "-Wno-unused-parameter", "-lm"));
  }

  static byte[] clockedBinary() {
    return compile("clocked", List.of(SOURCES + "/clocked.c", "-Wno-unused-parameter"));
  }

  /** Replaces the binary by one that needs libneighbour.so, and returns that. Linux only. */
  public byte[] needNeighbour() {
    byte[] library =
        compile("libneighbour", List.of(SOURCES + "/neighbour.c", "-Wl,-soname,libneighbour.so"));
    with(BINARY, binary("needy", "-DNEIGHBOUR", "-L" + BUILT, "-lneighbour"));
    return library;
  }

  private static synchronized byte[] compile(String name, List<String> arguments) {
    if (!COMPILED.containsKey(name)) {
      Path library = BUILT.resolve(name + ".so");
      String start = "cc -std=c99 -Wall -Wextra -Werror -shared -fPIC -Isrc/main/c/runtime -o";
      List<String> command = new ArrayList<>(List.of(start.split(" ")));
      command.add(library.toString());
      command.addAll(arguments);
      try {
        Files.createDirectories(BUILT);
        Process cc = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(cc.getInputStream().readAllBytes(), UTF_8);
        assertThat(cc.onExit().join().exitValue()).as(output).isZero();
        COMPILED.put(name, Files.readAllBytes(library));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return COMPILED.getOrDefault(name, new byte[0]);
  }

  private String description(List<Feature> features) {
    List<String> names = new ArrayList<>();
    var variables = new StringBuilder();
    var outputs = new StringBuilder();
    for (List<String> type : VARIABLES) {
      int reference = 0;
      for (int kind = 0; kind < 3; kind++) {
        for (String name : type.get(kind + 1).split(" ", -1)) {
          if (!name.isEmpty()) {
            names.add(name);
            variables.append(variable(type.get(0), kind, name, reference++));
            String direct = STATES.contains(name) ? " dependencies=\"\"" : "";
            outputs.append(kind == 2 ? unknown(names.size(), direct) : "");
          }
        }
      }
    }
    boolean saves = features.contains(Feature.SAVED_STATE);
    boolean fixed = features.contains(Feature.FIXED_STEP);
    String coSimulation =
        """
        <CoSimulation modelIdentifier="strict" canGetAndSetFMUstate="%s"
          canHandleVariableCommunicationStepSize="%s"/>\
        """
            .formatted(saves, !fixed);
    return """
    <?xml version="1.0" encoding="UTF-8"?>
    <fmiModelDescription fmiVersion="2.0" modelName="Strict" guid="%s%s %s"
      numberOfEventIndicators="%s">
    %s
    %s
    <TypeDefinitions><SimpleType name="Colour"><Enumeration>
      <Item name="red" value="1"/><Item name="grün" value="2"/>
    </Enumeration></SimpleType></TypeDefinitions>
    <DefaultExperiment startTime="0" stopTime="2" stepSize="0.125"/>
    <ModelVariables>
    %s</ModelVariables>
    <ModelStructure><Outputs>
    %s</Outputs><Derivatives>
    %s</Derivatives></ModelStructure>
    </fmiModelDescription>
    """
        .formatted(
            saves ? "S" : "-",
            fixed ? "F" : "-",
            journal,
            features.contains(Feature.STATE_EVENTS) ? 1 : 0,
            features.contains(Feature.MODEL_EXCHANGE)
                ? "<ModelExchange modelIdentifier=\"strict\"/>"
                : "",
            features.contains(Feature.CO_SIMULATION) ? coSimulation : "",
            variables,
            outputs,
            STATES.stream() // an importer only counts these
                .map(state -> unknown(names.indexOf(state) + 1, ""))
                .collect(Collectors.joining()));
  }

  private static String unknown(int index, String more) {
    return "<Unknown index=\"" + index + "\"" + more + "/>\n";
  }

  private static String variable(String type, int kind, String name, int reference) {
    String start = STARTS.getOrDefault(name, type.equals("String") ? "" : "0");
    return "<ScalarVariable name=\"%s\" valueReference=\"%s\" causality=\"%s\" variability=\"%s\">"
            .formatted(
                name,
                reference,
                List.of("parameter", "input", "output").get(kind),
                kind == 0 ? "fixed" : type.equals("Real") ? "continuous" : "discrete")
        + "<%s%s/></ScalarVariable>\n"
            .formatted(
                name.equals("colour") ? "Enumeration declaredType=\"Colour\"" : type,
                kind == 2 ? "" : " start=\"" + start + "\"");
  }

  public byte[] entry(String name) {
    assertThat(entries).containsKey(name);
    return entries.getOrDefault(name, new byte[0]).clone();
  }

  public ForeignFmu with(String name, byte[] content) {
    entries.put(name, content);
    return this;
  }

  public ForeignFmu without(String name) {
    entries.remove(name);
    return this;
  }

  /** Changes the text of modelDescription.xml. */
  public ForeignFmu describe(UnaryOperator<String> change) {
    return with(DESCRIPTION, change.apply(new String(entry(DESCRIPTION), UTF_8)).getBytes(UTF_8));
  }

  /** Writes the FMU, with an empty journal. */
  public Path pack() {
    try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
      Files.writeString(journal, "");
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return file;
  }

  /** What its instances have noted, such as "instantiated", "freed" and forbidden calls. */
  public List<String> journal() throws IOException {
    return Files.readAllLines(journal);
  }

  /** Expects that no FMU in this folder got a forbidden call. */
  public static void assertRulesKept(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path journal : files.filter(f -> f.toString().endsWith(".journal")).toList()) {
        assertThat(Files.readString(journal)).doesNotContain("forbidden");
      }
    }
  }
}
