package portsplit.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static portsplit.testing.Programs.CC;
import static portsplit.testing.Programs.MINGW;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import portsplit.fmi.archive.Platform;
import portsplit.testing.Cli;
import portsplit.testing.Programs;
import portsplit.testing.Zips;

/** Runs src/test/c/driver.c on each form of the runtime, with a model for each of its solvers. */
class RuntimeIT {
  private static final Path DRIVER = Path.of("src/test/c/driver.c").toAbsolutePath();

  private static final String CHAIN = "model = 'msd-chain', mass = 0.5, stiffness = 20";
  private static final String ORDINARY =
      """
      run = { scheme = "midpoint", step = 0.05, stop = 1 }
      [units]
      chain = { CHAIN, masses = 3, damping = [1, 0, 2], couplingStiffness = 9 }
      long = { CHAIN, masses = 5001, damping = 0.1, initial = { "q[2]" = 1 } }
      fast = { CHAIN, masses = 4, damping = 0.1, substeps = 37 }
      spring = { model = "spring", stiffness = 4 }
      ladder = { matrices = '%s', ports = ["head", "tail"] }
      wide = { matrices = "wide-ladder", ports = ["head"] }
      [inputs]
      "wide.head" = 1
      "chain.head" = 1
      "long.head" = 1
      "fast.head" = 1
      "spring.head" = 1
      "ladder.head" = 1
      """;
  private static final String MIRRORED =
      """
      run = { scheme = "strang", step = 0.05, stop = 1 }
      dampers = [{ ports = ["a.tail", "b.tail"], damping = 3 }]
      [units]
      a = { CHAIN, masses = 2, damping = 0.5, couplingStiffness = 9 }
      b = { CHAIN, masses = 2, damping = 0.5, couplingStiffness = 9 }
      [inputs]
      "a.head" = { amplitude = 2, frequency = 1.5 }
      "b.head" = { amplitude = 2, frequency = 1.5 }
      "a.spring" = { table = "ramp.csv", column = "v" }
      "b.spring" = { table = "ramp.csv", column = "v" }
      """;
  private static final List<String> UNITS =
      List.of("chain", "long", "fast", "spring", "ladder", "wide", "a", "moments");
  private static final List<String> RESULTS = List.of("energy", "supplied", "dissipated", "head.y");

  /** From the Java engine. */
  private static final Map<String, Double> EXPECTED = new HashMap<>();

  @TempDir static Path folder;

  @BeforeAll
  static void export() throws Exception {
    Files.writeString(folder.resolve("ramp.csv"), "time,v\n0,0\n0.3,1\n1,-2\n");
    Path ladder = Path.of("fmus/shaker/ladder").toAbsolutePath();
    writeWideModel(Files.createDirectory(folder.resolve("wide-ladder")));
    String byMoments = MIRRORED.replace("strang", "moments").replaceAll("\\ba\\b", "moments");
    for (String text : List.of(ORDINARY.replace("%s", ladder.toString()), MIRRORED, byMoments)) {
      Path system = Files.writeString(folder.resolve("system.toml"), text.replace("CHAIN", CHAIN));
      Cli.ok("export", system, "--out", folder, "--ssp");
      Cli.ok("run", system, "--out", folder, "--engine=java");
      EXPECTED.putAll(Cli.lastRow(folder));
      Zips.unpack(Files.readAllBytes(folder.resolve("system.ssp")), folder);
    }
    for (String unit : UNITS) {
      Path fmu = folder.resolve((unit.matches("a|moments") ? "resources/" : "") + unit + ".fmu");
      Files.write(
          folder.resolve(unit), Zips.files(Files.readAllBytes(fmu)).get("resources/model.bin"));
    }
    Zips.unpack(Files.readAllBytes(folder.resolve("chain.fmu")), folder);
    compile(CC, "-o driver -ldl -lm -pthread", DRIVER);
  }

  /** A ladder with too many states for the exact flow. */
  private static void writeWideModel(Path into) throws Exception {
    int size = 201;
    String header = "%%MatrixMarket matrix coordinate real ";
    var j = new StringBuilder(header + "skew-symmetric\n" + size + " " + size + " " + (size - 1));
    var q = new StringBuilder(header + "general\n" + size + " " + size + " " + size);
    for (int i = 1; i <= size; i++) {
      j.append(i < size ? "\n" + (i + 1) + " " + i + " 5" : "");
      q.append("\n" + i + " " + i + " " + (1 + i % 3));
    }
    Files.writeString(into.resolve("J.mtx"), j);
    Files.writeString(into.resolve("Q.mtx"), q);
    Files.writeString(
        into.resolve("R.mtx"), header + "general\n" + size + " " + size + " 1\n2 2 1");
    Files.writeString(into.resolve("B.mtx"), header + "general\n" + size + " 1 1\n1 1 1");
  }

  private static void compile(String compiler, String flags, Object source) throws Exception {
    List<Object> command = new ArrayList<>(List.of(compiler, source, "-Isources"));
    command.addAll(List.of(("-Wall -Wextra -Werror " + flags).split(" ")));
    Programs.run(folder, Map.of(), command).ok();
  }

  private static String packed(Platform platform) {
    return "./" + platform.binary("chain");
  }

