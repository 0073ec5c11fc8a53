package portsplit.fmi.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.model.Place;
import portsplit.testing.Cli;

class SourceBuildTest {
  /** Its output is a global variable that grows at the rate that another file gives. */
  private static final String MODEL =
      """
      #define FMI2_FUNCTION_PREFIX m_
      #include "fmi2Functions.h"
      double rate(void);
      double index;
      fmi2Component fmi2Instantiate(fmi2String n, fmi2Type t, fmi2String g, fmi2String r,
          const fmi2CallbackFunctions *f, fmi2Boolean v, fmi2Boolean l) { return &index; }
      void fmi2FreeInstance(fmi2Component c) {}
      fmi2Status fmi2SetupExperiment(fmi2Component c, fmi2Boolean a, fmi2Real b, fmi2Real d,
          fmi2Boolean e, fmi2Real f) { return fmi2OK; }
      fmi2Status fmi2EnterInitializationMode(fmi2Component c) { return fmi2OK; }
      fmi2Status fmi2ExitInitializationMode(fmi2Component c) { return fmi2OK; }
      fmi2Status fmi2Terminate(fmi2Component c) { return fmi2OK; }
      fmi2Status fmi2SetReal(fmi2Component c, const fmi2ValueReference r[], size_t n,
          const fmi2Real v[]) { return fmi2OK; }
      fmi2Status fmi2GetReal(fmi2Component c, const fmi2ValueReference r[], size_t n,
          fmi2Real v[]) { while (n--) v[n] = index; return fmi2OK; }
      fmi2Status fmi2DoStep(fmi2Component c, fmi2Real t, fmi2Real h, fmi2Boolean s) {
        index += rate() * h; return fmi2OK; }
      """;

  private static final String RATE = "double rate(void) { return 2; }";

  @TempDir Path folder;

  private Path pack(Map<String, String> sources, String... listed) throws IOException {
    var list = new StringBuilder();
    List.of(listed).forEach(name -> list.append("<File name='").append(name).append("'/>"));
    Map<String, String> files = new HashMap<>(Map.of("sources/m.c", MODEL));
    sources.forEach((name, text) -> files.put("sources/" + name, text));
    files.put(
        "modelDescription.xml",
        """
        <fmiModelDescription fmiVersion="2.0" modelName="m" guid="m">
        <CoSimulation modelIdentifier="m"><SourceFiles>%s</SourceFiles></CoSimulation>
        <ModelVariables><ScalarVariable name="x" valueReference="0" causality="output"><Real/>
        </ScalarVariable></ModelVariables></fmiModelDescription>
        """
            .formatted(list));
    Path file = folder.resolve("m.fmu");
    try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> entry : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue().getBytes(UTF_8));
      }
    }
    return file;
  }

  private Cli run(Path file) {
    return Cli.run("run", file, "--step", 0.25, "--record", "*", "--out", folder);
  }

  private static String build(String inside) {
    return "<fmiBuildDescription><BuildConfiguration modelIdentifier='other'/><BuildConfiguration"
        + " modelIdentifier='m'>"
        + "<SourceFileSet><SourceFile name='m.c'/></SourceFileSet>%s</BuildConfiguration></fmiBuildDescription>"
            .formatted(inside);
  }

  @Test
  void twoUnitsOfOneSourceFmuStayApartAndTheFileStaysAsItIs() throws IOException {
    Path fmu =
        pack(
            Map.of("r.c", RATE, "fmi2Functions.h", "#error not ours"),
            "m.c",
            "r.c",
            "fmi2Functions.h");
    byte[] before = Files.readAllBytes(fmu);
    Path system =
        Files.writeString(
            folder.resolve("system.toml"),
            "[run]\nstop = 1\n[units.a]\nfmu = 'm.fmu'\n[units.b]\nfmu = 'm.fmu'\n");
    assertThat(run(system).err()).contains("m.fmu", "its sources were compiled with");
    assertThat(Cli.lastRow(folder)).containsEntry("a.x", 2.0).containsEntry("b.x", 2.0);
    assertThat(fmu).hasBinaryContent(before);
  }

  @ParameterizedTest
  @CsvSource({"-DX.c, 3", "@r.c, 4", "a b/$(r);`r`.c, 5"})
  void aNameIsOnlyAName(String name, double rate) throws IOException {
    Cli cli = run(pack(Map.of(name, RATE.replace("2", "" + rate)), "m.c", name));
    assertThat(cli.status()).as(cli.err()).isZero();
    assertThat(Cli.lastRow(folder)).containsEntry("m.x", rate);
  }

  @Test
  void theOnlyModelOfABuildDescriptionMayBeMisnamed() throws IOException {
    String build =
        build("<SourceFileSet><SourceFile name='r.c'/></SourceFileSet>")
            .replace("<BuildConfiguration modelIdentifier='other'/>", "")
            .replace("'m'", "'other'");
    Cli cli = run(pack(Map.of("buildDescription.xml", build, "r.c", RATE)));
    assertThat(cli.status()).as(cli.err()).isZero();
    assertThat(Cli.lastRow(folder)).containsEntry("m.x", 2.0);
  }

  @Test
  void sourcesThatAreNotListedAreNamedAsTheCause() throws IOException {
    run(pack(Map.of())).fails(2, "has no binary", "does not list sources", "ask its maker");
  }

  @Test
  void aBuildDescriptionGivesDefinitionsAndIncludesButNoOptions() throws IOException {
    String set =
        """
        <SourceFileSet language="C99" compilerOptions="--unheard-of"><SourceFile name="r.c"/>
        <PreprocessorDefinition name="A" value="(1 + 2)"/><IncludeDirectory name="more"/>
        <PreprocessorDefinition name="DEBUG" optional="true"/></SourceFileSet><Library name="m"/>
        """;
    String rate =
        "#include <b.h>\n#include \"fmi3Functions.h\"\n#ifndef DEBUG\n"
            + "fmi3Float64 rate(void) { return A * B; }\n#endif\n";
    Cli cli =
        run(
            pack(
                Map.of(
                    "buildDescription.xml", build(set), "r.c", rate, "more/b.h", "#define B 7")));
    assertThat(cli.err()).contains("without its compilerOptions --unheard-of");
    assertThat(Cli.lastRow(folder)).containsEntry("m.x", 21.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <Library name='hdf5'/>                                            | need the library 'hdf5'
          <SourceFileSet language='Fortran'/>                               | language 'Fortran'
          <SourceFileSet><SourceFile name='none.c'/></SourceFileSet>        | no source file sources/none.c
          <SourceFileSet><SourceFile name='../../r.c'/></SourceFileSet>     | leaves the archive
          <SourceFileSet><PreprocessorDefinition name='-x'/></SourceFileSet> | not a macro
          <SourceFileSet><SourceFile name='bad.c'/></SourceFileSet>         | sources/bad.c:1
          """)
  void whatCannotBeBuiltIsNamed(String inside, String cause) throws IOException {
    run(pack(Map.of("buildDescription.xml", build(inside), "bad.c", "int = ;")))
        .fails(2, "m.fmu", cause);
  }

  @Test
  void withoutACompilerTheErrorSaysWhatToInstall() {
    var build = new SourceBuild(folder, new BuildDescription(List.of(), List.of()), new Place("m"));
    assertThatThrownBy(() -> build.binary(Map.of("PATH", folder.toString()), warning -> {}))
        .hasMessageContaining("install gcc or clang");
  }
}
