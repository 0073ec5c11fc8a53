package portsplit.master.joint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Cholesky;
import portsplit.algebra.Entries;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.master.unit.LinearResponse;
import portsplit.model.JointSpec;
import portsplit.model.Names;
import portsplit.model.Numbers;

/**
 * A step makes the moments of a rigid row's speed vanish, but not the speed at its end. An
 * inelastic impact removes that slip: it can only take energy, and restores the scheme's order.
 * Other tools' FMUs take no impact, so their slip is left to the next step.
 */
final class RigidRows {
  /** Of the speeds at a joint, this share is round-off. */
  private static final double ROUND_OFF = 1e-9;

  /** A row whose pivot keeps less than this share repeats the others. */
  private static final double REPEATED = 1e-13;

  /** A port of a row, with the entries that take its speed and that give it the force. */
  private record End(Wiring.Term speed, Wiring.Term force) {
    WiredUnit wired() {
      return speed.source;
    }

    int port() {
      return speed.output;
    }

    double velocity() {
      return wired().unit.output()[port()];
    }
  }

  private record Row(JointUnit joint, int index, List<End> ends) {
    double slip() {
      double sum = 0;
      for (End end : ends) {
        sum += end.speed.gain * end.velocity();
      }
      return sum;
    }
  }

  private final List<Row> kicked = new ArrayList<>();
  private final List<Row> relaxed = new ArrayList<>();

  /** Those whose units have the guarantee, but take no impact. */
  private final List<Row> others = new ArrayList<>();

  private final Map<WiredUnit, double[]> impulses = new LinkedHashMap<>();
  private final @Nullable Cholesky mobility;

  RigidRows(Wiring wiring) {
    for (WiredUnit wired : wiring.units) {
      if (wired.unit instanceof JointUnit joint && joint.rigid()) {
        for (int i = 0; i < joint.size; i++) {
          List<End> ends = ends(wired, i);
          boolean kicks = ends.stream().allMatch(e -> e.wired().capabilities.has(Trait.IMPACTS));
          boolean foreign = ends.stream().anyMatch(e -> e.wired().foreign() || e.wired().joined);
          (kicks ? kicked : foreign ? relaxed : others).add(new Row(joint, i, ends));
        }
      }
    }
    mobility = kicked.isEmpty() ? null : factor();
  }

  private static List<End> ends(WiredUnit joint, int row) {
    List<End> ends = new ArrayList<>();
    for (Wiring.Term speed : joint.terms) {
      for (Wiring.Term force : speed.input == row ? speed.source.terms : new Wiring.Term[0]) {
        if (force.source == joint && force.output == row && force.input == speed.output) {
          ends.add(new End(speed, force));
        }
      }
    }
    return ends;
  }

  private static LinearResponse response(WiredUnit wired) {
    return Objects.requireNonNull(wired.capabilities.response());
  }

  /** {@code G M Gᵀ}: what an impulse in each row does to the slip of each. */
  private Cholesky factor() {
    Map<WiredUnit, List<Map.Entry<Integer, End>>> byUnit = new LinkedHashMap<>();
    for (int i = 0; i < kicked.size(); i++) {
      for (End end : kicked.get(i).ends) {
        byUnit.computeIfAbsent(end.wired(), wired -> new ArrayList<>()).add(Map.entry(i, end));
      }
    }
    var entries = new Entries(kicked.size(), kicked.size());
    byUnit.forEach(
        (wired, ends) -> {
          int ports = wired.description.ports().size();
          impulses.put(wired, new double[ports]);
          double[] m = response(wired).kickResponse(2);
          for (var a : ends) {
            for (var b : ends) {
              double signs = a.getValue().speed.gain * b.getValue().speed.gain;
              entries.add(
                  a.getKey(),
                  b.getKey(),
                  signs * m[a.getValue().port() * ports + b.getValue().port()]);
            }
          }
        });
    DMatrixSparseCSC matrix = entries.matrix();
    var factors = new Cholesky(matrix);
    if (factors.leastPivot() < REPEATED) {
      Set<String> titles = new LinkedHashSet<>();
      kicked.forEach(row -> titles.add(row.joint.spec.title()));
      throw kicked
          .get(kicked.size() - 1)
          .joint
          .spec
          .place()
          .error(
              "the forces in the rigid %s are not determined: some rows hold a motion that is held already, or that their unit does not have; leave those out, or give the unit more modes"
                  .formatted(Names.some(titles, 4)));
    }
    return factors;
  }

  /** Brings the start velocities together, and warns where they disagree. */
  void start(Consumer<String> warn) {
    for (Row row : disagreeing(others)) {
      if (row.ends.stream().allMatch(e -> e.wired().output(e.port()).dependencies().isEmpty())) {
        JointSpec joint = row.joint.spec;
        throw joint
            .place()
            .error(
                difference(row)
                    + ", and a unit that is an FMU or has feedthrough takes no impact; give start"
                    + " values that agree");
      }
    }
    for (Row row : disagreeing(kicked)) {
      warn.accept(
          difference(row)
              + "; they are shared by momentum, as in an inelastic impact, whose loss counts as"
              + " dissipated");
    }
    for (Row row : disagreeing(relaxed)) {
      warn.accept(
          difference(row)
              + "; an FMU takes no impact, so the first steps share them by momentum; give start"
              + " values that agree");
    }
    close(true);
  }

  /** The first such row of each joint. */
  private static List<Row> disagreeing(List<Row> rows) {
    Map<JointUnit, Double> sizes = new LinkedHashMap<>();
    for (Row row : rows) {
      row.ends.forEach(end -> sizes.merge(row.joint, Math.abs(end.velocity()), Math::max));
    }
    Map<JointUnit, Row> found = new LinkedHashMap<>();
    for (Row row : rows) {
      if (Math.abs(row.slip()) > ROUND_OFF * sizes.getOrDefault(row.joint, 0.0)) {
        found.merge(row.joint, row, (a, b) -> Math.abs(a.slip()) < Math.abs(b.slip()) ? b : a);
      }
    }
    return List.copyOf(found.values());
  }

  private static String difference(Row row) {
    return "the start velocities at the rigid %s differ by %s"
        .formatted(row.joint.spec.title(), Numbers.text(Math.abs(row.slip()), 6));
  }

  /** Removes the slips, or has the next step do so. */
  void close(boolean kick) {
    if (kick && mobility != null) {
      impact(mobility);
    }
    for (Row row : relaxed) {
      row.joint.slip[row.index] = row.slip();
    }
  }

  private void impact(Cholesky factors) {
    double[] slips = kicked.stream().mapToDouble(Row::slip).toArray();
    double[] sizes = factors.solve(slips.clone());
    impulses.values().forEach(impulse -> Arrays.fill(impulse, 0));
    for (int i = 0; i < sizes.length; i++) {
      for (End end : kicked.get(i).ends) {
        Objects.requireNonNull(impulses.get(end.wired()))[end.port()] += end.force.gain * sizes[i];
      }
    }
    impulses.forEach((wired, impulse) -> response(wired).kick(1, impulse));
    for (int i = 0; i < sizes.length; i++) {
      double absorbed = 0;
      for (End end : kicked.get(i).ends) {
        double work = end.speed.gain * sizes[i] * end.wired().unit.mean()[end.port()];
        end.speed.work += work;
        end.force.work -= work;
        absorbed += work;
      }
      kicked.get(i).joint.absorb(absorbed);
    }
  }
}
