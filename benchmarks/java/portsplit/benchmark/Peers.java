package portsplit.benchmark;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import portsplit.fmi.archive.Platform;
import portsplit.model.InputException;
import portsplit.testing.Programs;

/** The programs in benchmarks/c. */
final class Peers {
  static final Path TRIVIAL = Work.FOLDER.resolve("trivial.fmu");
  private static final Path LOOPS = Work.FOLDER.resolve("peers.so");
  private static final String DESCRIPTION =
      """
      <fmiModelDescription fmiVersion="2.0" modelName="trivial" guid="trivial">
        <CoSimulation modelIdentifier="trivial" canHandleVariableCommunicationStepSize="true"/>
        <ModelVariables>
          <ScalarVariable name="u" valueReference="0" causality="input"><Real start="0"/></ScalarVariable>
          <ScalarVariable name="y" valueReference="1" causality="output" initial="exact"><Real start="0"/></ScalarVariable>
        </ModelVariables>
        <ModelStructure><Outputs><Unknown index="2" dependencies=""/></Outputs></ModelStructure>
      </fmiModelDescription>
      """;

  private Peers() {}

  static Function function(String name) {
    return NativeLibrary.getInstance(LOOPS.toString()).getFunction(name);
  }

  /** Few groups need SUNDIALS, so this file of theirs is compiled when they ask. */
  static Function sundials(String file) throws IOException, InterruptedException {
    Path library = Work.FOLDER.resolve(file + ".so");
    try {
      compile(
          file, library, "-lm", "-lsundials_arkode", "-lsundials_cvode", "-lsundials_nvecserial");
    } catch (AssertionError e) {
      throw new InputException(
          "the groups solvers and joints need SUNDIALS 6; on Debian 12: apt-get install"
              + " libsundials-dev\n"
              + e.getMessage());
    }
    return NativeLibrary.getInstance(library.toString()).getFunction("integrate");
  }

  /** Compiles them for this very processor, which our portable binary cannot be. */
  static void build() throws IOException, InterruptedException {
    Files.createDirectories(Work.FOLDER);
    compile("peers", LOOPS);
    compile("trivial", Work.FOLDER.resolve("trivial.so"));
    try (var zip = new ZipOutputStream(Files.newOutputStream(TRIVIAL))) {
      zip.putNextEntry(new ZipEntry("modelDescription.xml"));
      zip.write(DESCRIPTION.getBytes(StandardCharsets.UTF_8));
      zip.putNextEntry(new ZipEntry(Platform.host().binary("trivial")));
      Files.copy(Work.FOLDER.resolve("trivial.so"), zip);
    }
  }

  private static void compile(String name, Path library, String... linked)
      throws IOException, InterruptedException {
    List<Object> command =
        new ArrayList<>(
            List.of("cc -O3 -march=native -Wall -Wextra -Werror -shared -fPIC -o".split(" ")));
    command.addAll(List.of(library, Path.of("benchmarks/c", name + ".c").toAbsolutePath(), "-ldl"));
    command.addAll(List.of(linked));
    Programs.run(Work.FOLDER, Map.of(), command).ok();
  }
}
