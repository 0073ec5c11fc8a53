package portsplit.master;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import portsplit.Result;
import portsplit.Simulation;
import portsplit.model.Chain;
import portsplit.model.Joint;
import portsplit.model.Place;
import portsplit.model.RunException;
import portsplit.model.Spring;
import portsplit.model.UnitSpec;
import portsplit.system.Engine;
import portsplit.testing.JointedMasses;
import portsplit.units.JavaMomentUnit;

/** Joints against closed forms, and against an integration that locates their events. */
class JointsTest {
  private static final double NONE = Double.POSITIVE_INFINITY;

  /** 1 kg on 100 N/m at 1 m/s, and 2 kg on 50 N/m at rest. */
  private static Simulation pair() {
    return new Simulation()
        .engine(Engine.JAVA)
        .unit("a", Chain.of(1).stiffness(100))
        .unit("b", Chain.of(1).mass(2).stiffness(50))
        .initial("a.p[1]", 1);
  }

  private static double last(Result result, String name) {
    double[] column = result.column(name);
    return column[column.length - 1];
  }

  @ParameterizedTest
  @EnumSource(names = {"STRANG", "IMPULSE", "MIDPOINT", "MOMENTS"})
  void energyNeverGrowsAtAbsurdStepsAndIsKeptWithoutLoss(Scheme scheme) {
    for (int seed = 0; seed < 12; seed++) {
      boolean lossy = seed % 2 == 0;
      var system = new JointedMasses(new Random(seed), lossy, 1e3, seed % 3 == 0);
      Result result = system.simulation().scheme(scheme, "m0").run(0.7, 4.2);
      Energy energy = result.energy();
      double roundOff = 1e-10 * energy.initial();
      assertThat(result.guaranteed()).as("seed %s: %s", seed, result.verdict()).isTrue();
      assertThat(energy.largestRise()).as("seed %s", seed).isLessThan(roundOff);
      assertThat(energy.stored() + energy.dissipated())
          .as("seed %s", seed)
          .isCloseTo(energy.initial(), within(roundOff));
      if (!lossy && seed % 3 != 0) {
        assertThat(energy.stored()).isCloseTo(energy.initial(), within(roundOff));
      }
    }
  }

  @Test
  void theEstimateHoldsWithEveryLaw() {
    for (int seed = 0; seed < 8; seed++) {
      var system = new JointedMasses(new Random(seed), seed % 4 != 0, 1, false);
      Result result = system.simulation().interval(0.05).tolerance(1e-6).run(1);
      assertThat(result.errorEstimate()).as("seed %s", seed).isLessThanOrEqualTo(1e-6);
      assertThat(system.errorOf(result))
          .as("seed %s", seed)
          .isLessThan(result.errorEstimate() + JointedMasses.OWN_ERROR);
    }
  }

  @Test
  void aSmoothLawHasTheOrderOfTheScheme() {
    double[] ends = new double[3];
    for (int i = 0; i < ends.length; i++) {
      Joint joint = Joint.of("a.head", "b.head").stiffness(30).cubic(2e4).damping(0.5);
      ends[i] = last(pair().joint(joint).order(8).run(0.04 / (1 << i), 1), "b.q[1]");
    }
    assertThat((ends[0] - ends[1]) / (ends[1] - ends[2])).isBetween(180.0, 360.0);
  }

  @ParameterizedTest
  @EnumSource(Scheme.class)
  void everySchemeFollowsAStopInBothEngines(Scheme scheme) {
    for (Engine engine : Engine.values()) {
      Result result =
          new Simulation()
              .engine(engine)
              .unit("a", Chain.of(1).stiffness(0))
              .initial("a.p[1]", 1)
              .initial("a.q[1]", 0.1)
              .joint(Joint.of("a.head").name("j").stop(-NONE, 0.3, 400, 0))
              .scheme(scheme, "a")
              .interval(0.1)
              .run(2e-4, 0.5);
      double back = 0.3 - (0.5 - 0.2 - Math.PI / 20);
      double allowed = scheme.dissipative() ? 2e-6 : 3e-3;
      assertThat(last(result, "a.q[1]")).isCloseTo(back, within(allowed));
      assertThat(last(result, "j.stretch")).isCloseTo(back, within(allowed));
    }
  }

  @Test
  void aRigidJointSharesTheMomentumAndKeepsOrderEight() {
    double w = Math.sqrt(50);
    double[] errors = new double[2];
    for (int i = 0; i < errors.length; i++) {
      Result result = pair().joint(Joint.of("a.head", "b.head")).order(8).run(0.125 / (1 << i), 2);
      errors[i] =
          Math.hypot(
              last(result, "b.head.y") - Math.cos(2 * w) / 3,
              w * last(result, "b.q[1]") - Math.sin(2 * w) / 3);
      assertThat(result.column("b.head.y")[0]).isCloseTo(1.0 / 3, within(1e-15));
      assertThat(result.warnings()).singleElement().asString().contains("shared by momentum");
      assertThat(result.energy().initial()).isCloseTo(0.5, within(1e-15));
      assertThat(result.guaranteed()).isTrue();
    }
    assertThat(errors[0] / errors[1]).isGreaterThan(200);
  }

