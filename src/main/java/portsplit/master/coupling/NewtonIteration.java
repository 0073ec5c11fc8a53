package portsplit.master.coupling;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import portsplit.master.joint.JointSolver;
import portsplit.master.unit.Refusal;
import portsplit.master.unit.UnitDescription;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/**
 * Newton's method for {@code ȳ = g(C ȳ + u_ext)}, where some units give g only by trials. Their Z
 * comes from finite differences, and is kept for as long as it converges well.
 */
final class NewtonIteration {
  private static final double TOLERANCE = 1e-11;

  /** A signal that is always 0 gets this share of the largest one from round-off. */
  private static final double CROSSTALK = 1e-20;

  private static final int MOST_TRIALS = 40;

  // An iteration that stalls is accepted within these, or within the noise of a repeated trial.
  private static final double STALL_RELATIVE = 1e-5;
  private static final double STALL_ABSOLUTE = 1e-9;
  private static final double NOISE_MARGIN = 10;

  /** See {@link #ranAway}. */
  private static final double RUNAWAY = 100;

  private final Wiring wiring;
  private final Predicate<WiredUnit> iterated;
  private final Function<WiredUnit, double[]> response;
  private final Function<WiredUnit, double[]> trial;
  private final String advice;

  /** If there is one, each step also solves the joints, against the linearised units. */
  private final @Nullable JointSolver joints;

  private final Map<WiredUnit, double[]> inputPeaks = new HashMap<>();
  private final double[] guess;
  private final double[] result;
  private final double[] change;
  private final double[] scale;
  private final double[] noise;

  // After the first trial of a solve.
  private final double[] firstScale;
  private final double[] firstMismatch;

  /** For each moment of an output, where its mean stands. That sets the scale for all. */
  private final int[] leading;

  private final int refreshCost;
  private @Nullable PortSystem system;
  private int wastedTrials;
  private int worst;
  private double time;

  /**
   * Whether it solves for a step, in which the outputs that only joined feeds read do not count.
   */
  private boolean stepping;

  private final int[] joinedOnly;

  NewtonIteration(
      Wiring wiring,
      Predicate<WiredUnit> iterated,
      Function<WiredUnit, double[]> response,
      Function<WiredUnit, double[]> trial,
      @Nullable JointSolver joints,
      String advice) {
    this.joints = joints;
    this.advice = advice;
    joinedOnly = wiring.joinedOnly();
    this.wiring = wiring;
    this.iterated = iterated;
    this.response = response;
    this.trial = trial;
    guess = new double[wiring.size];
    result = new double[wiring.size];
    change = new double[wiring.size];
    scale = new double[wiring.size];
    noise = new double[wiring.size];
    firstScale = new double[wiring.size];
    firstMismatch = new double[wiring.size];
    leading =
        Arrays.stream(wiring.units)
            .flatMapToInt(
                w -> Arrays.stream(w.sent).map(slot -> w.column(w.outputSlot(w.outputOf(slot), 0))))
            .toArray();
    refreshCost =
        1 + Arrays.stream(wiring.units).filter(iterated).mapToInt(m -> m.u.length).max().orElse(0);
  }

