package portsplit.fmi.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import portsplit.fmi.archive.Platform;
import portsplit.testing.ForeignRuns;
import portsplit.testing.Programs;
import portsplit.testing.TinyFmu;
import portsplit.testing.TinyFmu.Hook;
import portsplit.testing.Zips;

/** FMUs that one process would mix up. */
@EnabledOnOs(OS.LINUX)
class SeparationTest extends ForeignRuns {
  private static final String TWO = "[units.a]\nfmu = 'a.fmu'\n[units.b]\nfmu = 'b.fmu'\n";

  /** Packs an FMU whose output is {@code helper()} of a library of its own. */
  private void withHelper(String name, int value) throws IOException, InterruptedException {
    Path source =
        Files.writeString(folder.resolve("helper.c"), "int helper(void) { return " + value + "; }");
    Path library = folder.resolve("libhelper.so");
    Programs.run(
            folder,
            Map.of(),
            List.of("cc", "-shared", "-fPIC", "-Wl,-soname,libhelper.so", source, "-o", library))
        .ok();
    Path fmu =
        new TinyFmu(name)
            .output("y")
            .hook(Hook.GLOBALS, "int helper(void);")
            .equations("y = helper()")
            .linking(library.toString())
            .pack(folder);
    Map<String, byte[]> files = new HashMap<>();
    try (var zip = new ZipFile(fmu.toFile())) {
      for (var entry : zip.stream().toList()) {
        files.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
      }
    }
    files.put(Platform.host().binary("libhelper"), Files.readAllBytes(library));
    Files.write(fmu, Zips.pack(files));
  }

  @Test
  void eachFmuRunsItsOwnLibrary() throws IOException, InterruptedException {
    withHelper("a", 2);
    withHelper("b", 5);
    ok(TWO, "");
    assertThat(last()).containsEntry("a.y", 2.0).containsEntry("b.y", 5.0);
    run(TWO, "--in-process").fails(0, "units a and b may share", "libhelper.so");
  }

  @Test
  void anFmuThatAsksForItHasAProcessToItself() throws IOException {
    new TinyFmu("a")
        .output("process")
        .hook(Hook.GLOBALS, "int getpid(void);")
        .equations("process = getpid()")
        .describe(
            xml ->
                xml.replace(
                    "<CoSimulation", "<CoSimulation canBeInstantiatedOnlyOncePerProcess='true'"))
        .pack(folder);
    ok(unit("a", "") + unit("b", ""), "");
    assertThat(last().get("a.process")).isNotEqualTo(last().get("b.process"));
  }

  @Test
  void functionsOfTheCppLibraryAreFound() throws IOException {
    // These are operator new and operator delete.
    new TinyFmu("a")
        .output("y")
        .hook(Hook.GLOBALS, "double *_Znwm(size_t); void _ZdlPv(void *);")
        .equations("double *p = _Znwm(8); y = *p = 3; _ZdlPv(p)")
        .pack(folder);
    ok(unit("a", ""), "");
    assertThat(last()).containsEntry("a.y", 3.0);
  }
}