  @Test
  void aRigidJointTellsItsForceFromTheFirstRow() {
    for (boolean controlled : new boolean[] {true, false}) {
      Simulation system =
          pair()
              .initial("a.p[1]", 0)
              .initial("a.q[1]", 0.1)
              .initial("b.q[1]", 0.1)
              .joint(Joint.of("a.head", "b.head").name("bolt"));
      Result result = controlled ? system.run(1) : system.run(1e-3, 1);
      // 2 q'' = f - 50 q, where q'' = -50 q.
      double[] want =
          Arrays.stream(result.times()).map(t -> -5 * Math.cos(Math.sqrt(50) * t)).toArray();
      assertThat(result.column("bolt.force"))
          .containsExactly(want, within(controlled ? 1e-7 : 1e-3));
      assertThat(result.warnings()).isEmpty();
    }
  }

  @Test
  void theBoundHoldsForLinearAndRigidJointsFarStifferThanTheRowsShow() {
    for (double k : new double[] {1e2, 1e6, 1e9}) {
      Result result =
          new Simulation()
              .engine(Engine.JAVA)
              .unit("a", Chain.of(1).stiffness(0))
              .unit("b", Chain.of(1).stiffness(0))
              .unit("c", Chain.of(1).stiffness(k))
              .initial("a.q[1]", 1)
              .initial("b.q[1]", 1)
              .initial("c.q[1]", 1)
              .joint(Joint.of("a.head").stiffness(2 * k))
              .joint(Joint.of("a.head", "b.head", "c.head"))
              .interval(NONE)
              .run(0.05);
      double w = Math.sqrt(k);
      double error =
          Math.hypot(
              last(result, "b.q[1]") - Math.cos(0.05 * w),
              last(result, "b.head.y") / w + Math.sin(0.05 * w));
      assertThat(error).isLessThan(result.errorEstimate() + 1e-13);
      assertThat(result.errorEstimate()).isLessThan(1e-6);
    }
  }

  @Test
  void springsAreJoinedInAnyOrderAndWithNoMassBetween() {
    for (boolean turned : new boolean[] {false, true}) {
      Result result =
          new Simulation()
              .engine(Engine.JAVA)
              .unit("m", Chain.of(1).stiffness(0).rotational(true))
              .unit("s", Spring.of(300).rotational(true))
              .unit("t", Spring.of(150).rotational(true))
              .initial("m.p[1]", 1)
              .joint(turned ? Joint.of("m.head", "s.tail") : Joint.of("s.tail", "m.head"))
              .joint(turned ? Joint.of("s.head", "t.tail") : Joint.of("t.tail", "s.head"))
              .run(1);
      assertThat(last(result, "m.q[1]")).isCloseTo(Math.sin(10) / 10, within(1e-7));
      assertThat(last(result, "s.stretch")).isCloseTo(Math.sin(10) / 30, within(1e-7));
      assertThat(last(result, "t.stretch")).isCloseTo(Math.sin(10) / 15, within(1e-7));
    }
  }

  /** The error control and the impacts both rest on this. */
  @Test
  void aMovingChainTellsItsResponseToAKickAndStaysAsItWas() {
    var unit =
        new JavaMomentUnit(
            new UnitSpec.OfModel(
                "a", Chain.of(1).mass(2), 1, Map.of(0, -3.0), name -> true, Place.NOWHERE),
            4);
    unit.start(0);
    assertThat(unit.kickResponse(2)).containsOnly(0.5);
    unit.kick(1, new double[] {1, 0});
    assertThat(unit.output()).containsOnly(-1);
  }

  @Test
  void aFunctionIsALawWithoutTheGuarantee() {
    Joint ends = Joint.of("a.head", "b.head");
    Result law = pair().joint(ends.cubic(2e4).damping(1)).run(1);
    Result function = pair().joint(ends.force((s, w) -> 2e4 * s * s * s + w)).run(1);
    assertThat(function.column("b.q[1]")).containsExactly(law.column("b.q[1]"), within(1e-9));
    assertThat(function.guaranteed()).isFalse();
    assertThat(function.verdict()).contains("the function of joint joint1");

    var cause = new IllegalStateException("torn");
    Joint failing =
        ends.force(
            (s, w) -> {
              if (s > 0.05) {
                throw cause;
              }
              return 0;
            });
    assertThatThrownBy(() -> pair().joint(failing).run(1))
        .isInstanceOf(RunException.class)
        .hasMessageContaining("joint1 (a.head, b.head) failed at t = 0.05")
        .hasRootCause(cause);
  }
}
