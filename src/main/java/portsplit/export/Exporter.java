package portsplit.export;

import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import portsplit.fmi.archive.Platform;
import portsplit.master.Plan;
import portsplit.master.coupling.PortWiring;
import portsplit.model.UnitSpec;

/** Packs units as FMUs, and systems of them as SSP archives. */
public final class Exporter {
  private final Plan plan;
  private final Map<Platform, byte[]> binaries = new LinkedHashMap<>();
  private final Map<String, byte[]> sources;

  private Exporter(Plan plan, List<Platform> platforms, Map<String, byte[]> sources) {
    this.plan = plan;
    this.sources = sources;
    platforms.forEach(platform -> binaries.put(platform, platform.runtime()));
  }

  /** For FMUs that travel: with every platform of this build, and the sources. */
  public static Exporter complete(Plan plan) {
    return new Exporter(plan, Platform.built(), Platform.runtimeSources());
  }

  /** For FMUs that are loaded here at once: with this machine's binary only, and not compressed. */
  public static Exporter forThisMachine(Plan plan) {
    return new Exporter(plan, List.of(Platform.host()), Map.of());
  }

  /** Whether one FMU of these units leaves out Model Exchange and most states. */
  public static boolean isLarge(List<UnitSpec.OfModel> units) {
    return units.stream().mapToLong(unit -> unit.model().states().size()).sum() > FmuContents.LARGE;
  }

  /** The name of a unit's component in an SSP. */
  public static String componentName(String unit) {
    return SsdWriter.componentName(unit);
  }

  /** An FMU that meets the port contract. */
  public byte[] fmu(UnitSpec.OfModel unit) {
    return pack(new FmuContents(unit, plan, Map.of(), null));
  }

  /** The files of such an FMU but its binary, by their paths, for the master of this plan alone. */
  static Map<String, byte[]> forRun(UnitSpec.OfModel unit, Plan plan) {
    var contents = new FmuContents(unit, plan, Map.of(), null, true, ShownSums.NONE);
    return new Exporter(plan, List.of(), Map.of()).unpacked(contents).files;
  }

  /** The same FMU as {@link #fmu}, for a unit that is neither large nor constrained. */
  public ExchangeFmu forExchange(UnitSpec.OfModel unit) {
    var contents = new FmuContents(unit, plan, Map.of(), null);
    Unpacked fmu = unpacked(contents);
    fmu.files.keySet().removeIf(path -> path.matches("(sources|documentation)/.*"));
    var parameters = new Parameters(unit.model());
    return new ExchangeFmu(
        contents.identifier(),
        fmu.guid,
        ModelDescriptionWriter.summary(contents),
        parameters.whole(),
        parameters.pattern(),
        fmu.files);
  }

  /** The coupled units as one FMU named {@code system}, with the open ports. */
  public byte[] whole(List<UnitSpec.OfModel> units, PortWiring wiring) {
    return pack(WholeSystem.contents(units, wiring, plan));
  }

  /** An SSP 1.0 archive of self-coupling FMUs. */
  public byte[] ssp(String name, List<UnitSpec.OfModel> units, PortWiring wiring) {
    List<SelfCoupling> couplings = SelfCoupling.of(units, wiring, plan);
    List<FmuContents> fmus =
        IntStream.range(0, units.size())
            .mapToObj(i -> new FmuContents(units.get(i), plan, Map.of(), couplings.get(i)))
            .toList();
    Map<String, byte[]> files = new LinkedHashMap<>();
    files.put("SystemStructure.ssd", utf8(SsdWriter.write(name, fmus)));
    fmus.forEach(contents -> files.put(SsdWriter.source(contents), pack(contents)));
    return Zip.of(files, true);
  }

  private byte[] pack(FmuContents contents) {
    return Zip.of(unpacked(contents).files, !sources.isEmpty());
  }

  private record Unpacked(String guid, Map<String, byte[]> files) {}

  private Unpacked unpacked(FmuContents contents) {
    // A unit may be named like one of the runtime's files, but none of those ends like this.
    String source = sources.isEmpty() ? null : contents.identifier() + "_fmu.c";
    String description = ModelDescriptionWriter.write(contents, new FmuVariables(contents), source);
    byte[] body = ModelFile.body(contents);
    String guid =
        "{" + UUID.nameUUIDFromBytes(utf8(UUID.nameUUIDFromBytes(body) + description)) + "}";
    Map<String, byte[]> files = new LinkedHashMap<>();
    files.put(
        "modelDescription.xml", utf8(description.replace(ModelDescriptionWriter.NO_GUID, guid)));
    files.put("resources/model.bin", ModelFile.whole(contents, guid, body));
    binaries.forEach(
        (platform, binary) -> files.put(platform.binary(contents.identifier()), binary));
    if (source != null) {
      files.put("documentation/index.html", utf8(DocumentationWriter.write(contents)));
      files.put("sources/" + source, utf8(entryPoint(contents.identifier())));
      sources.forEach((name, text) -> files.put("sources/" + name, text));
    }
    return new Unpacked(guid, files);
  }

  private static String entryPoint(String identifier) {
    return """
    /* For a host that builds this FMU with its own FMI headers. Without those, compile runtime.c. */
    #ifndef FMI2_FUNCTION_PREFIX
    #define FMI2_FUNCTION_PREFIX %s_
    #endif
    #include "fmi2Functions.h"
    #include "runtime.c"
    """
        .formatted(identifier);
  }

  private static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