  /**
   * Leaves the solution in each unit's {@code u}.
   *
   * @param a {@code a} of the affine units, and a guess for the others
   * @param span the length of the stage; 0 for an instant
   * @param resized whether Z has changed
   * @throws Refusal if it does not converge
   */
  void solve(double[] a, double stageTime, double span, boolean resized) {
    time = stageTime;
    stepping = span > 0;
    System.arraycopy(a, 0, guess, 0, a.length);
    wiring.feed(guess, time, span);
    boolean fresh = system == null || resized || wastedTrials > 8 * refreshCost;
    PortSystem kept = system == null || fresh ? refresh() : system;
    double previous = Double.POSITIVE_INFINITY;
    double damping = 1;
    for (int trials = 1; trials <= MOST_TRIALS; trials++) {
      evaluate(kept, a, result);
      // An iterate that has strayed must not loosen the tolerance for those after it.
      for (int k = 0; k < guess.length; k++) {
        double before = trials == 1 ? scale[k] : firstScale[k];
        double mean = leading[k] == k ? 0 : scale[leading[k]];
        scale[k] = Math.max(Math.max(before, mean), Math.abs(result[k]));
        firstScale[k] = trials == 1 ? scale[k] : firstScale[k];
        firstMismatch[k] = trials == 1 ? Math.abs(result[k] - guess[k]) : firstMismatch[k];
      }
      double error = error();
      boolean slow = !(error < previous / 4);
      // Only a full Newton step makes the rows of the affine units exact.
      boolean converged = error <= 1 || (slow && fresh && damping == 1 && stalledInNoise(kept, a));
      if (converged && (joints == null ? trials > 1 || error == 0 : trials > 1 && damping == 1)) {
        if (ranAway()) {
          throw refusal(
              "the loop through %s has a gain of 1 at t = %s s, and no solution"
                  .formatted(worstOutput(), Numbers.text(time)));
        }
        wastedTrials += Math.max(0, trials - 2);
        return;
      }
      damping = fresh && error > previous ? Math.max(damping / 2, 1.0 / 64) : 1;
      fresh = trials == 1 ? fresh : slow;
      if (slow && trials > 1) {
        kept = refresh();
      }
      for (int k = 0; k < guess.length; k++) {
        change[k] = result[k] - guess[k];
      }
      kept.solve(change);
      if (trials == MOST_TRIALS || !Double.isFinite(error)) {
        break;
      }
      if (joints != null) {
        addJoints(joints, kept, span);
      }
      for (int k = 0; k < guess.length; k++) {
        guess[k] += damping * change[k];
      }
      wiring.feed(guess, time, span);
      previous = error;
    }
    throw refusal(
        "the iteration for %s does not converge at t = %s s: the wiring sends %s and gets back %s"
            .formatted(
                worstOutput(),
                Numbers.text(time),
                Numbers.text(guess[worst], 6),
                Numbers.text(result[worst], 6)));
  }

  /** Adds to the change what makes the joints agree with it. */
  private void addJoints(JointSolver solver, PortSystem kept, double span) {
    for (int k = 0; k < guess.length; k++) {
      change[k] += guess[k];
    }
    try {
      solver.solve(kept, change, time, span);
    } catch (Refusal refusal) {
      system = null;
      throw refusal;
    }
    for (int k = 0; k < guess.length; k++) {
      change[k] -= guess[k];
    }
  }

  /** Forgets what the failed trials have taught. */
  private Refusal refusal(String message) {
    System.arraycopy(firstScale, 0, scale, 0, scale.length);
    Arrays.fill(noise, 0);
    system = null;
    return new Refusal(new RunException(message).advising(advice));
  }

  /** The output that was furthest from agreeing. */
  String worstOutput() {
    return PortSystem.outputName(wiring, worst);
  }

  /** Copies the wired outputs that it has found. */
  void solution(double[] outputs) {
    System.arraycopy(guess, 0, outputs, 0, guess.length);
  }

  /**
   * In a loop such as {@code y = y + 1}, round-off in Z sends the outputs so far that the mismatch
   * looks small beside them, though it has not shrunk.
   */
  private boolean ranAway() {
    double first = 0;
    double last = 0;
    for (int k = 0; k < guess.length; k++) {
      if (Math.abs(result[k]) > RUNAWAY * firstScale[k]) {
        first = Math.max(first, firstMismatch[k]);
        last = Math.max(last, Math.abs(result[k] - guess[k]));
      }
    }
    return first > STALL_ABSOLUTE && last > first / RUNAWAY;
  }

  private void evaluate(PortSystem kept, double[] a, double[] outputs) {
    System.arraycopy(a, 0, outputs, 0, a.length);
    for (int m = 0; m < wiring.units.length; m++) {
      WiredUnit wired = wiring.units[m];
      if (iterated.test(wired)) {
        wired.send(trial.apply(wired), outputs);
      } else {
        for (int i = 0; i < wired.u.length; i++) {
          kept.addResponse(m, i, wired.u[i], outputs);
        }
      }
    }
    if (joints != null) {
      joints.copyForces(guess, outputs);
    }
    for (int i = 0; stepping && i < joinedOnly.length; i++) {
      outputs[joinedOnly[i]] = guess[joinedOnly[i]];
    }
  }

