package portsplit.benchmark;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.EliminationOrder;
import portsplit.testing.Programs;

/** Large units: the whole command, and the factorisation alone, beside SuperLU and CHOLMOD. */
final class Factoring {
  private static final Path FOLDER = Work.FOLDER.resolve("factoring");

  private record Cost(double seconds, long kilobytes, double result) {
    @Override
    public String toString() {
      return Ratios.time(seconds) + ", " + kilobytes / 1024 + " MB";
    }
  }

  private Factoring() {}

  static void measure(Ratios ratios) throws Exception {
    Files.createDirectories(FOLDER);
    compile("runtime", "-ffp-contract=off"); // as the FMU's binary is
    compile("SuperLU", "-DSUPERLU", "-lsuperlu");
    compile("CHOLMOD", "-DCHOLMOD", "-lcholmod");
    LargeUnit cube = LargeUnit.grid(30, 3);
    LargeUnit square = LargeUnit.grid(520, 2);
    measure(ratios, "30³ masses as J, R, Q", cube.firstOrder());
    measure(ratios, "30³ masses as M, D, K", cube);
    measure(ratios, "520² masses as J, R, Q", square.firstOrder());
    measure(ratios, "520² masses as M, D, K", square);
    measure(ratios, "2,000 states, dense", LargeUnit.dense(2000));
  }

  private static void measure(Ratios ratios, String name, LargeUnit unit) throws Exception {
    Path system = unit.write(Files.createTempDirectory(FOLDER, "unit"));
    DMatrixSparseCSC matrix = unit.stepMatrix();
    Path problem = write(matrix, unit.secondOrder());
    Cost command = median(() -> command(system));
    Cost ours = median(() -> ours(matrix, problem));
    Cost superLu = median(() -> factor("SuperLU", problem));
    Work.agree(superLu.result, ours.result);
    String costs = "the command " + command + "; factoring " + ours + "; SuperLU " + superLu;
    ratios.atMost(
        name + ", the command", "SuperLU, factoring", command.seconds, superLu.seconds, 1);
    if (unit.secondOrder()) {
      Cost cholmod = median(() -> factor("CHOLMOD", problem));
      Work.agree(cholmod.result, ours.result);
      costs += "; CHOLMOD " + cholmod;
    }
    ratios.note(name, costs);
  }

  private static Cost median(Callable<Cost> run) throws Exception {
    List<Cost> costs = new ArrayList<>();
    while (costs.size() < Benchmarks.ROUNDS) {
      costs.add(run.call());
    }
    costs.sort(Comparator.comparingDouble(Cost::seconds));
    return costs.get(costs.size() / 2);
  }

  private static Cost command(Path system) throws Exception {
    long began = System.nanoTime();
    List<?> command =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            Child.class.getName(),
            "run",
            system,
            "--out",
            FOLDER.resolve("out"));
    long peak = Long.parseLong(Programs.run(FOLDER, Map.of(), command).ok().strip());
    return new Cost((System.nanoTime() - began) * 1e-9, peak, Double.NaN);
  }

  /** The peers order the matrix themselves, so the time of our ordering is added. */
  private static Cost ours(DMatrixSparseCSC matrix, Path problem) throws Exception {
    long began = System.nanoTime();
    EliminationOrder.of(matrix);
    double ordering = (System.nanoTime() - began) * 1e-9;
    Cost rest = factor("runtime", problem);
    return new Cost(ordering + rest.seconds, rest.kilobytes, rest.result);
  }

  private static Cost factor(String solver, Path problem) throws Exception {
    Map<String, String> oneThread = Map.of("OPENBLAS_NUM_THREADS", "1", "OMP_THREAD_LIMIT", "1");
    String line = Programs.run(FOLDER, oneThread, List.of(FOLDER.resolve(solver), problem)).ok();
    double[] fields =
        Arrays.stream(line.strip().split(" ")).mapToDouble(Double::parseDouble).toArray();
    return new Cost(fields[0], (long) fields[1], fields[2]);
  }

  private static void compile(String solver, String... flags) throws Exception {
    Path source = Path.of("benchmarks/c/factor.c").toAbsolutePath();
    List<Object> command = new ArrayList<>(List.of("cc", "-std=c99", "-O3", "-Wall", "-Wextra"));
    command.addAll(List.of("-o", solver, source));
    command.addAll(List.of(flags));
    command.add("-lm");
    Programs.run(FOLDER, Map.of(), command).ok();
  }

  private static Path write(DMatrixSparseCSC matrix, boolean symmetric) throws IOException {
    int n = matrix.numCols;
    int entries = matrix.nz_length;
    ByteBuffer bytes =
        ByteBuffer.allocate(16 + 8 * n + 12 * entries).order(ByteOrder.nativeOrder());
    bytes
        .asIntBuffer()
        .put(new int[] {n, entries, symmetric ? 1 : 0})
        .put(matrix.col_idx, 0, n + 1)
        .put(matrix.nz_rows, 0, entries)
        .put(EliminationOrder.of(matrix));
    bytes.position(16 + 8 * n + 4 * entries).asDoubleBuffer().put(matrix.nz_values, 0, entries);
    return Files.write(FOLDER.resolve("problem"), bytes.array());
  }
}
