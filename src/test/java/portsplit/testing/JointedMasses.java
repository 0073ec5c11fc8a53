package portsplit.testing;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import portsplit.Result;
import portsplit.Simulation;
import portsplit.model.Chain;
import portsplit.model.Joint;
import portsplit.system.Engine;

/**
 * Three random masses on springs, in a row of joints that ends on the ground. Each joint has a
 * random choice of the laws. Its own equations are integrated by Runge-Kutta steps, which are
 * halved down to each kink.
 */
public final class JointedMasses {
  /** What that integration may be off by. */
  public static final double OWN_ERROR = 2e-9;

  private static final int COUNT = 3;
  private static final double STEP = 5e-5;
  private static final double GAP = 0.02;
  private static final double[] POINTS = {-1, 0, 0.05, 1};

  private final double[] mass = new double[COUNT];
  private final double[] ground = new double[COUNT];
  private final double[] start = new double[2 * COUNT];
  private final Law[] laws = new Law[COUNT];
  private final double[] anchors = new double[COUNT];
  private final boolean bolted;

  /**
   * A size of 0 leaves that law out. The tables have twice the slope up to 0.05, and half beyond.
   */
  private record Law(
      double k,
      double cubic,
      double spring,
      double stop,
      double stopDamping,
      double d,
      double exponent,
      double damper,
      double friction,
      double grip) {}

  /**
   * Draws one.
   *
   * @param hardness a factor on all stiffnesses of the joints
   * @param bolted whether a fourth mass is joined rigidly to the first; it is not integrated
   */
  public JointedMasses(Random random, boolean lossy, double hardness, boolean bolted) {
    this.bolted = bolted;
    double loss = lossy ? 1 : 0;
    for (int i = 0; i < COUNT; i++) {
      mass[i] = 0.5 + random.nextDouble();
      ground[i] = 100 * random.nextDouble();
      start[i] = 0.02 * random.nextGaussian();
      start[COUNT + i] = random.nextGaussian();
      laws[i] =
          new Law(
              some(random, 50 * hardness),
              some(random, 1e4 * hardness),
              some(random, 50 * hardness),
              some(random, 1e4 * hardness),
              some(random, 2 * loss),
              some(random, loss),
              new double[] {0.5, 1, 2}[random.nextInt(3)],
              some(random, loss),
              some(random, 2 * loss),
              2e3 * hardness);
    }
  }

  private static double some(Random random, double size) {
    return random.nextBoolean() ? size * (0.2 + random.nextDouble()) : 0;
  }

  private static double table(double at) {
    return at < 0 ? at : at < 0.05 ? 2 * at : 0.1 + (at - 0.05) / 2;
  }

  private static double[] forces(double size) {
    return Arrays.stream(POINTS).map(at -> size * table(at)).toArray();
  }

  public Simulation simulation() {
    var system = new Simulation().engine(Engine.JAVA);
    for (int i = 0; i < COUNT; i++) {
      Law law = laws[i];
      String end = "m" + i + ".head";
      system
          .unit("m" + i, Chain.of(1).mass(mass[i]).stiffness(ground[i]))
          .initial("m" + i + ".q[1]", start[i])
          .initial("m" + i + ".p[1]", mass[i] * start[COUNT + i])
          .joint(
              (i + 1 < COUNT ? Joint.of(end, "m" + (i + 1) + ".head") : Joint.of(end))
                  .stiffness(law.k)
                  .cubic(law.cubic)
                  .spring(POINTS, forces(law.spring))
                  .stop(-GAP, 2 * GAP, law.stop, law.stopDamping)
                  .damping(law.d, law.exponent)
                  .damper(POINTS, forces(law.damper))
                  .friction(law.friction, law.grip));
    }
    return bolted
        ? system.unit("more", Chain.of(2)).joint(Joint.of("more.tail", "m0.head"))
        : system;
  }

