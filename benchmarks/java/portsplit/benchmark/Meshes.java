package portsplit.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import portsplit.algebra.Supernodes;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.model.Numbers;
import portsplit.model.Structure;
import portsplit.model.UnitSpec;
import portsplit.testing.Cli;
import portsplit.testing.Programs;

/** A hammer on a steel T-section with a tuned damper. It needs ccx, and python3 with SciPy. */
final class Meshes {
  /** The corners and then the edges of a C3D20 element, in half cells. */
  private static final String[] BRICK =
      "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021".split(" ");

  private static final String SYSTEM =
      """
      [run]
      stop = 0.1
      [units.part]
      matrices = { M = "part.mas", K = "part.sti" }
      ports = { hit = "%s", tip = "%s" }
      rayleigh = { mass = 5, stiffness = 1e-6 }
      [units.weight]
      model = "msd-chain"
      masses = 1
      mass = 0.04
      stiffness = 0
      couplingStiffness = 26000
      [[couplings]]
      ports = ["weight.spring", "part.tip"]
      [[dampers]]
      ports = ["part.tip", "weight.head"]
      damping = 8.5
      [inputs]
      "part.hit" = { table = "hammer.csv" }
      """;

  private final Path folder;
  private final int length;
  private final int side;

  /** With so many elements along it, and across. */
  private Meshes(int length, int side) throws Exception {
    this.length = length;
    this.side = side;
    folder = Files.createTempDirectory(Work.FOLDER, "mesh");
    Files.writeString(folder.resolve("part.inp"), deck(",SOLVER=MATRIXSTORAGE"));
    Files.writeString(folder.resolve("modes.inp"), deck(""));
    Files.writeString(folder.resolve("system.toml"), SYSTEM.formatted(hit(), tip()));
    Files.writeString(
        folder.resolve("hammer.csv"),
        IntStream.range(0, 20)
            .mapToObj(i -> i * 5e-5 + "," + 1000 * Math.sin(Math.PI * i / 20) + "\n")
            .collect(Collectors.joining("", "time,F\n", "0.001,0\n1,0\n")));
    Programs.run(folder, "ccx", "part").ok();
  }

  static void measure(Ratios ratios) throws Exception {
    var part = new Meshes(64, 6);
    List<String> rows = Files.readAllLines(part.folder.resolve("part.dof"));
    Path script = Path.of("benchmarks/python/reduce_and_step.py").toAbsolutePath();
    double[] speed = new double[1];
    Callable<?> python =
        () -> {
          int hit = rows.indexOf(part.hit()) + 1;
          int tip = rows.indexOf(part.tip()) + 1;
          String said = Programs.run(part.folder, "python3", script, hit, tip).ok();
          return speed[0] = Double.parseDouble(said.strip());
        };
    Path launcher = Path.of("portsplit").toAbsolutePath();
    Map<String, String> threads =
        Map.of("OMP_NUM_THREADS", String.valueOf(Runtime.getRuntime().availableProcessors()));
    double[] s =
        Processes.seconds(
            List.of(
                () -> Programs.run(part.folder, launcher, "run", ".", "--out", "out").ok(),
                python,
                () -> Programs.run(part.folder, threads, List.of("ccx", "modes")).ok()));
    double ours = Cli.lastRow(part.folder.resolve("out")).getOrDefault("part.tip.y", Double.NaN);
    if (!(Math.abs(ours / speed[0] - 1) < 1e-4)) {
      throw new IllegalStateException("the tip's speed is " + ours + ", but SciPy has " + speed[0]);
    }
    String work = "a mesh of " + rows.size() + " rows to 1e-6, the whole command";
    ratios.faster(work, "SciPy, with 120 vectors", s[0], s[1], 2);
    ratios.faster(work, "CalculiX, finding 20 modes", s[0], s[2], 1);
    part.noteGrowth(ratios);
    new Meshes(184, 12).noteGrowth(ratios);
  }

