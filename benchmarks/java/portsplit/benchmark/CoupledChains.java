package portsplit.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import portsplit.master.Scheme;
import portsplit.system.Engine;
import portsplit.testing.Cli;

/**
 * Singlerate with 100,000 masses in each chain, through the whole command with a row at every step.
 * Together the two are one uniform chain between walls, which is what the scalar C loop steps.
 */
final class CoupledChains {
  private static final int MASSES = 100_000;
  private static final int STEPS = 8192;
  private static final int FEW_STEPS = 256;
  private static final double STEP = 0x1p-9;

  private record Variant(Scheme scheme, Engine engine, boolean oneCore) {
    Callable<?> run(int steps) {
      Object[] options =
          "--set left.masses=%d --set right.masses=%d --scheme %s --engine %s --stop %s"
              .formatted(MASSES, MASSES, scheme, engine, steps * STEP)
              .split(" ");
      return Processes.portsplit(oneCore ? List.of("taskset", "-c", "0") : List.of(), options);
    }

    @Override
    public String toString() {
      return "two chains of 100,000, %s, %s, %s"
          .formatted(scheme, engine, oneCore ? "one core" : "all cores");
    }
  }

  private static final List<Variant> VARIANTS =
      List.of(
          new Variant(Scheme.MIDPOINT, Engine.FMU, false),
          new Variant(Scheme.STRANG, Engine.FMU, false),
          new Variant(Scheme.MIDPOINT, Engine.FMU, true),
          new Variant(Scheme.STRANG, Engine.FMU, true));

  private CoupledChains() {}

  /** The last velocity of the right chain's head, from these positions. */
  private static double scalarLoop(double[] q, int steps) {
    return Peers.function("chain_loop")
        .invokeDouble(new Object[] {2 * MASSES, 0.3, 50.0, 0.1, q, STEP, steps, MASSES + 1});
  }

  private static void compare() throws Exception {
    double[] pulse = new double[2 * MASSES + 2];
    pulse[MASSES - 2] = 0.1; // the left chain is counted from the middle outwards
    VARIANTS.get(0).run(FEW_STEPS).call();
    Work.agree(scalarLoop(pulse, FEW_STEPS), Cli.lastRow(Processes.OUT).get("right.head.y"));
  }

  static void measure(Ratios ratios) throws Exception {
    compare();
    // A pulse would slow the loop down with subnormal numbers. Our time is the same from any start.
    double[] moved = new Random(1).doubles(2 * MASSES + 2, 0, 0.1).toArray();
    List<Callable<?>> runs = new ArrayList<>(List.of(() -> scalarLoop(moved, STEPS)));
    VARIANTS.forEach(variant -> runs.addAll(List.of(variant.run(FEW_STEPS), variant.run(STEPS))));
    double[] seconds = Processes.seconds(runs);
    double loop = seconds[0];
    for (int i = 0; i < VARIANTS.size(); i++) {
      double whole = seconds[2 * i + 2];
      double step = (whole - seconds[2 * i + 1]) / (STEPS - FEW_STEPS);
      Variant variant = VARIANTS.get(i);
      ratios.faster(variant + ", a step with its row", "a scalar C loop", step, loop / STEPS, 2);
      ratios.faster(variant + ", a cold run of 8,192 steps", "a scalar C loop", whole, loop, 1);
    }
  }
}
