package portsplit.master;

import static portsplit.master.Stage.Kind.COUPLED;
import static portsplit.master.Stage.Kind.FREE;
import static portsplit.master.Stage.Kind.HELD;
import static portsplit.master.Stage.Kind.IN_TURN;
import static portsplit.master.Stage.Split.ALL;
import static portsplit.master.Stage.Split.FAST;
import static portsplit.master.Stage.Split.NONE;

import java.util.List;
import java.util.Locale;
import portsplit.model.Internal;
import portsplit.model.Names;

/** How units are coupled. Only {@link #JACOBI} and {@link #GAUSS_SEIDEL} can create energy. */
public enum Scheme {
  /** Strang splitting: half a free step, a kick from the coupling, and half a free step. */
  STRANG,
  /** The multirate impulse method: the fast units take a free step between two half kicks. */
  IMPULSE,
  /** All units advance together. With one substep, this is the implicit midpoint rule. */
  MIDPOINT,
  /** For comparison: each input holds the last output. First order, with no guarantee. */
  JACOBI,
  /** For comparison: like Jacobi, but each unit sees the new outputs of those before it. */
  GAUSS_SEIDEL,

  /**
   * Each input is a polynomial over the step, and the wiring joins like moments. It is of order 2,
   * 4, 6 or 8, never creates energy, and can keep to a tolerance.
   */
  MOMENTS;

  List<Stage> stages() {
    return switch (this) {
      case STRANG ->
          List.of(
              new Stage(FREE, 0, 0.5, ALL),
              new Stage(COUPLED, 0, 1, ALL),
              new Stage(FREE, 0.5, 0.5, ALL));
      case IMPULSE ->
          List.of(
              new Stage(COUPLED, 0, 0.5, FAST),
              new Stage(FREE, 0, 1, FAST),
              new Stage(COUPLED, 0.5, 0.5, FAST));
      case MIDPOINT, MOMENTS -> List.of(new Stage(COUPLED, 0, 1, NONE));
      case JACOBI -> List.of(new Stage(HELD, 0, 1, NONE));
      case GAUSS_SEIDEL -> List.of(new Stage(IN_TURN, 0, 1, NONE));
    };
  }

  /** Whether the wiring does no work in this scheme. */
  @Internal
  public boolean dissipative() {
    return this != JACOBI && this != GAUSS_SEIDEL;
  }

  /** The scheme of this name, in any letter case. */
  @Internal
  public static Scheme named(String name) {
    return Names.choice("scheme", name, values());
  }

  /** The name in system files and on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