  /** The largest mismatch, in units of what is tolerated. */
  private double error() {
    double largest = 0;
    double tiny = 1e-100;
    for (double size : scale) {
      tiny = Math.max(tiny, CROSSTALK * size);
    }
    for (int k = 0; k < guess.length; k++) {
      double error = Math.abs(result[k] - guess[k]) / (TOLERANCE * scale[k] + noise[k] + tiny);
      if (!(error <= largest) && !Double.isNaN(largest)) {
        largest = error;
        worst = k;
      }
    }
    return largest;
  }

  /** Whether the mismatch is the FMUs' own noise. If so, that much is tolerated from now on. */
  private boolean stalledInNoise(PortSystem kept, double[] a) {
    evaluate(kept, a, change);
    for (int k = 0; k < guess.length; k++) {
      if (!(Math.abs(result[k] - guess[k]) <= floor(k) + noise[k])) {
        return false;
      }
    }
    for (int k = 0; k < guess.length; k++) {
      double seen = Math.max(Math.abs(result[k] - guess[k]), Math.abs(change[k] - result[k]));
      noise[k] = Math.max(noise[k], Math.min(2 * seen, floor(k)));
    }
    return true;
  }

  /** The most that may count as noise, with a repeated trial in {@link #change}. */
  private double floor(int k) {
    double replay = Math.abs(change[k] - result[k]);
    return STALL_RELATIVE * scale[k] + STALL_ABSOLUTE + NOISE_MARGIN * replay;
  }

  private PortSystem refresh() {
    wastedTrials = 0;
    Map<WiredUnit, double[]> known = new HashMap<>();
    for (WiredUnit wired : wiring.units) {
      if (wired.sends(!stepping)) {
        known.put(wired, iterated.test(wired) ? differences(wired) : response.apply(wired));
      }
    }
    try {
      system =
          new PortSystem(
              wiring,
              wired -> known.getOrDefault(wired, new double[0]),
              !stepping,
              " at t = " + Numbers.text(time) + " s",
              advice);
    } catch (RunException singular) {
      system = null;
      throw new Refusal(singular);
    }
    return system;
  }

  /** The outputs of all that move with this unit, one unit after another. */
  private double[] trials(WiredUnit wired) {
    return Arrays.stream(wired.together)
        .flatMapToDouble(peer -> Arrays.stream(Arrays.copyOf(trial.apply(peer), peer.mean.length)))
        .toArray();
  }

  /** Z by forward differences. They are wide, to stand out from the noise of an FMU's solver. */
  private double[] differences(WiredUnit wired) {
    double[] u = wired.u;
    double[] peak = inputPeaks.computeIfAbsent(wired, m -> new double[u.length]);
    int rows = Arrays.stream(wired.together).mapToInt(peer -> peer.mean.length).sum();
    double[] z = new double[rows * u.length];
    int[] inputs =
        Arrays.stream(wired.terms)
            .filter(term -> !(stepping && term.joined))
            .mapToInt(term -> term.input)
            .distinct()
            .filter(input -> !wired.input(input).discrete())
            .filter(input -> wired.input(input).min() < wired.input(input).max())
            .toArray();
    double[] base = inputs.length == 0 ? z : trials(wired);
    for (int input : inputs) {
      double held = u[input];
      int whole = wired.inputOf(input);
      peak[whole] = Math.max(peak[whole], Math.abs(held));
      double delta = 1e-3 * peak[whole] + 1e-6;
      // Inwards, since the unit does not follow an input beyond its range.
      UnitDescription.Input range = wired.input(input);
      delta = Math.min(delta, (range.max() - range.min()) / 4);
      delta = held <= range.max() && held + delta > range.max() ? -delta : delta;
      u[input] = held + delta;
      double[] moved;
      try {
        moved = trials(wired);
      } finally {
        u[input] = held;
      }
      int first = 0;
      for (WiredUnit peer : wired.together) {
        for (int output : peer.sent) {
          double difference = moved[first + output] - base[first + output];
          if (!Double.isFinite(difference)) {
            throw refusal(
                "%s is not a finite number in a trial at t = %s s"
                    .formatted(peer.outputName(output), Numbers.text(time)));
          }
          if (!peer.output(output).discrete()) {
            z[(first + output) * u.length + input] = difference / delta;
          }
        }
        first += peer.mean.length;
      }
    }
    return z;
  }
}