  private static void drive(Map<String, String> environment, String... command) throws Exception {
    String output =
        Programs.run(
                folder, environment, Stream.concat(Stream.of(command), UNITS.stream()).toList())
            .ok();
    List<String> lines = output.lines().filter(line -> line.startsWith("result ")).toList();
    assertThat(lines).as(output).hasSameSizeAs(UNITS);
    for (String line : lines) {
      String[] words = line.split(" ");
      for (int i = 0; i < RESULTS.size(); i++) {
        String name = words[1] + "." + RESULTS.get(i);
        assertThat(Double.longBitsToDouble(Long.parseUnsignedLong(words[2 + i], 16)))
            .as(name)
            .isCloseTo(EXPECTED.get(name), within(1e-12));
      }
    }
  }

  @Test
  void thePackedBinary() throws Exception {
    drive(Map.of(), "./driver", packed(Platform.host()), "C");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void inALocaleWithADecimalComma() throws Exception {
    Programs.need(
        "the sources of the locale de_DE",
        Programs.onPath("localedef")
            && Programs.run(folder, "localedef", "-ide_DE", "-fISO-8859-1", "./de").status() == 0);
    drive(Map.of("LOCPATH", folder.toString()), "./driver", packed(Platform.host()), "de");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void underAddressAndUndefinedBehaviourSanitizers() throws Exception {
    String flags = "-fsanitize=address,undefined -fno-sanitize-recover=all -g ";
    Files.writeString(folder.resolve("leak.c"), "void *malloc(); int main() { malloc(9); }");
    Map<String, String> options = Map.of("ASAN_OPTIONS", "detect_leaks=1");
    Programs.need(
        "sanitizers that can find a leak",
        Programs.run(folder, CC, "-fsanitize=address,undefined", "-std=c99", "leak.c").status() == 0
            && Programs.run(folder, options, List.of("./a.out")).output().contains("9 byte(s)"));
    compile(CC, flags + "-std=c99 -shared -fPIC -o checked.so -lm", "sources/runtime.c");
    compile(CC, flags + "-o checked-driver -ldl -lm -pthread", DRIVER);
    drive(options, "./checked-driver", "./checked.so", "C");
  }

  @Test
  void theSourcesWithAHostsHeader() throws Exception {
    Files.copy(
        Path.of("src/test/c/host/fmi2Functions.h"), folder.resolve("sources/fmi2Functions.h"));
    compile(CC, "-shared -fPIC -o built.so -lm", "sources/chain_fmu.c");
    drive(Map.of(), "./driver", "./built.so", "C");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theWindowsBinaryUnderWine() throws Exception {
    Programs.need("MinGW-w64", Programs.onPath(MINGW));
    Programs.need("Wine", Programs.onPath("wine") && Programs.onPath("wineserver"));
    compile(MINGW, "-std=c99 -o driver.exe", DRIVER);
    Map<String, String> wine =
        Map.of(
            "WINEPREFIX", folder.resolve("wine").toString(),
            "WINEDEBUG", "-all",
            "WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=",
            "DISPLAY", "",
            "LC_ALL", "C.UTF-8");
    try {
      drive(wine, "wine", "driver.exe", packed(Platform.WIN64).replace('/', '\\'), "German");
    } finally {
      Programs.run(folder, wine, List.of("wineserver", "-k")); // only that of this prefix
      Programs.run(folder, wine, List.of("wineserver", "-w"));
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theLinuxBinaryNeedsOnlyAnOldGlibcAndShowsOnlyFmiFunctions() throws Exception {
    Programs.need("binutils", Programs.onPath("objdump") && Programs.onPath("nm"));
    String headers = Programs.run(folder, "objdump", "-p", packed(Platform.host())).ok();
    assertThat(found("NEEDED +(\\S+)", headers)).contains("libc.so.6");
    assertThat(found("NEEDED +(\\S+)", headers)).allMatch(n -> n.matches("(lib[cm]|ld-.*)\\.so.."));
    assertThat(found("GLIBC_(\\S+)", headers))
        .isNotEmpty()
        .allMatch(version -> version.matches("2\\.([0-9]|1[0-7])(\\..*)?"));
    String shown = Programs.run(folder, "nm", "-D", packed(Platform.host())).ok();
    assertThat(found(" [BDRT] ([^_]\\S+)", shown)).hasSize(44).allMatch(n -> n.startsWith("fmi2"));
  }

  @Test
  void theWindowsBinaryNeedsOnlyWhatWindowsHas() throws Exception {
    Programs.need("MinGW-w64", Programs.onPath(MINGW));
    String objdump = MINGW.replace("gcc", "objdump");
    String headers = Programs.run(folder, objdump, "-p", packed(Platform.WIN64)).ok();
    assertThat(found("DLL Name: (\\S+)", headers))
        .isNotEmpty()
        .allMatch(name -> name.matches("(?i)(kernel32|msvcrt|api-ms-win-crt-.*)\\.dll"));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theRuntimeHasNoWritableGlobals() throws Exception {
    Programs.need("binutils", Programs.onPath("nm"));
    compile(CC, "-std=c99 -fno-pic -c -o runtime.o", "sources/runtime.c");
    assertThat(found("(?m)^\\w+ (\\w) ", Programs.run(folder, "nm", "runtime.o").ok()))
        .contains("T")
        .isSubsetOf("T", "t", "r");
  }

  private static List<String> found(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
