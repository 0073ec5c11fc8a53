package portsplit.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.algebra.Entries;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.master.coupling.PortWiring;
import portsplit.model.Names;
import portsplit.model.Port;
import portsplit.model.Signal;
import portsplit.model.UnitSpec;

/**
 * One unit's rows of {@code u = (I - C Z)⁻¹ (C ahead + u_ext)}. In the coupled stage of {@code
 * strang}, Z is {@code h/2 · M}. With moments, each port and each signal has an entry for each.
 *
 * @param moments 0 for {@code strang}
 * @param s those rows; the columns are its own {@code ahead}, then the links, then the signals
 * @param m its own M
 * @param firstAhead its own {@code ahead} and then that of the links, before the first step
 * @param links the entries of other units' {@code ahead} that it needs
 * @param neighbours those units
 */
record SelfCoupling(
    int moments,
    DMatrixSparseCSC s,
    DMatrixRMaj m,
    List<Double> firstAhead,
    List<Link> links,
    List<String> neighbours,
    List<Signal> signals) {
  /**
   * The start value of an input for a neighbour's {@code ahead}: the runtime will not step on it.
   */
  static final double NOT_CONNECTED = 1e300;

  /** An entry of a unit's {@code ahead}, with the index of its moment from 1, or else 0. */
  record Link(String unit, Port port, int moment) {
    String output() {
      return port.name() + (moment > 0 ? ".ahead[" + moment + "]" : ".ahead");
    }

    String input() {
      return SelfCoupling.input(unit, output());
    }
  }

  /** The input that takes this output of that unit. */
  static String input(String unit, String output) {
    return "from." + Names.identifier(unit) + "." + output;
  }

  /** A unit's {@code ahead}, moment by moment. */
  static List<Link> published(UnitSpec.OfModel unit, int moments) {
    return IntStream.rangeClosed(Math.min(1, moments), moments)
        .boxed()
        .flatMap(k -> unit.model().ports().stream().map(port -> new Link(unit.name(), port, k)))
        .toList();
  }

  /** By moments if that is the plan's scheme, and else by Strang splitting. */
  static List<SelfCoupling> of(List<UnitSpec.OfModel> units, PortWiring wiring, Plan plan) {
    for (UnitSpec.OfModel unit : units) {
      if (unit.model().feedsThrough()) {
        throw unit.place()
            .error(
                ("--ssp: unit %s has feedthrough or a port on an algebraic state, so its outputs"
                        + " need its neighbours' of the same instant; use --whole, or export plain"
                        + " FMUs")
                    .formatted(unit.name()));
      }
    }
    int moments = plan.scheme() == Scheme.MOMENTS ? plan.exchangedMoments() : 0;
    int width = Math.max(1, moments);
    List<Link> all = units.stream().flatMap(unit -> published(unit, moments).stream()).toList();
    var stage = new ExportedStage(units, wiring, moments, plan.step());
    DMatrixSparseCSC rows = CommonOps_DSCC.transpose(stage.solve(), null, null);
    List<SelfCoupling> couplings = new ArrayList<>();
    int firstPort = 0;
    for (UnitSpec.OfModel unit : units) {
      int ports = unit.model().ports().size();
      int from = width * firstPort;
      int to = from + width * ports;
      int[] used =
          Arrays.stream(rows.nz_rows, rows.col_idx[from], rows.col_idx[to])
              .distinct()
              .sorted()
              .toArray();
      int[] others =
          Arrays.stream(used).filter(j -> j < from || (j >= to && j < all.size())).toArray();
      int[] sources =
          Arrays.stream(used)
              .filter(j -> j >= all.size())
              .map(j -> (j - all.size()) / width)
              .distinct()
              .toArray();
      int[] heard = IntStream.concat(IntStream.range(from, to), Arrays.stream(others)).toArray();
      int[] columns =
          IntStream.concat(
                  Arrays.stream(heard),
                  Arrays.stream(sources)
                      .flatMap(j -> IntStream.range(0, width).map(k -> all.size() + j * width + k)))
              .toArray();
      var s = new Entries(to - from, columns.length);
      for (int i = from; i < to; i++) {
        for (int j = 0; j < columns.length; j++) {
          s.add(i - from, j, rows.get(columns[j], i));
        }
      }
      var m = new DMatrixRMaj(ports, ports);
      for (int k = 0; k < ports * ports; k++) { // the runtime keeps it column by column
        m.set(k, wiring.m().get(firstPort + k % ports, firstPort + k / ports));
      }
      List<Link> links = Arrays.stream(others).mapToObj(all::get).toList();
      couplings.add(
          new SelfCoupling(
              moments,
              s.matrix(),
              m,
              Arrays.stream(heard).mapToObj(stage::firstAhead).toList(),
              links,
              links.stream().map(Link::unit).distinct().toList(),
              Arrays.stream(sources).mapToObj(j -> wiring.sources().get(j).signal()).toList()));
      firstPort += ports;
    }
    return couplings;
  }
}
