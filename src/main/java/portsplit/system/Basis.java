package portsplit.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import portsplit.algebra.Eigenproblem;
import portsplit.algebra.Modes;
import portsplit.algebra.RitzBasis;
import portsplit.algebra.Sparse;
import portsplit.model.ModalForm;
import portsplit.model.Structure;
import portsplit.model.UnitSpec;

/** The Ritz basis of one unit, as a search lets it grow. */
final class Basis {
  private static final double GROWTH = 1.5;
  private static final int FEWEST = 30;

  /** The most vectors, unless the unit has so many loads that this is not a few for each. */
  private static final int MOST = 600;

  private static final int MOST_FOR_A_LOAD = 8;

  final UnitSpec.OfModel unit;
  final Structure structure;
  ModalForm form;

  private final Eigenproblem problem;
  private final RitzBasis vectors;

  /** It starts from the ports that carry a load, and from the start values. */
  Basis(UnitSpec.OfModel unit, IntPredicate loaded) {
    this(unit, loaded, 0);
  }

  /** It also starts from this many random accelerations, which excite every mode. */
  Basis(UnitSpec.OfModel unit, IntPredicate loaded, int random) {
    this.unit = unit;
    structure = Structure.of(unit.model()).orElseThrow();
    problem = structure.eigenproblem();
    List<double[]> loads = new ArrayList<>();
    for (int port = 0; port < structure.loads.numCols; port++) {
      if (loaded.test(port)) {
        loads.add(Sparse.column(structure.loads, port, 1));
      }
    }
    for (boolean velocities : new boolean[] {false, true}) {
      double[] start = structure.start(unit.initial(), velocities);
      if (Arrays.stream(start).anyMatch(value -> value != 0)) {
        loads.add(problem.load(start));
      }
    }
    var noise = new Random(1);
    for (int k = 0; k < random; k++) {
      loads.add(
          Sparse.transposedTimes(problem.mass, noise.doubles(problem.size(), -1, 1).toArray()));
    }
    vectors =
        new RitzBasis(problem, loads, Sparse.sum(1, structure.damping, 1, structure.gyroscopic));
    int given = structure.options.modes();
    form = new ModalForm(unit, vectors.modes(given > 0 ? given : Math.max(FEWEST, 2 * width())));
  }

  int width() {
    return vectors.width();
  }

  int count() {
    return form.modes.count();
  }

  int nextCount() {
    int blocks = (int) Math.ceil(Math.max(GROWTH * count(), count() + 2) / width());
    return Math.min(structure.size(), blocks * width());
  }

  void grow() {
    form = new ModalForm(unit, vectors.modes(nextCount()));
  }

  /** Takes all modes instead. They are not nested in the bases before. */
  void complete() {
    form = new ModalForm(unit, Modes.all(problem));
  }

  /** How often it can still grow. Each vector is kept twice, in up to a third of the heap. */
  int stagesLeft() {
    double room = Runtime.getRuntime().maxMemory() / (48.0 * structure.size());
    double most = Math.min(room, Math.max(MOST, MOST_FOR_A_LOAD * width()));
    return count() == structure.size() || nextCount() > most
        ? 0
        : Math.max(1, (int) (Math.log(most / count()) / Math.log(GROWTH)));
  }

  /** About how many multiplications a basis of this size takes. */
  double work(int count) {
    return count
        * (4.0 * problem.entries() + 4.0 * structure.size() * count + 20.0 * count * count);
  }
}
