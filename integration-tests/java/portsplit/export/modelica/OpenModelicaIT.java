package portsplit.export.modelica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.Simulation;
import portsplit.model.Chain;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Numbers;
import portsplit.model.Quantity;
import portsplit.system.Engine;
import portsplit.system.ResultFormat;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.DenseSystem;
import portsplit.testing.DenseUnit;
import portsplit.testing.Programs;
import portsplit.testing.RandomNetworks;

/**
 * The packages in the real omc, against the matrix exponential. It needs omc on the PATH, and
 * prints the figures of docs/reference/modelica.md. Where omc has no standard library, it takes a
 * stand-in.
 */
class OpenModelicaIT {
  private static final String FORCE = "T.Sources.ConstantForce force(f_constant = 1);";
  private static final String PUSHED = FORCE + "singlerate.right chain; T.Components.Fixed wall;";
  private static final String PUSH = "connect(force.flange, chain.head);";
  private static final String TO_WALL =
      "connect(chain.head, part.flange_a); connect(part.flange_b, wall.flange);";

  @TempDir static Path folder;

  private static String loadLibrary;

  @BeforeAll
  static void export() throws Exception {
    assumeTrue(Programs.onPath("omc"), "needs omc");
    boolean real = omc(folder, "getAvailableLibraries();").contains("\"Modelica\"");
    Path standIn = Path.of("integration-tests/modelica/Modelica.mo").toAbsolutePath();
    loadLibrary = real ? "" : "loadFile(" + Literals.string(standIn.toString()) + ");";
    System.out.println(
        "omc "
            + omc(folder, "getVersion();").strip()
            + (real ? "" : ", with the stand-in library"));
    for (String name : List.of("singlerate", "shaker", "quarter-car", "beam")) {
      Cli.ok("export", Cases.system(name), "--modelica", "--out", home(name));
    }
  }

  @Test
  void omcReadsOurResultAndWeReadItsOwn() throws Exception {
    Path work = Files.createTempDirectory(folder, "result");
    // A mass of 1 kg on a spring of 1 N/m to the wall: q = cos t.
    new Simulation()
        .unit("a", Chain.of(1).mass(1).stiffness(1).damping(0).wall(true))
        .initial("a.q[1]", 1)
        .engine(Engine.JAVA)
        .out(work)
        .format(ResultFormat.MAT)
        .run(2);
    List<String> lines =
        omc(
                work,
                """
                val(a.q[1], 0.5, "results.mat"); val(a.q[1], 2, "results.mat");
                readSimulationResultSize("results.mat");
                loadString("model M parameter Real k = 1; Real q(start = 1, fixed = true),
                  v(start = 0, fixed = true), back = -q; Integer late = if time > 0.7 then 1 else 0;
                  equation der(q) = v; der(v) = -k * q; end M;");
                simulate(M, stopTime = 2, numberOfIntervals = 250, tolerance = 1e-10);
                """)
            .lines()
            .toList();
    assertThat(Double.parseDouble(lines.get(0))).isCloseTo(Math.cos(0.5), within(1e-6));
    assertThat(Double.parseDouble(lines.get(1))).isCloseTo(Math.cos(2), within(1e-6));
    assertThat(lines.get(2)).isEqualTo("501");
    Path ours = work.resolve("results.mat");
    Path theirs = work.resolve("M_res.mat");
    Cli.ok("compare", ours, theirs, "--pair=a.q[1]=-back", "--tolerance=1e-6", "--out", work);
    Cli.run("compare", ours, theirs, "--pair=a.q[1]=back", "--tolerance=1e-6", "--out", work)
        .fails(1, "beyond the tolerance");
  }

  private static Path home(String name) {
    return folder.resolve("it's my " + name);
  }

  private static String omc(Path work, String script) throws Exception {
    Files.writeString(work.resolve("run.mos"), script);
    return Programs.run(work, "omc", "run.mos").ok();
  }

  /** Gives the command after loading the package and the text of a model. */
  private static String omc(Path work, Path home, String text, String command) throws Exception {
    String script = Literals.string(home.resolve("import.mos").toString());
    return omc(
        work,
        "%s runScript(%s); loadString(%s); %s; getErrorString();"
            .formatted(loadLibrary, script, Literals.string(text), command));
  }

