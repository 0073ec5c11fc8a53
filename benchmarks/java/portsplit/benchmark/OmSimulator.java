package portsplit.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import portsplit.testing.Programs;

/** Two FMUs a and b in OMSimulator, wired by {@code a.f → b.f} and {@code b.v → a.v}. */
record OmSimulator(Path folder, String a, String b, double stop) {
  /** Results on the way from 0 to the stop. */
  static final int ROWS = 500;

  /** By one CVODE for both. Returns the processor time from instantiating to the end. */
  double strongly(double tolerance) throws IOException, InterruptedException {
    return run(
        "oms_system_sc",
        """
        oms_setSolver("m.s", oms_solver_sc_cvode)
        oms_setTolerance("m.s", %1$s, %1$s)
        oms_setVariableStepSize("m.s", 1e-9 * %2$s, 1e-14 * %2$s, %2$s)
        """
            .formatted(tolerance, stop / ROWS));
  }

  /** By its Co-Simulation master, at this step. */
  void weakly(double step) throws IOException, InterruptedException {
    run(
        "oms_system_wc",
        """
        oms_setSolver("m.s", oms_solver_wc_ma)
        oms_setFixedStepSize("m.s", %s)
        oms_setLoggingInterval("m", %s)
        """
            .formatted(step, stop / ROWS));
  }

  private double run(String kind, String solver) throws IOException, InterruptedException {
    Files.deleteIfExists(folder.resolve("peer.csv"));
    Files.writeString(
        folder.resolve("peer.lua"),
        """
        oms_setCommandLineOption("--suppressPath=true --skipCSVHeader=true")
        oms_newModel("m")
        oms_addSystem("m.s", %s)
        oms_addSubModel("m.s.a", "%s.fmu")
        oms_addSubModel("m.s.b", "%s.fmu")
        oms_addConnection("m.s.a.f", "m.s.b.f")
        oms_addConnection("m.s.b.v", "m.s.a.v")
        oms_setStopTime("m", %s)
        oms_setResultFile("m", "peer.csv", 1000)
        oms_removeSignalsFromResults("m", ".*")
        oms_addSignalsToResults("m", "m.s.b.v")
        %s
        local began = os.clock()
        oms_instantiate("m")
        oms_initialize("m")
        oms_simulate("m")
        oms_terminate("m")
        print("took " .. os.clock() - began)
        oms_delete("m")
        """
            .formatted(kind, a, b, stop, solver));
    String said = Programs.run(folder, "OMSimulator", "peer.lua").output();
    return said.contains("took ")
        ? Double.parseDouble(said.replaceFirst("(?s).*took (\\S+).*", "$1"))
        : Double.NaN;
  }

  /** The columns of a CSV file, by their names without quotes. */
  static Map<String, double[]> columns(Path file) throws IOException {
    List<String[]> lines =
        Files.readAllLines(file).stream().map(line -> line.replace("\"", "").split(",")).toList();
    Map<String, double[]> columns = new LinkedHashMap<>();
    for (int i = 0; i < lines.get(0).length; i++) {
      int column = i;
      columns.put(
          lines.get(0)[i].strip(),
          lines.stream().skip(1).mapToDouble(row -> Double.parseDouble(row[column])).toArray());
    }
    return columns;
  }

  /** The error of the last run in b.v, as {@link #error(double[], double[], Map)} has it. */
  double error(Map<String, double[]> truth) throws IOException {
    Map<String, double[]> run = columns(folder.resolve("peer.csv"));
    return error(run.get("time"), run.get("m.s.b.v"), truth);
  }

  /**
   * The largest error in b.v relative to its peak. The truth has so many rows that it can be
   * interpolated. A run that has not reached the stop has an infinite error.
   */
  static double error(double[] times, double[] values, Map<String, double[]> truth) {
    double[] at = truth.get("time");
    double[] right = truth.get("b.v");
    double largest = 0;
    for (int row = 0; row < times.length; row++) {
      int found = Arrays.binarySearch(at, times[row]);
      int k = Math.min(at.length - 2, Math.max(0, found >= 0 ? found : -found - 2));
      double share = at[k + 1] > at[k] ? (times[row] - at[k]) / (at[k + 1] - at[k]) : 0;
      largest =
          Math.max(largest, Math.abs(values[row] - right[k] - share * (right[k + 1] - right[k])));
    }
    boolean ended = times.length > 0 && times[times.length - 1] > 0.999 * at[at.length - 1];
    return ended
        ? largest / Arrays.stream(right).map(Math::abs).max().orElseThrow()
        : Double.POSITIVE_INFINITY;
  }
}
