package portsplit.fmi.archive;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import portsplit.model.Failures;
import portsplit.model.InputException;

/** A C compiler that takes GCC's options. No shell comes between. */
record CCompiler(List<String> command) {
  private static final int SHOWN_LINES = 5;

  /** The one that the variable CC names, or else the first on the PATH. */
  static Optional<CCompiler> find(Map<String, String> environment) {
    String named = environment.getOrDefault("CC", "").strip();
    if (!named.isEmpty()) {
      boolean whole = new File(named).isFile();
      return Optional.of(new CCompiler(whole ? List.of(named) : List.of(named.split("\\s+"))));
    }
    String path = environment.getOrDefault("PATH", environment.getOrDefault("Path", ""));
    for (String name : List.of("cc", "gcc", "clang", "gcc.exe", "clang.exe")) {
      for (String folder : path.split(File.pathSeparator, -1)) {
        var file = new File(folder, name);
        if (!folder.isEmpty() && file.isFile() && file.canExecute()) {
          return Optional.of(new CCompiler(List.of(file.getAbsolutePath())));
        }
      }
    }
    return Optional.empty();
  }

  /** Compiles one file for a shared library. */
  void compile(Path source, List<Path> includes, Path object) {
    // Older generated code defines its globals in headers, and relies on no strict aliasing.
    List<String> arguments =
        new ArrayList<>(List.of("-c", "-O2", "-w", "-fPIC", "-fcommon", "-fno-strict-aliasing"));
    includes.forEach(folder -> arguments.add("-I" + folder.toAbsolutePath()));
    arguments.addAll(List.of(source.toString(), "-o", object.toString()));
    run(arguments);
  }

  void link(List<Path> objects, boolean cpp, Path library) {
    List<String> arguments = new ArrayList<>(List.of("-shared", "-o", library.toString()));
    objects.forEach(object -> arguments.add(object.toString()));
    if (Platform.host().extension().equals("so")) {
      // A model's own `step` or `index` must not bind to the C library's.
      arguments.addAll(List.of("-Wl,-Bsymbolic", "-Wl,--no-undefined", "-pthread"));
    }
    if (cpp) {
      arguments.add(Platform.host() == Platform.DARWIN64 ? "-lc++" : "-lstdc++");
    }
    arguments.add("-lm");
    run(arguments);
  }

  private void run(List<String> arguments) {
    List<String> line = new ArrayList<>(command);
    line.addAll(arguments);
    try {
      Process process = new ProcessBuilder(line).redirectErrorStream(true).start();
      process.getOutputStream().close();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new InputException(causes(output));
      }
    } catch (IOException e) {
      throw new InputException("it cannot be started: " + Failures.reason(e), e);
    }
  }

  private static String causes(String output) {
    List<String> errors =
        output.lines().filter(line -> line.matches("(?i).*(error|undefined|multiple).*")).toList();
    return (errors.isEmpty() ? output.lines() : errors.stream())
        .limit(SHOWN_LINES)
        .map(line -> line.replaceAll("\\p{Cntrl}", " "))
        .collect(Collectors.joining("\n  "));
  }

  @Override
  public String toString() {
    return new File(command.get(0)).getName();
  }
}
