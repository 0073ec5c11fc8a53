package portsplit.fmi.archive;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.Fmi3Variables;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Failures;
import portsplit.model.InputException;
import portsplit.model.Place;
import portsplit.model.SubsystemSource;

/**
 * An FMU, unpacked into a folder of its own. Each unit has its own, so two units of an FMU with
 * global variables load two copies of its binary and stay apart.
 */
public final class Fmu implements AutoCloseable {
  /** Stands for the runtime in the jar, which is loaded once for all units and runs. */
  public static final Path OWN_RUNTIME = Path.of("runtime");

  private final TemporaryFolder scratch;
  private final Place place;
  private ModelDescription description;
  private boolean own;

  /** The file, while its sources are still packed. They are often most of it, and seldom needed. */
  private @Nullable Path packed;

  private @Nullable SubsystemSource subsystem;

  private Fmu(TemporaryFolder scratch, Place place, ModelDescription description) {
    this.scratch = scratch;
    this.place = place;
    this.description = description;
  }

  public static Fmu unpack(Path file) {
    return unpack(file, Place.of(file));
  }

  /** Unpacks a file that errors are to call by another name. */
  public static Fmu unpack(Path file, Place place) {
    var scratch = new TemporaryFolder();
    try {
      Path sources = scratch.path().resolve("sources").normalize();
      Archive.unpack(file, scratch.path(), place, entry -> !entry.startsWith(sources));
      var fmu = new Fmu(scratch, place, ModelDescription.read(scratch.path(), place));
      fmu.packed = file;
      return fmu;
    } catch (RuntimeException e) {
      scratch.close();
      throw e;
    }
  }

  /** An FMU of this build that was never packed. Its binary is the {@link #OWN_RUNTIME}. */
  public static Fmu own(ModelDescription description, Map<String, byte[]> resources, Place place) {
    var fmu = new Fmu(new TemporaryFolder(), place, description);
    fmu.own = true;
    try {
      resources.forEach((name, bytes) -> write(fmu.scratch.path().resolve(name), bytes));
      return fmu;
    } catch (RuntimeException e) {
      fmu.close();
      throw e;
    }
  }

  /** What stands for a Java subsystem. It has no files. */
  public static Fmu of(SubsystemSource source, Place place) {
    ModelDescription description = ModelDescription.of(source, place);
    var fmu = new Fmu(new TemporaryFolder(), place, description);
    fmu.subsystem = source;
    return fmu;
  }

  public Optional<SubsystemSource> subsystem() {
    return Optional.ofNullable(subsystem);
  }

  private static void write(Path file, byte[] bytes) {
    try {
      Files.createDirectories(file.getParent());
      Files.write(file, bytes);
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }

  /** Reads only the model description of a file. */
  public static ModelDescription describe(Path file) {
    return describe(file, Place.of(file));
  }

  /** The same for a file that errors are to call by another name. */
  public static ModelDescription describe(Path file, Place place) {
    try (var scratch = new TemporaryFolder()) {
      Archive.unpack(
          file,
          scratch.path(),
          place,
          entry -> String.valueOf(entry.getFileName()).equalsIgnoreCase("modelDescription.xml"));
      return ModelDescription.read(scratch.path(), place);
    }
  }

  /**
   * Has the description follow the structural parameters among these settings. Returns this FMU.
   */
  public Fmu configure(Map<String, Object> settings) {
    try {
      description = description.configured(settings);
      return this;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public ModelDescription description() {
    return description;
  }

  public Place place() {
    return place;
  }

  /**
   * The names of the libraries that it brings beside its binaries. A loader takes each name once.
   */
  public List<String> libraries() {
    Set<String> own =
        description.root().children().stream()
            .map(side -> side.text("modelIdentifier", ""))
            .collect(Collectors.toSet());
    Platform host = Platform.host();
    String processor = System.getProperty("os.arch", "");
    return Stream.concat(host.folders(processor).stream(), Stream.of(host.tuple(processor)))
        .map(folder -> scratch.path().resolve("binaries").resolve(folder).toFile().list())
        .filter(Objects::nonNull)
        .flatMap(Arrays::stream)
        .filter(name -> name.matches(".*\\.(so(\\..*)?|dylib|dll)"))
        .filter(name -> !own.contains(name.substring(0, name.lastIndexOf('.'))))
        .sorted()
        .toList();
  }

  /** The folders under binaries/ that hold a file. */
  public List<String> platforms() {
    File[] folders = scratch.path().resolve("binaries").toFile().listFiles();
    return Arrays.stream(folders == null ? new File[0] : folders)
        .filter(folder -> Objects.requireNonNullElse(folder.list(), new String[0]).length > 0)
        .map(File::getName)
        .sorted()
        .toList();
  }

  /** The binary of one interface type for this machine, or else one made from its sources. */
  public Path binaryOrBuild(XmlElement side, Consumer<String> warnings) {
    try {
      return binary(side);
    } catch (InputException lack) {
      Path sources = scratch.path().resolve("sources").normalize();
      if (packed != null) {
        Archive.unpack(packed, scratch.path(), place, entry -> entry.startsWith(sources));
        packed = null;
      }
      if (!Files.isDirectory(sources)) {
        throw lack;
      }
      String unlisted = ". It does not list sources to compile here; " + SourceBuild.REMEDY;
      var build =
          BuildDescription.read(sources, side, place)
              .orElseThrow(() -> new InputException(lack.getMessage() + unlisted, lack));
      return new SourceBuild(sources, build, place).binary(System.getenv(), warnings);
    }
  }

  /** The binary of one interface type for this machine. */
  public Path binary(XmlElement side) {
    return own ? OWN_RUNTIME : binary(side, Platform.host(), System.getProperty("os.arch", ""));
  }

  Path binary(XmlElement side, Platform host, String processor) {
    String identifier = side.text("modelIdentifier");
    List<String> folders =
        description.variables instanceof Fmi3Variables
            ? List.of(host.tuple(processor))
            : host.folders(processor);
    for (String folder : folders) {
      Path binary = Archive.inside(scratch.path(), host.binary(folder, identifier), place);
      if (Files.isRegularFile(binary)) {
        return binary;
      }
    }
    List<String> platforms = platforms();
    for (String folder : folders) {
      if (platforms.contains(folder)) {
        throw place.error("has no " + host.binary(folder, identifier));
      }
    }
    throw place.error(
        "has no binary for this platform, %s; it has %s"
            .formatted(
                String.join(" or ", folders),
                platforms.isEmpty() ? "none" : String.join(", ", platforms)));
  }

  public Path resources() {
    return scratch.path().resolve("resources").toAbsolutePath();
  }

  @Override
  public void close() {
    scratch.close();
  }
}
