package portsplit.units;

import java.util.List;
import java.util.stream.Stream;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.ModelInstance;
import portsplit.fmi.instance.VariableAccess;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/**
 * Finds out whether an FMU's saved state leaves something out. Now and then, a stage's first trial
 * is repeated after its others, and all outputs must come out the same.
 */
final class ReplayCheck {
  /** Besides the stages 1, 2, 4 and so on, one in this many is checked. */
  private static final int PERIOD = 32;

  // A solver's noise is below these shares of an output's largest change in a stage, and its size.
  private static final double OF_CHANGE = 0.01;
  private static final double OF_SIZE = 1e-4;
  private static final double ROUND_OFF = 1e-12;

  /** Noise does not run ahead of the output this many times in a row; a lost state does. */
  private static final int RUN = 12;

  private final String unit;
  private final List<ScalarVariable> outputs;
  private final VariableAccess reading;
  private final double[] inputs;
  private final double[] first;
  private final double[] now;
  private final double[] change;
  private final double[] tolerance;
  private final int[] ahead;
  private long stages;
  private boolean suspected;
  private boolean checking;
  private boolean kept;

  ReplayCheck(
      ModelInstance instance,
      String unit,
      ModelDescription model,
      List<ScalarVariable> watched,
      int inputCount) {
    this.unit = unit;
    outputs =
        Stream.concat(watched.stream(), model.scalars().stream().filter(ScalarVariable::output))
            .filter(output -> output.type() != ScalarVariable.Type.STRING)
            .distinct()
            .toList();
    reading = new VariableAccess(instance, List.of(), outputs);
    inputs = new double[inputCount];
    first = new double[outputs.size()];
    now = new double[outputs.size()];
    change = new double[outputs.size()];
    ahead = new int[outputs.size()];
    tolerance = new double[outputs.size()];
  }

  /** Drops the kept trial, whose step was not taken. */
  void abandon() {
    kept = false;
  }

  /** Has the next stage checked. */
  void suspect() {
    suspected = true;
  }

  void beginStage() {
    stages++;
    checking = suspected || Long.bitCount(stages) == 1 || stages % PERIOD == 0;
    suspected = false;
    if (checking) {
      reading.exchange(ForeignUnit.NOTHING, now, 0);
    }
  }

  /** Call this after the stage's first trial. */
  void keep(double[] u) {
    kept = checking;
    if (checking) {
      System.arraycopy(u, 0, inputs, 0, inputs.length);
      reading.exchange(ForeignUnit.NOTHING, first, 0);
      for (int i = 0; i < first.length; i++) {
        change[i] = first[i] - now[i];
        double noise = OF_CHANGE * Math.abs(change[i]) + OF_SIZE * Math.abs(first[i]) + ROUND_OFF;
        tolerance[i] = noise > tolerance[i] ? noise : tolerance[i];
      }
    }
  }

  /** Whether the trial with the {@link #inputs} is to be repeated before the stage ends. */
  boolean due() {
    return kept;
  }

  double[] inputs() {
    return inputs;
  }

  /** Call this after that trial. */
  void compare(double time) {
    kept = false;
    reading.exchange(ForeignUnit.NOTHING, now, 0);
    for (int i = 0; i < first.length; i++) {
      double drift = now[i] - first[i];
      boolean runsAhead =
          drift * change[i] > 0
              && Math.abs(drift) > OF_CHANGE * Math.abs(change[i]) + ROUND_OFF * Math.abs(first[i]);
      ahead[i] = runsAhead ? ahead[i] + 1 : 0;
      suspected |= runsAhead;
      if (Math.abs(drift) > tolerance[i] || ahead[i] == RUN) {
        throw new RunException(
            "unit %s: repeating the step at t = %s s turned %s from %s into %s, so its saved state is incomplete"
                .formatted(
                    unit,
                    Numbers.text(time),
                    outputs.get(i).name(),
                    Numbers.text(first[i], 7),
                    Numbers.text(now[i], 7)));
      }
    }
  }
}
