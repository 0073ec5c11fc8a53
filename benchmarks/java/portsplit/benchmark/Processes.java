package portsplit.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import portsplit.system.Engine;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.Maestro;
import portsplit.testing.Programs;
import portsplit.testing.UnpackedSsp;

/** Measurements of whole processes, started cold. */
final class Processes {
  private static final Path SINGLERATE = Cases.system("singlerate").toAbsolutePath();
  static final Path OUT = Work.FOLDER.resolve("out");
  private static final int REPEATS = Benchmarks.ROUNDS / 2 * 2 + 3;

  private Processes() {}

  /** The median seconds of each, taking turns so that all meet the same machine. */
  static double[] seconds(List<Callable<?>> runs) throws Exception {
    double[][] times = new double[runs.size()][REPEATS];
    for (int turn = 0; turn < REPEATS; turn++) {
      for (int i = 0; i < times.length; i++) {
        long began = System.nanoTime();
        runs.get(i).call();
        times[i][turn] = (System.nanoTime() - began) * 1e-9;
      }
    }
    return Arrays.stream(times)
        .mapToDouble(own -> Arrays.stream(own).sorted().toArray()[REPEATS / 2])
        .toArray();
  }

  private static Callable<?> portsplit(Object... options) {
    return portsplit(List.of(), options);
  }

  /** A run of singlerate, started through the words in front. */
  static Callable<?> portsplit(List<String> front, Object... options) {
    List<Object> command = new ArrayList<>(front);
    command.addAll(List.of(Path.of("portsplit").toAbsolutePath(), "run", SINGLERATE, "--out", OUT));
    command.addAll(List.of(options));
    return () -> Programs.run(Work.FOLDER, Map.of(), command).ok();
  }

  private static Callable<?> maestro(String name, double step) throws IOException {
    Path folder = Files.createTempDirectory(Work.FOLDER, name);
    Cli.ok("export", SINGLERATE, "--ssp", "--step", step, "--out", folder);
    UnpackedSsp ssp = UnpackedSsp.of(Files.readAllBytes(folder.resolve("system.ssp")), folder);
    return () -> Maestro.run(ssp, List.of("right.head.y"), folder);
  }

  /** Maestro writes a row at every step, so Portsplit does too, with as many columns. */
  static void besideMaestro(Ratios ratios) throws Exception {
    double extra = (1 << 19) - 1024;
    double[] s =
        seconds(
            List.of(
                portsplit(),
                maestro("short", 0x1p-9),
                portsplit(
                    "--step",
                    0x1p-18,
                    "--record",
                    "right.head.?",
                    "--record",
                    "left.spring.?",
                    "--record",
                    "left.energy"),
                maestro("long", 0x1p-18)));
    ratios.faster(
        "singlerate, a step with its row",
        "Maestro",
        (s[2] - s[0]) / extra,
        (s[3] - s[1]) / extra,
        10);
    ratios.faster("singlerate, the whole cold run", "Maestro", s[0], s[1], 4);
  }

  static void recording(Ratios ratios) throws Exception {
    double[] s =
        seconds(
            List.of(
                portsplit("--step", 0x1p-17, "--interval", 2),
                portsplit("--step", 0x1p-17, "--record", "*")));
    try (Stream<String> rows = Files.lines(OUT.resolve("results.csv"))) {
      double values = rows.findFirst().orElseThrow().split(",").length * 0x1p18;
      ratios.note("recording every state, per value", Ratios.time((s[1] - s[0]) / values));
    }
  }

  static void scaling(Ratios ratios) throws Exception {
    for (Engine engine : Engine.values()) {
      for (int masses : new int[] {10_000, 100_000, 1_000_000}) {
        long[] peak = {0};
        Callable<?> run =
            () ->
                peak[0] =
                    peakKilobytes(
                        "--engine",
                        engine,
                        "--set",
                        "left.masses=" + masses,
                        "--set",
                        "right.masses=" + masses,
                        "--stop",
                        0x1p-9);
        double setUp = seconds(List.of(run))[0];
        ratios.note(
            "two chains of " + masses + ", " + engine + ": a run of one step",
            Ratios.time(setUp) + ", " + peak[0] / 1024 + " MB");
      }
    }
    for (int steps : new int[] {1_000_000, 10_000_000}) {
      long peak = peakKilobytes("--step", 2.0 / steps, "--record", "right.head.y");
      ratios.note("singlerate, " + steps + " steps, each recorded", peak / 1024 + " MB");
    }
    Files.delete(OUT.resolve("results.csv"));
  }

  private static long peakKilobytes(Object... options) throws Exception {
    List<Object> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java"), "-XX:+UseSerialGC"));
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            Child.class.getName(),
            "run",
            SINGLERATE,
            "--out",
            OUT));
    command.addAll(List.of(options));
    return Long.parseLong(Programs.run(Work.FOLDER, Map.of(), command).ok().strip());
  }
}
