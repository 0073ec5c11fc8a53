package portsplit.benchmark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.system.Engine;

/** Runs the groups that are named, or all, and prints the ratios. */
public final class Benchmarks {
  static final int ROUNDS = Integer.getInteger("rounds", 3);

  private interface Group {
    void measure(Ratios ratios) throws Exception;
  }

  private Benchmarks() {}

  public static void main(String[] args) throws Exception {
    Map<String, Group> groups = new LinkedHashMap<>();
    groups.put("master", Benchmarks::master);
    groups.put("host", Hosted::measure);
    groups.put("strang", Benchmarks::strang);
    groups.put("maestro", Processes::besideMaestro);
    groups.put("accuracy", Benchmarks::accuracy);
    groups.put("solvers", WorkPrecision::measure);
    groups.put("events", BesideOmSimulator::events);
    groups.put("stairs", BesideOmSimulator::stairs);
    groups.put("joints", JointRace::measure);
    groups.put("chain", CoupledChains::measure);
    groups.put("sparse", Benchmarks::sparse);
    groups.put("factoring", Factoring::measure);
    groups.put("mesh", Meshes::measure);
    groups.put("modes", Meshes::measureAnalyses);
    groups.put("row", Benchmarks::row);
    groups.put("loop", Benchmarks::loop);
    groups.put("sampled", Benchmarks::sampled);
    groups.put("scaling", Processes::scaling);
    groups.put("recording", Processes::recording);
    String[] names = groups.keySet().toArray(String[]::new);
    if (Arrays.stream(args).anyMatch(List.of("-h", "--help")::contains)) {
      System.out.println("Usage: benchmarks/run [GROUP]...\nGroups: " + String.join(" ", names));
      System.out.println(
          "With none, all run. docs/reference/benchmarks.md says what each one times.");
      return;
    }
    List<String> chosen = new ArrayList<>();
    try {
      for (String name : args.length == 0 ? names : args) {
        chosen.add(Names.choice("group", name, names));
      }
    } catch (InputException e) {
      System.err.println("benchmarks: " + e.getMessage());
      System.exit(2);
    }
    Peers.build();
    var ratios = new Ratios();
    for (String name : chosen) {
      System.err.println("measuring " + name);
      groups.get(name).measure(ratios);
    }
    System.out.print(ratios);
  }

  /**
   * The median seconds per operation, by the method's name and then its parameters in the order of
   * their names. Each round starts a JVM for each, so peers and Portsplit take turns.
   */
  private static ToDoubleFunction<String> measure(Class<?> benchmark, int warmUps)
      throws RunnerException {
    Map<String, List<Double>> samples = new HashMap<>();
    for (int round = 0; round < ROUNDS; round++) {
      var options =
          new OptionsBuilder()
              .include(benchmark.getName())
              .mode(Mode.SingleShotTime)
              .timeUnit(TimeUnit.SECONDS)
              .warmupIterations(warmUps)
              .measurementIterations(5)
              .forks(1)
              .jvmArgs("-XX:+UseSerialGC")
              .shouldFailOnError(true)
              .verbosity(VerboseMode.SILENT);
      for (RunResult result : new Runner(options.build()).run()) {
        BenchmarkParams params = result.getParams();
        String key =
            params.getBenchmark().replaceAll(".*\\.", "")
                + params.getParamsKeys().stream()
                    .sorted()
                    .map(name -> " " + params.getParam(name))
                    .collect(Collectors.joining());
        result
            .getAggregatedResult()
            .getIterationResults()
            .forEach(
                shot ->
                    samples
                        .computeIfAbsent(key, k -> new ArrayList<>())
                        .add(shot.getPrimaryResult().getScore()));
      }
    }
    return key -> samples.get(key).stream().sorted().toList().get(samples.get(key).size() / 2);
  }

  private static void master(Ratios ratios) throws RunnerException {
    ToDoubleFunction<String> s = measure(TrivialBenchmark.class, 8);
    ratios.note(
        "two trivial FMUs in the host process, a step", Ratios.time(s.applyAsDouble("inHost")));
    ratios.faster(
        "two trivial FMUs in our process, a step",
        "an fmi4j loop",
        s.applyAsDouble("portsplit"),
        s.applyAsDouble("fmi4j"),
        2);
    ratios.note(
        "two trivial FMUs, allocated per step",
        Math.round(TrivialBenchmark.bytesPerStep()) + " bytes");
  }

  private static void strang(Ratios ratios) throws RunnerException {
    ToDoubleFunction<String> s = measure(StrangBenchmark.class, 8);
    ratios.atMost(
        "singlerate through FMUs, a step",
        "the same calls from C",
        s.applyAsDouble("portsplit"),
        s.applyAsDouble("bareC"),
        1.5);
  }

  private static void accuracy(Ratios ratios) throws RunnerException {
    ToDoubleFunction<String> s = measure(AccuracyBenchmark.class, 4);
    for (String system : List.of("singlerate", "multirate")) {
      double dense = s.applyAsDouble("denseLu " + system);
      BiConsumer<String, String> row =
          (method, label) ->
              ratios.faster(
                  system + " to 1e-6, " + label,
                  "dense LU midpoint",
                  s.applyAsDouble(method + " " + system),
                  dense,
                  50);
      row.accept("java", "java");
      row.accept("loadedFmus", "fmu");
      row.accept("exportedFmus", "fmu, with exporting and loading");
    }
  }

  private static void sparse(Ratios ratios) throws RunnerException {
    ToDoubleFunction<String> s = measure(SparseBenchmark.class, 2);
    for (Engine engine : Engine.values()) {
      ratios.faster(
          "100 × 100 grid, " + engine + ", a step",
          "EJML's sparse LU",
          s.applyAsDouble("step grid " + engine.name()),
          s.applyAsDouble("step grid EJML"),
          2);
      ratios.note(
          "a shuffled chain of 10,000 masses as matrices, " + engine + ", a step",
          Ratios.time(s.applyAsDouble("step shuffled " + engine.name())));
    }
  }

  private static void row(Ratios ratios) throws RunnerException {
    ToDoubleFunction<String> s = measure(RowBenchmark.class, 2);
    for (Engine engine : Engine.values()) {
      String key = "run " + engine.name();
      ratios.note(
          "100 and 1,000 units in a row, " + engine + ": opening and 2,000 steps",
          Ratios.time(s.applyAsDouble(key + " 100"))
              + " and "
              + Ratios.time(s.applyAsDouble(key + " 1000")));
    }
  }

  private static void loop(Ratios ratios) throws RunnerException {
    ToDoubleFunction<String> s = measure(LoopBenchmark.class, 6);
    for (Engine engine : Engine.values()) {
      ratios.note(
          "a sample of a stepped run, " + engine,
          Ratios.time(s.applyAsDouble("sample " + engine.name())));
      ratios.note(
          "a variant of beam in a warm JVM, " + engine,
          Ratios.time(s.applyAsDouble("variant " + engine.name())));
    }
  }

  private static void sampled(Ratios ratios) throws RunnerException {
    ToDoubleFunction<String> s = measure(SampledBenchmark.class, 3);
    String plain = "a plain step of that length";
    ratios.atMost(
        "a chain with a controller at 10 kHz, a sample",
        plain,
        s.applyAsDouble("sampled"),
        s.applyAsDouble("plain"),
        2);
    ratios.atMost(
        "the same to a tolerance, with its check run",
        plain,
        s.applyAsDouble("controlled"),
        s.applyAsDouble("plain"),
        2);
  }
}
