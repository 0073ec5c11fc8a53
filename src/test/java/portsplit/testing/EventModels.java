package portsplit.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;

/** The models of integration-tests/modelica/Events.mo in omc. */
public final class EventModels {
  private EventModels() {}

  /** Gives omc these commands, in a folder. */
  public static String omc(Path folder, String commands) throws IOException, InterruptedException {
    Files.writeString(
        folder.resolve("Events.mo"),
        Files.readString(Path.of("integration-tests/modelica/Events.mo")));
    Files.writeString(
        folder.resolve("run.mos"), "loadFile(\"Events.mo\");" + commands + "getErrorString();");
    return Programs.run(folder, "omc", "run.mos").ok();
  }

  /** Writes NAME.fmu for each, as OpenModelica makes it by default. */
  public static void export(Path folder, String... names) throws IOException, InterruptedException {
    String build =
        "buildModelFMU(Events.%1$s, version = \"2.0\", fmuType = \"me_cs\", fileNamePrefix ="
            + " \"%1$s\");";
    String said =
        omc(folder, Arrays.stream(names).map(build::formatted).collect(Collectors.joining()));
    for (String name : names) {
      assertThat(folder.resolve(name + ".fmu")).as(said).exists();
    }
  }
}
