package portsplit.export.modelica;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import portsplit.Simulation;
import portsplit.system.ExportOption;

/** A generated package, as text. */
record Generated(Path folder, String text) {
  static Generated in(Path folder) throws IOException {
    return new Generated(folder, Files.readString(folder.resolve("package.mo")));
  }

  /** Exports a system that is built in Java. */
  static Generated of(Simulation system, Path out) throws IOException {
    system.stop(1).export(out, ExportOption.MODELICA);
    return in(out.resolve("system"));
  }

  /** One model, on one line. */
  String model(String name) {
    int start = text.indexOf("model " + name + " \"");
    assertThat(start).as("model " + name).isPositive();
    return text.substring(start, text.indexOf("end " + name + ";", start)).replaceAll("\\s+", " ");
  }

  /** Its equations, without annotations. */
  List<String> equations(String name) {
    String model = model(name);
    return Arrays.stream(model.substring(model.lastIndexOf(" equation ") + 10).split(";"))
        .map(equation -> equation.replaceFirst("annotation\\(.*", "").strip())
        .filter(equation -> !equation.isEmpty())
        .toList();
  }
}
