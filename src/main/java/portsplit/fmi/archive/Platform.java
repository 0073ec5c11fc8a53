package portsplit.fmi.archive;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import portsplit.model.InputException;

/** The platforms for which the build can make native parts. */
public enum Platform {
  LINUX64("linux64", "so"),
  WIN64("win64", "dll"),
  DARWIN64("darwin64", "dylib"),
  /** FMI 2.0 has no name for Linux on ARM; this is the one that FMI 3.0 gave it. */
  AARCH64_LINUX("aarch64-linux", "so");

  private static final String ROOT = "/portsplit/native/";

  private static final boolean NATIVE_PARTS = known() != null && host().isBuilt();

  private final String folder;
  private final String extension;

  Platform(String folder, String extension) {
    this.folder = folder;
    this.extension = extension;
  }

  /** The platform that this JVM runs on. */
  public static Platform host() {
    Platform host = known();
    if (host == null) {
      throw new InputException("FMUs cannot be loaded on " + machine());
    }
    return host;
  }

  private static @Nullable Platform known() {
    String system = System.getProperty("os.name", "");
    String processor = System.getProperty("os.arch", "");
    boolean x64 = processor.equals("amd64") || processor.equals("x86_64");
    if (system.startsWith("Mac")) {
      return DARWIN64;
    } else if (system.startsWith("Windows") && x64) {
      return WIN64;
    } else if (system.equals("Linux") && (x64 || processor.equals("aarch64"))) {
      return x64 ? LINUX64 : AARCH64_LINUX;
    }
    return null;
  }

  /** The operating system and the processor. */
  public static String machine() {
    return System.getProperty("os.name") + " " + System.getProperty("os.arch");
  }

  /** Whether this build has the runtime and the bridge for this machine. */
  public static boolean hasNativeParts() {
    return NATIVE_PARTS;
  }

  /** The platforms whose native parts are in this build. */
  public static List<Platform> built() {
    return Arrays.stream(values()).filter(Platform::isBuilt).toList();
  }

  private boolean isBuilt() {
    return Platform.class.getResource(resource("runtime")) != null;
  }

  /** The path of a binary inside an FMU. */
  public String binary(String modelIdentifier) {
    return binary(folder, modelIdentifier);
  }

  public String binary(String inFolder, String modelIdentifier) {
    return "binaries/" + inFolder + "/" + modelIdentifier + "." + extension;
  }

  /**
   * Where an FMU may keep its binary for this platform on a processor, the best place first. For
   * Apple silicon, some exporters use FMI 3.0's folder, beside a darwin64 that is for Intel alone.
   */
  List<String> folders(String processor) {
    return this == DARWIN64 && processor.equals("aarch64")
        ? List.of("aarch64-darwin", folder)
        : List.of(folder);
  }

  /** The folder of FMI 3 for this platform on a processor. */
  public String tuple(String processor) {
    String system = this == WIN64 ? "windows" : this == DARWIN64 ? "darwin" : "linux";
    return (processor.equals("aarch64") ? "aarch64-" : "x86_64-") + system;
  }

  String resource(String part) {
    return ROOT + folder + "/" + part + "." + extension;
  }

  /** The FMU runtime, compiled for this platform. */
  public byte[] runtime() {
    return read(resource("runtime"));
  }

  public String extension() {
    return extension;
  }

  public byte[] bridge() {
    return read(resource("bridge"));
  }

  /** The program in which FMUs run apart. */
  public byte[] hostProgram() throws IOException {
    String resource = ROOT + folder + "/host";
    if (Platform.class.getResource(resource) == null) {
      throw new IOException("there is none for " + folder);
    }
    return read(resource);
  }

  /** The FMU runtime's source files by name. */
  public static Map<String, byte[]> runtimeSources() {
    Map<String, byte[]> sources = new LinkedHashMap<>();
    new String(read(ROOT + "sources.txt"), StandardCharsets.UTF_8)
        .lines()
        .forEach(name -> sources.put(name, read(ROOT + "sources/" + name)));
    return sources;
  }

  private static byte[] read(String resource) {
    try (InputStream in = Platform.class.getResourceAsStream(resource)) {
      return Objects.requireNonNull(in, resource).readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String toString() {
    return folder;
  }
}
