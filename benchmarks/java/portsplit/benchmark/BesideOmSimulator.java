package portsplit.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import portsplit.Result;
import portsplit.Simulation;
import portsplit.master.Master;
import portsplit.model.Numbers;
import portsplit.system.PilotObserver;
import portsplit.testing.EventModels;
import portsplit.testing.Programs;
import portsplit.testing.TinyFmu;

/** Other tools' FMUs, beside OMSimulator on the same FMUs. It needs omc and OMSimulator. */
final class BesideOmSimulator {
  private record Case(String whole, String a, String b, double stop) {}

  private static final List<Case> CASES =
      List.of(
          new Case("Impact", "Ball", "Plate", 1),
          new Case("Converter", "Stage", "Filter", 0.01),
          new Case("Loop", "Controller", "Drive", 1));

  /** Two in each decade, from the loosest. */
  private static final double[] TOLERANCES =
      IntStream.rangeClosed(2, 24).mapToDouble(k -> Math.pow(10, -k / 2.0)).toArray();

  private interface Trial {
    double error(double setting) throws Exception;
  }

  private BesideOmSimulator() {}

  /** The first setting that reaches the error; NaN if none does. */
  private static double first(double[] settings, double wanted, Trial trial) throws Exception {
    for (double setting : settings) {
      if (trial.error(setting) <= wanted) {
        return setting;
      }
    }
    return Double.NaN;
  }

  private static Path system(OmSimulator peer, boolean check) throws Exception {
    return Files.writeString(
        peer.folder().resolve("system-" + check + ".toml"),
        """
        connections = [{ from = "a.f", to = "b.f" }, { from = "b.v", to = "a.v" }]
        run = { stop = %s, check = %s }
        units = { a.fmu = "%s.fmu", b.fmu = "%s.fmu" }
        """
            .formatted(peer.stop(), check, peer.a(), peer.b()));
  }

  private static Simulation ours(Path system, double tolerance) {
    return Simulation.load(system).tolerance(tolerance).record("b.v");
  }

  private static double error(Result result, Map<String, double[]> truth) {
    return OmSimulator.error(result.times(), result.column("b.v"), truth);
  }

  /** Model Exchange with events, each at the loosest tolerance that reaches 1e-4. */
  static void events(Ratios ratios) throws Exception {
    Path folder = Files.createTempDirectory(Work.FOLDER, "events");
    for (Case model : CASES) {
      EventModels.export(folder, model.a, model.b);
      EventModels.omc(
          folder,
          ("simulate(Events.%s, stopTime = %s, numberOfIntervals = 400000, tolerance = 1e-12,"
               + " outputFormat = \"csv\", fileNamePrefix = \"whole\", variableFilter = \"b.v\");")
              .formatted(model.whole, model.stop));
      Map<String, double[]> truth = OmSimulator.columns(folder.resolve("whole_res.csv"));
      var peer = new OmSimulator(folder, model.a, model.b, model.stop);
      double theirs =
          first(
              TOLERANCES,
              1e-4,
              tolerance -> Double.isNaN(peer.strongly(tolerance)) ? 1 : peer.error(truth));
      if (Double.isNaN(theirs)) {
        ratios.note(model.whole + ", OMSimulator", "reaches 1e-4 at no tolerance down to 1e-12");
        continue;
      }
      for (boolean check : new boolean[] {true, false}) {
        Path system = system(peer, check);
        double tolerance = first(TOLERANCES, 1e-4, t -> error(ours(system, t).run(), truth));
        String name =
            "%s%s, at %s against %s"
                .formatted(
                    model.whole,
                    check ? "" : " with check = false",
                    Numbers.text(tolerance, 1),
                    Numbers.text(theirs, 1));
        time(ratios, name, system, tolerance, peer, theirs);
      }
    }
  }

  private static void time(
      Ratios ratios, String name, Path system, double tolerance, OmSimulator peer, double theirs)
      throws Exception {
    Simulation warm = ours(system, tolerance);
    for (int i = 0; i < 10; i++) {
      warm.run();
    }
    Path launcher = Path.of("portsplit").toAbsolutePath();
    String asked = "--tolerance=" + tolerance;
    List<Double> inside = new ArrayList<>();
    double[] seconds =
        Processes.seconds(
            List.of(
                warm::run,
                () ->
                    Programs.run(peer.folder(), launcher, "run", system, asked, "--record=b.v")
                        .ok(),
                () -> inside.add(peer.strongly(theirs))));
    double simulating = inside.stream().sorted().toList().get(inside.size() / 2);
    ratios.faster(name + ", warm", "OMSimulator's simulation", seconds[0], simulating, 1);
    ratios.atMost(name + ", the cold command", "OMSimulator's process", seconds[1], seconds[2], 3);
  }