  private static Map<String, Double> simulate(Path home, String name, String text)
      throws Exception {
    return simulate(home, name, text, "");
  }

  /** The last row of a model, which is the given text or else is in the package. */
  private static Map<String, Double> simulate(Path home, String name, String text, String flags)
      throws Exception {
    Path work = Files.createTempDirectory(folder, "omc");
    String command =
        "simulate(%s, outputFormat = \"csv\", fileNamePrefix = \"model\", simflags = \"%s\")";
    String log = omc(work, home, text, command.formatted(name, "-r=results.csv " + flags));
    // Offline, omc complains that it cannot look for other versions of the library.
    assertThat(log.replaceAll("Error: (Curl error|Failed to download package index).*", ""))
        .contains("The simulation finished successfully")
        .doesNotContain("Error", "LOG_NLS");
    System.out.print(name + ": " + log.replaceFirst("(?s).*timeSimulation = (.{1,5}).*", "$1 s, "));
    Map<String, Double> last = new HashMap<>();
    Cli.lastRow(work).forEach((variable, value) -> last.put(variable.replace("\"", ""), value));
    return last;
  }

  private static Map<String, Double> simulate(
      String system, String name, String parts, String equations, double stop) throws Exception {
    return simulate(home(system), name, model(name, parts, equations, stop));
  }

  private static String model(String name, String parts, String equations, double stop) {
    String text =
        """
        model %1$s
          import T = Modelica.Mechanics.Translational;
          import E = Modelica.Electrical.Analog;
          %2$s
        equation
          %3$s
          annotation(experiment(StopTime = %4$s, Tolerance = 1e-8));
        end %1$s;
        """;
    return text.formatted(name, parts, equations, stop);
  }

  private static void assertClose(
      Map<String, Double> exact, Map<String, Double> got, double bound) {
    double error = Cases.distance(exact, got) / Cases.norm(exact);
    System.out.println("error " + Numbers.text(error, 2));
    assertThat(error).isLessThan(bound);
  }

  /** The chain of singlerate, with other values at its first mass. */
  private static DenseUnit chain(
      double mass, double firstMass, double firstDamping, double spring) {
    double[] masses = DoubleStream.generate(() -> mass).limit(25).toArray();
    double[] dampings = DoubleStream.generate(() -> 0.1).limit(25).toArray();
    masses[0] = firstMass;
    dampings[0] = firstDamping;
    return DenseUnit.chain(
        masses, DoubleStream.generate(() -> 50).limit(25).toArray(), dampings, true, spring);
  }

  private static Map<String, Double> pushed(DenseUnit chain) {
    Map<String, Double> exact =
        new DenseSystem()
            .unit("chain", chain, 1)
            .table("chain.head", new double[] {0, 3}, new double[] {1, 1})
            .exponential(List.of(2.0))
            .get(0);
    exact.remove("chain.stretch");
    return exact;
  }

  @Test
  void withAForce() throws Exception {
    assertClose(
        pushed(chain(0.3, 0.3, 0.1, 0)), simulate("singlerate", "Pushed", PUSHED, PUSH, 2), 1e-5);
  }

  @Test
  void withASpring() throws Exception {
    String parts = PUSHED + "T.Components.Spring part(c = 30);";
    assertClose(
        pushed(chain(0.3, 0.3, 0.1, 30)),
        simulate("singlerate", "Sprung", parts, PUSH + TO_WALL, 2),
        1e-5);
  }

  @Test
  void withADamper() throws Exception {
    String parts = PUSHED + "T.Components.Damper part(d = 4);";
    assertClose(
        pushed(chain(0.3, 0.3, 4.1, 0)),
        simulate("singlerate", "Damped", parts, PUSH + TO_WALL, 2),
        1e-5);
  }

  @Test
  void withARigidMass() throws Exception {
    Map<String, Double> exact = pushed(chain(0.3, 2.3, 0.1, 0));
    exact.computeIfPresent("chain.p[1]", (name, both) -> both * 0.3 / 2.3);
    String parts = PUSHED + "T.Components.Mass part(m = 2);";
    assertClose(
        exact,
        simulate("singlerate", "Rigid", parts, PUSH + "connect(chain.head, part.flange_a);", 2),
        1e-5);
  }

