package portsplit.system;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.Scratch;
import portsplit.input.TextFile;
import portsplit.master.Plan;
import portsplit.model.Internal;
import portsplit.model.Limits;
import portsplit.model.Network;

/** A system as read from a TOML file or an FMU. Close it once its runs are done. */
@Internal
public final class SystemFile implements AutoCloseable {
  private final String name;
  private final Network network;
  private final Plan plan;

  /** Holds the files that were unpacked for it, if any. */
  private final @Nullable Scratch scratch;

  SystemFile(String name, Network network, Plan plan, @Nullable Scratch scratch) {
    this.name = name;
    this.network = network;
    this.plan = plan;
    this.scratch = scratch;
  }

  /** Reads a file by its extension. A folder stands for the system.toml in it. */
  public static SystemFile read(Path path, Changes changes) {
    Path file =
        Files.isDirectory(path) && Files.exists(path.resolve("system.toml"))
            ? path.resolve("system.toml")
            : path;
    String name = nameOf(file);
    if (hasExtension(file, "fmu")) {
      return of(name, SingleFmu.tables(file, name, changes), file);
    }
    return parse(name, TextFile.read(file, Limits.SYSTEM_FILE_BYTES), file, changes);
  }

  /** Reads TOML text as if it stood in this file. */
  public static SystemFile parse(String name, String text, Path file, Changes changes) {
    Node root = Node.parse(text, file);
    changes.apply(root);
    return of(name, root, file);
  }

  private static SystemFile of(String name, Node root, Path file) {
    var reader = new SystemReader(root, file.resolveSibling(""));
    return new SystemFile(name, reader.network(), reader.plan(), null);
  }

  public static boolean hasExtension(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith("." + extension);
  }

  /**
   * The file's stem, or its folder's name if the stem is only "system"; made fit to name a unit.
   */
  private static String nameOf(Path file) {
    String stem = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    Path folder = file.toAbsolutePath().normalize().getParent();
    if (stem.equals("system")
        && hasExtension(file, "toml")
        && folder != null
        && folder.getFileName() != null) {
      stem = folder.getFileName().toString();
    }
    String plain = stem.replaceAll("[^A-Za-z0-9_-]", "_").replaceFirst("^(?![A-Za-z_])", "_");
    return plain.substring(0, Math.min(64, plain.length()));
  }

  public String name() {
    return name;
  }

  public Network network() {
    return network;
  }

  public Plan plan() {
    return plan;
  }

  @Override
  public void close() {
    if (scratch != null) {
      scratch.close();
    }
  }
}