  /** Calls of doStep to an error of 1e-5, on two Duffing oscillators that can save their state. */
  static void stairs(Ratios ratios) throws Exception {
    Path folder = Files.createTempDirectory(Work.FOLDER, "stairs");
    whole("a")
        .input("v", 0)
        .state("s", 0.1)
        .state("q", 0)
        .state("w", 0)
        .output("f")
        .equations(
            "f = 50 * s; der_s = w - v; der_q = w; der_w = -(f + 50 * q + 4e3 * q * q * q) / 0.3")
        .innerStep(1e-5)
        .savingState()
        .pack(folder);
    whole("b")
        .input("f", 0)
        .state("x", 0)
        .state("v", 0)
        .equations("der_x = v; der_v = (f - 20 * x - 4e3 * x * x * x) / 0.5")
        .innerStep(1e-5)
        .savingState()
        .pack(folder);
    EventModels.omc(
        folder,
        """
        loadString("model W Real s(start = 0.1, fixed = true), q, w, x; record B Real v; end B; B b;
        equation der(s) = w - b.v; der(q) = w; 0.3 * der(w) = -50 * s - 50 * q - 4e3 * q^3;
        der(x) = b.v; 0.5 * der(b.v) = 50 * s - 20 * x - 4e3 * x^3; end W;");
        simulate(W, stopTime = 1, numberOfIntervals = 100000, tolerance = 1e-12,
          outputFormat = "csv", fileNamePrefix = "whole", variableFilter = "b.v");
        """);
    Map<String, double[]> truth = OmSimulator.columns(folder.resolve("whole_res.csv"));
    var peer = new OmSimulator(folder, "a", "b", 1);
    Path system = system(peer, true);
    for (double wanted : new double[] {1e-2, 1e-3, 1e-4, 1e-5}) {
      var counter = new CallCounter();
      first(
          TOLERANCES,
          wanted,
          tolerance -> {
            counter.calls = 0;
            return error(ours(system, tolerance).attend(warning -> {}, counter).run(), truth);
          });
      // Its error falls with the step, so a long one tells which is needed, and a run confirms it.
      peer.weakly(1e-5);
      double needed = 1e-5 * wanted / peer.error(truth);
      double[] steps =
          Arrays.stream(new double[] {1.2, 1, 0.8, 0.5}).map(k -> k * needed).toArray();
      double step =
          first(
              steps,
              wanted,
              h -> {
                peer.weakly(h);
                return peer.error(truth);
              });
      ratios.note(
          "calls of doStep to " + Numbers.text(wanted),
          "%s, and OMSimulator's master %s: %s times as many"
              .formatted(
                  counter.calls, Math.round(2 / step), Numbers.text(2 / step / counter.calls, 3)));
    }
  }

  /** OMSimulator tells FMUs apart by their guid, and loads none that lacks a function. */
  private static TinyFmu whole(String name) {
    var fmu = new TinyFmu(name).describe(xml -> xml.replace("guid=\"tiny", "guid=\"" + name));
    String unused =
        "GetVersion GetTypesPlatform Reset SerializedFMUstateSize SerializeFMUstate"
            + " DeSerializeFMUstate GetDirectionalDerivative SetRealInputDerivatives"
            + " GetRealOutputDerivatives CancelStep GetStatus GetIntegerStatus GetStringStatus";
    for (String function : unused.split(" ")) {
      fmu.replacing("fmi2" + function, "");
    }
    return fmu;
  }

  /** Counts the calls of all runs, trials and check runs included. */
  private static final class CallCounter implements PilotObserver {
    long calls;

    @Override
    public <T> T over(Master master, Supplier<T> work) {
      try {
        return work.get();
      } finally {
        calls +=
            Arrays.stream(master.findings().wiring().units).mapToLong(w -> w.unit.steps()).sum();
      }
    }
  }
}
