package portsplit.master.coupling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.master.unit.Unit;
import portsplit.model.Network;
import portsplit.model.Signal;

/**
 * The wiring {@code u = C y + u_ext(t)} as matrices, over the ports of all units in order.
 *
 * @param m the units' {@code M = Bᵀ Q B} along the diagonal
 * @param sources the entries of {@code u_ext}
 */
public record PortWiring(DMatrixSparseCSC c, DMatrixSparseCSC m, List<Source> sources) {
  /** A signal on one port. */
  public record Source(int port, Signal signal) {}

  /** For started units that meet the port contract, and a network with no plain connections. */
  public static PortWiring of(Network network, List<? extends Unit> units) {
    var wiring =
        new Wiring(
            network, units.stream().map(unit -> new WiredUnit(unit, true, List.of())).toList(), 0);
    int size = Arrays.stream(wiring.units).mapToInt(wired -> wired.u.length).sum();
    Map<WiredUnit, Integer> first = new HashMap<>();
    int next = 0;
    var m = new Entries(size, size);
    for (WiredUnit wired : wiring.units) {
      int ports = wired.u.length;
      double[] own = wired.response(2); // Z = τ/2 · M
      for (int k = 0; k < own.length; k++) {
        m.add(next + k / ports, next + k % ports, own[k]);
      }
      first.put(wired, next);
      next += ports;
    }
    var c = new Entries(size, size);
    List<Source> sources = new ArrayList<>();
    for (WiredUnit wired : wiring.units) {
      int row = first.getOrDefault(wired, 0);
      for (Wiring.Term term : wired.terms) {
        c.add(row + term.input, first.getOrDefault(term.source, 0) + term.output, term.gain);
      }
      for (Wiring.Drive drive : wired.drives) {
        sources.add(new Source(row + drive.input, drive.signal));
      }
    }
    return new PortWiring(c.matrix(), m.matrix(), sources);
  }
}
