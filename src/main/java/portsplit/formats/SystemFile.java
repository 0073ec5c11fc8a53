package portsplit.formats;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.formats.osp.OspReader;
import portsplit.formats.ssp.Sources;
import portsplit.formats.ssp.SspReader;
import portsplit.formats.toml.Overrides;
import portsplit.formats.toml.SystemReader;
import portsplit.formats.toml.TomlValue;
import portsplit.input.OtherFiles;
import portsplit.input.Readings;
import portsplit.input.TextFile;
import portsplit.master.Plan;
import portsplit.model.Limits;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Place;

/**
 * A system as read from a TOML file, an FMU, an SSP or OSP's XML. Close it once its runs are done.
 */
public final class SystemFile implements AutoCloseable {
  private final String name;
  private final Network given;
  private final Plan plan;
  private final UnaryOperator<Network> start;
  private @Nullable Network started;

  /** Holds the files that were unpacked for it, if any. */
  private final @Nullable Sources sources;

  private SystemFile(
      String name,
      Network given,
      Plan plan,
      UnaryOperator<Network> start,
      @Nullable Sources sources) {
    this.name = name;
    this.given = given;
    this.start = start;
    this.plan = plan;
    this.sources = sources;
  }

  /** Reads a file by its extension. A folder stands for the system in it. */
  public static SystemFile read(Path path, Overrides changes) {
    return read(path, changes, new Readings());
  }

  /** The same, taking from earlier readings what has not changed in a TOML file's system. */
  public static SystemFile read(Path path, Overrides changes, Readings readings) {
    Path file = fileOf(path);
    String name = nameOf(file);
    if (hasExtension(file, "fmu")) {
      return of(name, SingleFmu.tables(file, name, changes), file);
    }
    if (hasExtension(file, "ssp") || hasExtension(file, "ssd")) {
      return readSsp(name, file, changes);
    }
    if (hasExtension(file, "xml")) {
      var osp = new OspReader(file, changes);
      return new SystemFile(name, osp.network(), osp.plan(), UnaryOperator.identity(), null);
    }
    Supplier<SystemFile> toml = () -> readToml(name, file, changes, readings);
    return hasExtension(file, "toml") ? toml.get() : OtherFiles.explaining(file, toml);
  }

  private static SystemFile readToml(String name, Path file, Overrides changes, Readings readings) {
    String text = TextFile.read(file, Limits.SYSTEM_FILE_BYTES);
    TomlValue parsed =
        readings.get("system", text, TomlValue.class, () -> TomlValue.parse(text, file));
    TomlValue root = parsed.copy();
    changes.apply(root);
    Function<String, Object> version =
        unit ->
            List.of(
                parsed,
                changes.settings().stream()
                    .filter(setting -> Network.unitOf(setting.strip()).equals(unit))
                    .toList());
    return of(name, new SystemReader(root, file.resolveSibling(""), readings, version));
  }

  /** The file that {@link #read} would read. If there is none, its reader says so. */
  public static Path locate(Path path) {
    Path file = fileOf(path);
    if (!Files.exists(file)) {
      read(file, Overrides.NONE).close();
    }
    return file;
  }

  private static Path fileOf(Path path) {
    return Files.isDirectory(path) ? systemIn(path) : path;
  }

  private static Path systemIn(Path folder) {
    return Stream.of("system.toml", "OspSystemStructure.xml")
        .map(folder::resolve)
        .filter(Files::exists)
        .findFirst()
        .orElseThrow(() -> Place.of(folder).error("is a folder with no system.toml; name a file"));
  }

  private static SystemFile readSsp(String name, Path file, Overrides changes) {
    var sources = new Sources();
    try {
      var ssp = new SspReader(file, hasExtension(file, "ssp"), sources, changes);
      return new SystemFile(name, ssp.network(), ssp.plan(), UnaryOperator.identity(), sources);
    } catch (RuntimeException e) {
      sources.close();
      throw e;
    }
  }

  /** Reads TOML text as if it stood in this file. */
  public static SystemFile parse(String name, String text, Path file, Overrides changes) {
    TomlValue root = TomlValue.parse(text, file);
    changes.apply(root);
    return of(name, root, file);
  }

  private static SystemFile of(String name, TomlValue root, Path file) {
    return of(name, new SystemReader(root, file.resolveSibling("")));
  }

  private static SystemFile of(String name, SystemReader reader) {
    Network network = reader.network();
    Plan plan = reader.plan();
    return new SystemFile(name, network, plan, reader.start(plan), null);
  }

  public static boolean hasExtension(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith("." + extension);
  }

  /**
   * The file's stem, or its folder's name if the stem is only "system"; made fit to name a unit.
   */
  public static String nameOf(Path file) {
    String stem = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    Path folder = file.toAbsolutePath().normalize().getParent();
    if (stem.matches("system|(Osp)?SystemStructure")
        && !hasExtension(file, "fmu")
        && folder != null
        && folder.getFileName() != null) {
      stem = folder.getFileName().toString();
    }
    return Names.fitForUnit(stem);
  }

  public String name() {
    return name;
  }

  /** With the start values that the run asks for. */
  public synchronized Network network() {
    started = started == null ? start.apply(given) : started;
    return started;
  }

  /** The same for the network after a change, since a static start depends on all of it. */
  public Network network(UnaryOperator<Network> change) {
    return start.apply(change.apply(given));
  }

  public Plan plan() {
    return plan;
  }

  @Override
  public void close() {
    if (sources != null) {
      sources.close();
    }
  }
}
