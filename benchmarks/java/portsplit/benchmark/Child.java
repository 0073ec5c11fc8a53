package portsplit.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import portsplit.testing.Cli;

/** Runs the command, and prints its process's peak memory in kB. For Linux. */
public final class Child {
  private Child() {}

  public static void main(String[] args) throws IOException {
    Cli.ok((Object[]) args);
    Files.readAllLines(Path.of("/proc/self/status")).stream()
        .filter(line -> line.startsWith("VmHWM"))
        .forEach(line -> System.out.println(line.replaceAll("\\D", "")));
  }
}