  /** The largest error in a position or velocity, against the range of that variable. */
  public double errorOf(Result result) {
    double[] times = result.times();
    double[][] right = new double[times.length][];
    right[0] = start;
    Arrays.setAll(anchors, i -> across(start, i));
    for (int row = 1; row < times.length; row++) {
      long steps = Math.round((times[row] - times[row - 1]) / STEP);
      right[row] = right[row - 1];
      for (long step = 0; step < steps; step++) {
        right[row] = advance(right[row], (times[row] - times[row - 1]) / steps, 0);
      }
    }
    double worst = 0;
    for (int i = 0; i < 2 * COUNT; i++) {
      int state = i;
      var range = Arrays.stream(right).mapToDouble(x -> x[state]).summaryStatistics();
      double[] found = result.column("m" + i % COUNT + (i < COUNT ? ".q[1]" : ".head.y"));
      for (int row = 0; row < times.length; row++) {
        double miss = Math.abs(found[row] - right[row][i]);
        worst = Math.max(worst, miss / (range.getMax() - range.getMin()));
      }
    }
    return worst;
  }

  /** For a joint's index its stretch, and for {@code COUNT} more its speed. */
  private static double across(double[] x, int i) {
    return x[i] - ((i + 1) % COUNT == 0 ? 0 : x[i + 1]);
  }

  private double grip(double[] x, int i) {
    double force = laws[i].grip * (across(x, i) - anchors[i]);
    return Math.max(-laws[i].friction, Math.min(laws[i].friction, force));
  }

  /** Which side of each kink the state is on. */
  private long sides(double[] x) {
    long bits = 0;
    for (int i = 0; i < COUNT; i++) {
      double s = across(x, i);
      double w = across(x, COUNT + i);
      double c = laws[i].stopDamping;
      double slipping = Math.abs(grip(x, i)) - (1 - 1e-9) * laws[i].friction;
      for (double g :
          new double[] {
            s, s - 0.05, s + GAP, s - 2 * GAP, w, w - 0.05, 1 - c * Math.abs(w), slipping
          }) {
        bits = 2 * bits + (g > 0 ? 1 : 0);
      }
    }
    return bits;
  }

  /** Whether a damper is close to where its square root has no slope. */
  private boolean nearRoot(double[] x) {
    return IntStream.range(0, COUNT)
        .anyMatch(
            i -> laws[i].d > 0 && laws[i].exponent < 1 && Math.abs(across(x, COUNT + i)) < 0.01);
  }

  private double[] advance(double[] x, double h, int depth) {
    double[] k1 = rates(x);
    double[] k2 = rates(moved(x, k1, h / 2));
    double[] k3 = rates(moved(x, k2, h / 2));
    double[] k4 = rates(moved(x, k3, h));
    double[] next = moved(moved(moved(moved(x, k1, h / 6), k2, h / 3), k3, h / 3), k4, h / 6);
    if ((depth < 14 && sides(next) != sides(x)) || (depth < 5 && nearRoot(x))) {
      return advance(advance(x, h / 2, depth + 1), h / 2, depth + 1);
    }
    Arrays.setAll(anchors, i -> across(next, i) - grip(next, i) / laws[i].grip);
    return next;
  }

  private static double[] moved(double[] x, double[] rates, double h) {
    double[] sum = new double[x.length];
    Arrays.setAll(sum, i -> x[i] + h * rates[i]);
    return sum;
  }

  private double[] rates(double[] x) {
    double[] rates = new double[x.length];
    double before = 0;
    for (int i = 0; i < COUNT; i++) {
      Law law = laws[i];
      double s = across(x, i);
      double w = across(x, COUNT + i);
      double force =
          law.k * s
              + law.cubic * s * s * s
              + law.spring * table(s)
              + law.stop * Math.max(0, s - 2 * GAP) * Math.max(0, 1 + law.stopDamping * w)
              + law.stop * Math.min(0, s + GAP) * Math.max(0, 1 - law.stopDamping * w)
              + law.d * Math.signum(w) * Math.pow(Math.abs(w), law.exponent)
              + law.damper * table(w)
              + grip(x, i);
      rates[i] = x[COUNT + i];
      rates[COUNT + i] = (before - force - ground[i] * x[i]) / mass[i];
      before = force;
    }
    return rates;
  }
}