  /** Ten modes of the part alone, and the response with its damper up to beyond the tenth. */
  static void measureAnalyses(Ratios ratios) throws Exception {
    Path folder = new Meshes(64, 6).folder;
    String system = Files.readString(folder.resolve("system.toml"));
    Files.writeString(
        folder.resolve("alone.toml"), system.substring(0, system.indexOf("rayleigh")));
    Files.writeString(
        folder.resolve("ten.inp"),
        Files.readString(folder.resolve("modes.inp")).replace("*FREQUENCY\n20", "*FREQUENCY\n10"));
    String launcher = Path.of("portsplit").toAbsolutePath().toString();
    Function<String, Callable<?>> portsplit =
        words ->
            () ->
                Programs.run(
                        folder,
                        Map.of(),
                        Stream.concat(Stream.of(launcher), Stream.of(words.split(" "))).toList())
                    .ok();
    Map<String, String> threads =
        Map.of("OMP_NUM_THREADS", String.valueOf(Runtime.getRuntime().availableProcessors()));
    double[] s =
        Processes.seconds(
            List.of(
                portsplit.apply("modes alone.toml --out out"),
                () -> Programs.run(folder, threads, List.of("ccx", "ten")).ok(),
                portsplit.apply(
                    "response . --input part.hit --output part.tip.y --frequencies 10:5000:500"
                        + " --out out")));
    double ours =
        Double.parseDouble(
            Files.readAllLines(folder.resolve("out/modes.csv")).get(10).split(",", -1)[1]);
    String tenth =
        Files.readAllLines(folder.resolve("ten.dat")).stream()
            .filter(line -> line.strip().startsWith("10 "))
            .findFirst()
            .orElseThrow();
    if (!(Math.abs(ours / Double.parseDouble(tenth.strip().split(" +", -1)[3]) - 1) < 1e-5)) {
      throw new IllegalStateException(
          "the tenth mode is at " + ours + " Hz, but CalculiX has " + tenth);
    }
    ratios.faster("10 modes of the mesh, the whole command", "CalculiX", s[0], s[1], 1);
    ratios.atMost("its response at 500 frequencies", "our 10 modes", s[2], s[0], 2);
  }

  /** One run in a heap of 3.5 GB, beside what its factorisation needs. */
  private void noteGrowth(Ratios ratios) throws Exception {
    long began = System.nanoTime();
    String peak =
        Programs.run(
                folder,
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:+UseSerialGC",
                "-Xmx3500m",
                "-cp",
                System.getProperty("java.class.path"),
                Child.class.getName(),
                "run",
                ".",
                "--out",
                "out")
            .ok();
    double seconds = (System.nanoTime() - began) * 1e-9;
    try (SystemFile file = SystemFile.read(folder, Overrides.NONE)) {
      var unit = (UnitSpec.OfModel) file.network().units().get(0);
      Structure structure = Structure.of(unit.model()).orElseThrow();
      var shape = new Supernodes(structure.body.stiffness);
      ratios.note(
          "a mesh of %s rows, whose factor has %s entries and takes %s multiplications"
              .formatted(
                  structure.size(),
                  Numbers.text((double) shape.entries(), 2),
                  Numbers.text(shape.work(), 2)),
          Ratios.time(seconds) + ", " + Long.parseLong(peak.strip()) / 1024 + " MB");
    }
  }

  private int node(int i, int j, int k) {
    return 1 + k + (2 * side + 1) * (j + (2 * side + 1) * i);
  }

  private String hit() {
    return node(length, 0, 0) + ".3";
  }

  private String tip() {
    return node(2 * length, side, 0) + ".3";
  }

  /** 400 × 60 × 30 mm, clamped at one end. The flange and the web are a third of it thick. */
  private String deck(String solver) {
    Map<Integer, String> nodes = new TreeMap<>();
    List<String> elements = new ArrayList<>();
    for (int cell = 0; cell < length * side * side; cell++) {
      int[] at = {cell / side / side, cell / side % side, cell % side};
      if (3 * at[2] >= side && 3 * at[1] / side != 1) {
        continue;
      }
      var element = new StringBuilder().append(elements.size() + 1);
      for (int corner = 0; corner < BRICK.length; corner++) {
        String offset = BRICK[corner];
        int[] p = IntStream.range(0, 3).map(d -> 2 * at[d] + offset.charAt(d) - '0').toArray();
        int number = node(p[0], p[1], p[2]);
        element.append(corner == 15 ? ",\n" : ",").append(number);
        nodes.put(
            number,
            "%s,%s,%s,%s"
                .formatted(
                    number,
                    Numbers.text(0.2 * p[0] / length, 9),
                    Numbers.text(0.03 * p[1] / side, 9),
                    Numbers.text(0.015 * p[2] / side, 9)));
      }
      elements.add(element.toString());
    }
    String held =
        nodes.keySet().stream()
            .filter(number -> number < node(1, 0, 0))
            .map(number -> number + ",1,3")
            .collect(Collectors.joining("\n"));
    return """
    *NODE
    %s
    *ELEMENT,TYPE=C3D20,ELSET=E
    %s
    *BOUNDARY
    %s
    *MATERIAL,NAME=STEEL
    *ELASTIC
    210e9,0.3
    *DENSITY
    7850
    *SOLID SECTION,ELSET=E,MATERIAL=STEEL
    *STEP
    *FREQUENCY%s
    20
    *END STEP
    """
        .formatted(String.join("\n", nodes.values()), String.join("\n", elements), held, solver);
  }
}
