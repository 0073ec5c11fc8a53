package portsplit.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One joint of a network.
 *
 * @param name empty if it has none, and is not yet in a network
 * @param ports as the user wrote them
 * @param law null if it is rigid
 * @param stretches at the start, one for all rows or for each; none for the difference of the
 *     ports' positions
 * @param rows the conditions that it sets; empty until the ports' signs have been found
 * @param force the quantity that it gives to its ports; null if that is not known
 */
@Internal
public record JointSpec(
    String name,
    List<String> ports,
    @Nullable JointLaw law,
    List<Double> stretches,
    Place place,
    List<List<End>> rows,
    @Nullable Quantity force) {

  /**
   * A row's speed is the sum of {@code sign · y}, and each end gets {@code u = -sign · force}.
   *
   * @param positionScale the SI value of 1 in the port's position
   */
  public record End(String port, double sign, double positionScale) {}

  public Stream<End> ends() {
    return rows.stream().flatMap(List::stream);
  }

  public JointSpec named(String other) {
    return new JointSpec(other, ports, law, stretches, place, rows, force);
  }

  public JointSpec withRows(List<List<End>> found, @Nullable Quantity given) {
    return new JointSpec(name, ports, law, stretches, place, found, given);
  }

  public JointSpec withStretches(List<Double> given) {
    return new JointSpec(name, ports, law, given, place, rows, force);
  }

  /** That of a row at the start, where its ends are this far apart. */
  public double stretch(int row, double apart) {
    return stretches.isEmpty() ? apart : stretches.get(Math.min(row, stretches.size() - 1));
  }

  /** The name of a variable that each row has. */
  public String variable(String stem, int row) {
    return rows.size() == 1 ? stem : stem + "[" + (row + 1) + "]";
  }

  /** The couplings that tie its ends to a unit of its name, which has a port for each row. */
  public List<Network.Coupling> couplings() {
    List<Network.Coupling> all = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      for (End end : rows.get(i)) {
        all.add(new Network.Coupling(end.port, name + "." + variable("row", i), end.sign, place));
      }
    }
    return all;
  }

  /** What messages call it. */
  public String title() {
    return "joint %s (%s%s)"
        .formatted(
            name,
            Names.some(ports.stream().map(Network::shown).toList(), 4),
            ports.size() == 1 ? " and the ground" : "");
  }
}