  @Test
  void withAChangedMassAndStartValue() throws Exception {
    var exact =
        new DenseSystem().unit("chain", chain(0.5, 0.5, 0.1, 0), 1).initial("chain.q[3]", 0.2);
    String part =
        "singlerate.right chain(mass = 0.5, q_start = {if i == 3 then 0.2 else 0 for i in 1:25});";
    Map<String, Double> got = simulate("singlerate", "Changed", part, "", 2);
    assertClose(exact.exponential(List.of(2.0)).get(0), got, 1e-5);
    assertThat(got.get("chain.energy") + got.get("chain.dissipated"))
        .isCloseTo(50 * 0.04, within(1e-5));
  }

  @Test
  void aSteadyStartUnderALoad() throws Exception {
    String parts =
        FORCE
            + "singlerate.right chain(q(each fixed = false)); initial equation der(chain.v) ="
            + " zeros(25);";
    Map<String, Double> sag = new HashMap<>();
    IntStream.rangeClosed(1, 25).forEach(i -> sag.put("chain.q[" + i + "]", (26 - i) / 50.0));
    assertClose(sag, simulate("singlerate", "Steady", parts, PUSH, 2), 1e-5);
  }

  @Test
  void aDenseUnitThatMovesByNanometres() throws Exception {
    var random = new Random(1);
    var system =
        new DenseSystem()
            .unit("dense", DenseUnit.random(random, 40, 2, 1, 40), 1)
            .sine("dense.port1", 1e-9, 2);
    Generated.of(system.simulation, home("dense"));
    assertClose(
        system.exponential(List.of(1.0)).get(0),
        simulate(home("dense"), "system.Example", ""),
        1e-5);
  }

  @Test
  void aSteadyStartOfADenseStructure() throws Exception {
    // K = 100 (I + 1 1ᵀ) has the inverse (I - 1 1ᵀ / (n + 1)) / 100.
    int n = 45;
    DMatrixRMaj identity = CommonOps_DDRM.identity(n);
    DMatrixRMaj k = identity.copy();
    CommonOps_DDRM.add(k, 1);
    CommonOps_DDRM.scale(100, k);
    Model model =
        Matrices.secondOrder(identity, identity, k, CommonOps_DDRM.identity(n, 1))
            .takes("port1", Quantity.FORCE);
    Generated generated = Generated.of(new Simulation().unit("frame", model), home("frame"));
    assertThat(generated.model("frame")).contains("Internal.rate(");
    Map<String, Double> sag = new HashMap<>();
    IntStream.rangeClosed(1, n)
        .forEach(i -> sag.put("frame.q[" + i + "]", ((i == 1 ? 1 : 0) - 1.0 / (n + 1)) / 100));
    String parts =
        FORCE
            + "system.frame frame(q(each fixed = false));"
            + "initial equation der(frame.v) = zeros(45);";
    assertClose(
        sag,
        simulate("frame", "SteadyDense", parts, "connect(force.flange, frame.port1);", 0.1),
        1e-5);
  }

  /** As OMEdit's Re-simulate does it: the FMU must get the value that is set after compiling. */
  @Test
  void withAMassThatIsOverridden() throws Exception {
    String text = model("Again", FORCE + "singlerate.right chain;", PUSH, 2);
    assertClose(
        pushed(chain(0.5, 0.5, 0.1, 0)),
        simulate(home("singlerate"), "Again", text, "-override=chain.mass=0.5"),
        1e-5);
  }

  @Test
  void aModelWithAComponentComesBackAsAnFmu() throws Exception {
    Path work = Files.createTempDirectory(folder, "omc");
    String text =
        model("Back", FORCE + "singlerate.right chain; output Real s = chain.q[1];", PUSH, 2);
    String build = "buildModelFMU(Back, version = \"2.0\", fmuType = \"me\")";
    assertThat(omc(work, home("singlerate"), text, build)).contains("Back.fmu");
    Cli.ok("run", work.resolve("Back.fmu"), "--stop=2", "--tolerance=1e-8", "--out", work);
    assertThat(Cli.lastRow(work).get("Back.s"))
        .isCloseTo(pushed(chain(0.3, 0.3, 0.1, 0)).get("chain.q[1]"), within(1e-6));
  }

