package portsplit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import portsplit.model.RunException;
import portsplit.model.Spring;
import portsplit.model.Subsystem;

/** A user's class as a unit: a mass of 1 at 1 m/s on a spring of 4, so its velocity is cos 2t. */
class SubsystemTest {
  private static class Mass implements Subsystem {
    double position;
    double velocity = 1;
    private double force;
    int open;

    @Override
    public List<String> ports() {
      return List.of("flange");
    }

    @Override
    public List<String> outputs() {
      return List.of("flange.integral", "energy");
    }

    @Override
    public boolean feedthrough() {
      return false;
    }

    @Override
    public void start(double time, double stop) {
      open++;
    }

    @Override
    public void set(String input, double value) {
      force = value;
    }

    @Override
    public void step(double time, double span) {
      position += span * (velocity + span * force / 2);
      velocity += span * force;
    }

    @Override
    public double get(String output) {
      return switch (output) {
        case "flange.y" -> velocity;
        case "flange.integral" -> position;
        default -> velocity * velocity / 2;
      };
    }

    @Override
    public void close() {
      open--;
    }
  }

  private static final class RepeatableMass extends Mass implements Subsystem.Repeatable {
    @Override
    public Runnable save() {
      double x = position;
      double v = velocity;
      return () -> {
        position = x;
        velocity = v;
      };
    }
  }

  private final List<Mass> made = new ArrayList<>();

  private Simulation onSpring(Supplier<Mass> maker) {
    return new Simulation()
        .unit(
            "m",
            () -> {
              made.add(maker.get());
              return made.get(made.size() - 1);
            })
        .unit("s", Spring.of(4))
        .couple("s.head", "m.flange")
        .stop(2);
  }

  private static double error(Result result) {
    double[] velocity = result.column("m.flange.y");
    return Math.abs(velocity[velocity.length - 1] - Math.cos(4));
  }

  @Test
  void oneThatCannotGoBackIsCoupledToSecondOrder() {
    Simulation system = onSpring(Mass::new);
    assertThat(error(system.step(2e-3).run()) / error(system.step(1e-3).run()))
        .isCloseTo(4, within(0.5));
    assertThat(made).allMatch(mass -> mass.open == 0);
  }

  @Test
  void oneThatCanKeepsTheEnergyAtALongStep() {
    Result result = onSpring(RepeatableMass::new).step(0.5).run();
    assertThat(result.energy().stored()).isCloseTo(0.5, within(1e-10));
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void andMeetsATolerance() {
    Result result = onSpring(RepeatableMass::new).tolerance(1e-8).run();
    assertThat(error(result)).isLessThan(1e-8);
    assertThat(result.errorEstimate()).isLessThan(1e-8);
    assertThat(made).allMatch(mass -> mass.open == 0);
  }

  @Test
  void itsPortTakesAValueInASteppedRun() {
    try (Run run = new Simulation().unit("m", Mass::new).step(0.1).stop(1).open()) {
      assertThat(run.advanceTo(0.5).input("m.flange", 2).advanceTo(1).value("m.energy"))
          .isCloseTo(2, within(1e-13));
    }
  }

  @Test
  void itsExceptionEndsTheRunOnce() {
    var cause = new IllegalStateException("broken");
    Simulation system =
        onSpring(
            () ->
                new Mass() {
                  @Override
                  public void step(double time, double span) {
                    if (time >= 0.5) {
                      throw cause;
                    }
                  }
                });
    assertThatThrownBy(() -> system.step(0.25).run())
        .isInstanceOf(RunException.class)
        .hasCause(cause)
        .hasMessageStartingWith("unit m: step threw at t = 0.5 s");
    assertThat(made).allMatch(mass -> mass.open == 0);
  }

  @Test
  void anObjectThatHasRunIsNotRunAgain() {
    var only = new Mass();
    Simulation system = onSpring(() -> only).step(0.1);
    system.run();
    assertThatThrownBy(system::run).hasMessageContaining("must make a new object");
  }
}
