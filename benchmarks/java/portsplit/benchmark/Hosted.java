package portsplit.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import portsplit.testing.Programs;

/** What the host process costs: two trivial FMUs in a loop, run by the command in both ways. */
final class Hosted {
  private static final Path SYSTEM = Work.FOLDER.resolve("trivial.toml");
  private static final double STEP = 0x1p-20;
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private Hosted() {}

  static void measure(Ratios ratios) throws Exception {
    Files.writeString(
        SYSTEM,
        """
        run = { step = %s, stop = 1, scheme = "jacobi" }
        units.a = { fmu = "trivial.fmu", initial = { y = 1 } }
        units.b = { fmu = "trivial.fmu", initial = { y = 1 } }
        connections = [{ from = "a.y", to = "b.u" }, { from = "b.y", to = "a.u", factor = -1 }]
        """
            .formatted(STEP));
    double[] cold = both(List.of(), List.of("run"), 1);
    note(ratios, "a cold run of one step", cold[0], cold[1]);
    perStep(ratios, "a step", List.of(), List.of("run"), 1 << 22, 1);
    perStep(
        ratios, "a step on one core", List.of("taskset", "-c", "0"), List.of("run"), 1 << 18, 1);
    List<String> sweep = List.of("sweep", "--vary", "a.y=1:2:" + CORES);
    perStep(ratios, "a step of a sweep on all cores", List.of(), sweep, 1 << 18, CORES);
  }

  /** What a long run takes beyond one of a single step, for each step of each of its cases. */
  private static void perStep(
      Ratios ratios, String work, List<String> front, List<String> command, int steps, int cases)
      throws Exception {
    double[] s = both(front, command, 1, steps + 1);
    note(ratios, work, (s[2] - s[0]) / steps / cases, (s[3] - s[1]) / steps / cases);
  }

  private static void note(Ratios ratios, String work, double hosted, double inProcess) {
    ratios.note(
        "two trivial FMUs, " + work,
        Ratios.time(hosted) + " in the host, " + Ratios.time(inProcess) + " in process");
  }

  /** For each number of steps, the seconds in the host and then in process. */
  private static double[] both(List<String> front, List<String> command, int... steps)
      throws Exception {
    List<Callable<?>> runs = new ArrayList<>();
    for (int count : steps) {
      for (List<String> way : List.of(List.<String>of(), List.of("--in-process"))) {
        runs.add(() -> run(front, command, count, way));
      }
    }
    return Processes.seconds(runs);
  }

  private static String run(List<String> front, List<String> command, int steps, List<String> way)
      throws Exception {
    Path fresh = Files.createTempDirectory(Work.FOLDER, "hosted"); // a sweep reuses stored cases
    List<Object> line = new ArrayList<>(front);
    line.add(Path.of("portsplit").toAbsolutePath());
    line.addAll(command);
    line.addAll(List.of(SYSTEM, "--stop", steps * STEP, "--interval", 10, "--out", fresh));
    line.addAll(way);
    return Programs.run(Work.FOLDER, Map.of(), line).ok();
  }
}