  @Test
  void theShakerFromTheLibrarysParts() throws Exception {
    // The library's EMF pushes its flange with -k i.
    String parts =
        """
        shaker.circuit circuit; shaker.table table; shaker.load load;
        E.Sources.SineVoltage sine(V = 0.5, f = 6); E.Basic.Ground ground;
        E.Basic.TranslationalEMF coil(k = -4.5); T.Sources.ConstantForce force(f_constant = -0.25);
        """;
    String equations =
        """
        connect(sine.p, circuit.source); connect(sine.n, ground.p);
        connect(coil.p, circuit.coil); connect(coil.n, ground.p); connect(coil.flange, table.head);
        connect(load.spring, table.tail); connect(force.flange, load.tail);
        """;
    assertClose(Cases.exact("shaker"), simulate("shaker", "Shaken", parts, equations, 1), 1e-5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"singlerate", "shaker", "quarter-car", "beam"})
  void theExampleOfAShippedSystem(String name) throws Exception {
    assertClose(
        Cases.exact(name), simulate(home(name), name.replace('-', '_') + ".Example", ""), 1e-4);
  }

  /** The mesh in 20 modes, with the library's spring, damper and mass at its tip. */
  @Test
  void aReducedMeshMeetsLibraryComponents() throws Exception {
    List<Object> options =
        List.of(Cases.system("bar"), "--set", "bar.modes=20", "--out", home("bar"));
    Cli.ok(Stream.concat(Stream.of("export", "--modelica"), options.stream()).toArray());
    List<Object> run = List.of("--set", "inputs.bar.hit=100", "--stop", 0.02, "--record", "*");
    Cli.ok(Stream.of(List.<Object>of("run"), options, run).flatMap(List::stream).toArray());
    Map<String, Double> ours = Cli.lastRow(home("bar"));
    Map<String, Double> got =
        simulate(
            "bar",
            "Tuned",
            """
            bar.bar part;
            T.Sources.ConstantForce force(f_constant = 100);
            T.Components.Spring spring(c = 9500);
            T.Components.Damper damper(d = 4);
            T.Components.Mass weight(m = 0.024, s(start = 0, fixed = true), v(start = 0, fixed = true));
            """,
            """
            connect(force.flange, part.hit);
            connect(part.tip, spring.flange_a); connect(spring.flange_b, weight.flange_a);
            connect(part.tip, damper.flange_a); connect(damper.flange_b, weight.flange_a);
            """,
            0.02);
    Map<String, Double> expected = new HashMap<>();
    Map.of("part.tip.s", "bar.q[351]", "part.bow", "bar.bow", "weight.s", "weight.q[1]")
        .forEach((theirs, own) -> expected.put(theirs, ours.getOrDefault(own, Double.NaN)));
    assertClose(expected, got, 1e-4);
  }

  /** Three ports on two states are what omc's resolveLoops gets wrong, if it is let. */
  @ParameterizedTest
  @EnumSource(Quantity.class)
  void aRandomNetworkWithEachKindOfPort(Quantity takes) throws Exception {
    var random = new Random(takes.ordinal());
    DenseUnit plain = DenseUnit.random(random, 2, 3, 1, 2);
    Quantity partner = Quantity.values()[takes.ordinal() ^ 1];
    Model model = plain.model().matrices().takes("port1", takes).takes("port2", partner);
    var unit =
        new DenseUnit(
            plain.j(), plain.r(), plain.q(), plain.b(), plain.states(), plain.ports(), model);
    DenseSystem system =
        RandomNetworks.of(random, true, 2)
            .unit("k", unit, 1)
            .unit("l", unit, 1)
            .couple("k.port1", "l.port2", 1)
            .couple("k.port2", "l.port1", 1)
            .damper("k.port3", "a.head", 0.5)
            .sine("l.port3", 1, 2)
            .table("s.tail", new double[] {0, 0.4, 0.4, 2}, new double[] {0, 1, -1, 0})
            .randomStart(random);
    Path home = folder.resolve(takes.name());
    Generated.of(system.simulation, home);
    assertClose(
        system.exponential(List.of(1.0)).get(0), simulate(home, "system.Example", ""), 1e-5);
  }
}
