package portsplit.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import portsplit.fmi.description.ModelDescription;
import portsplit.model.InputException;
import portsplit.model.JointSpec;
import portsplit.model.JointSpec.End;
import portsplit.model.Network;
import portsplit.model.Quantity;
import portsplit.network.PortKinds.Kind;

/**
 * Turns joints into what the master runs, with the signs that follow from what their ports take. A
 * port that takes a velocity is coupled to one that gives it. All else becomes the joint's rows.
 */
public final class JointSigns {
  private static final String GROUND = "";

  private final PortKinds kinds;
  private final List<Network.Coupling> couplings;

  /** The ports that move together form a tree, in which each points to another. */
  private final Map<String, String> held = new HashMap<>();

  private final Set<String> driven = new HashSet<>();

  private JointSigns(Network network, Map<String, ModelDescription> models) {
    kinds = new PortKinds(network, models);
    couplings = new ArrayList<>(network.couplings());
  }

  /** The models are those of the FMUs, by unit. */
  public static Network apply(Network network, Map<String, ModelDescription> models) {
    if (network.joints().isEmpty()) {
      return network;
    }
    checkNames(network);
    var signs = new JointSigns(network, models);
    List<JointSpec> joints = new ArrayList<>();
    for (JointSpec joint : network.joints()) {
      JointSpec found =
          joint.rows().isEmpty() ? joint.place().blame(() -> signs.resolve(joint)) : joint;
      if (!found.rows().isEmpty()) {
        joints.add(found);
      }
    }
    return network.withCouplings(signs.couplings).withJoints(joints);
  }

  /** A joint's variables can be read, but nothing can be fed into it. */
  private static void checkNames(Network network) {
    Set<String> names = new HashSet<>();
    network.units().forEach(unit -> names.add(unit.name()));
    for (JointSpec joint : network.joints()) {
      if (!names.add(joint.name())) {
        throw joint.place().error("there is already a unit or a joint '" + joint.name() + "'");
      }
    }
    Set<String> fed = new HashSet<>();
    network.fedPorts().forEach(port -> fed.add(Network.unitOf(port)));
    for (JointSpec joint : network.joints()) {
      if (fed.contains(joint.name())) {
        throw joint
            .place()
            .error(joint.title() + " has no ports or inputs of its own; name one of its ends");
      }
    }
  }

  private JointSpec resolve(JointSpec joint) {
    List<List<Kind>> ports = joint.ports().stream().map(kinds::rows).toList();
    for (int i = 1; i < ports.size(); i++) {
      if (ports.get(i).size() != ports.get(0).size()) {
        throw new InputException(
            "ports of several rows are joined row by row, but %s has %s and %s has %s"
                .formatted(
                    joint.ports().get(0),
                    ports.get(0).size(),
                    joint.ports().get(i),
                    ports.get(i).size()));
      }
    }
    List<List<End>> rows = new ArrayList<>();
    Set<Quantity> forces = new HashSet<>();
    boolean known = true;
    for (int k = 0; k < ports.get(0).size(); k++) {
      int row = k;
      List<Kind> point = ports.stream().map(own -> own.get(row)).toList();
      check(point);
      if (joint.law() != null) {
        rows.add(lawful(point));
      } else {
        rigid(point, joint, rows);
      }
      point.stream().map(Kind::force).filter(Objects::nonNull).forEach(forces::add);
      known &= point.stream().anyMatch(Kind::takesForce);
    }
    return joint.withRows(rows, known && forces.size() == 1 ? forces.iterator().next() : null);
  }

  private static void check(List<Kind> point) {
    for (int i = 0; i < point.size(); i++) {
      Kind port = point.get(i);
      if (!port.known()) {
        throw new InputException(
            "a joint must know what %s takes, and no physical unit tells it; %s, or whichever it is of %s"
                .formatted(
                    port.name(),
                    port.advice(),
                    Arrays.toString(Quantity.values()).replaceAll("[\\[\\]]", "")));
      } else if (!port.inSi()) {
        throw new InputException(
            port.name() + " is not in SI units; declare that port to have it converted");
      }
      for (Kind other : point.subList(0, i)) {
        if (other.name().equals(port.name())) {
          throw new InputException("'" + port.name() + "' is named twice in this joint");
        } else if (!other.fits(port)) {
          throw new InputException(
              "%s, but %s, so they cannot be joined; for a transducer or a gear, use [[couplings]] with its gain"
                  .formatted(other, port));
        }
      }
    }
  }

  private static List<End> lawful(List<Kind> point) {
    List<End> ends = new ArrayList<>();
    for (Kind port : point) {
      if (!port.takesForce()) {
        throw new InputException(
            "a law gives %s, but %s; put %s between them, or leave out the law"
                .formatted(
                    port.force() == Quantity.CURRENT ? "a current" : "a force",
                    port,
                    port.force() == Quantity.CURRENT ? "a capacitor" : "a mass"));
      }
      ends.add(end(port, ends.isEmpty() ? 1 : -1));
    }
    return ends;
  }

  private static End end(Kind port, double sign) {
    return new End(port.name(), sign, port.positionScale());
  }

  private void rigid(List<Kind> point, JointSpec joint, List<List<End>> rows) {
    List<Kind> movers = point.stream().filter(Kind::takesForce).toList();
    List<Kind> followers = point.stream().filter(port -> !port.takesForce()).toList();
    for (Kind port : followers) {
      if (!driven.add(port.name())) {
        throw new InputException(
            port
                + ", and another joint gives it already; name all ports of one point in one joint");
      }
    }
    if (point.size() == 1 && !movers.isEmpty()) {
      hold(movers.get(0).name(), GROUND);
      rows.add(List.of(end(movers.get(0), 1)));
    } else if (point.size() > 1 && movers.isEmpty()) {
      // A point with no mass: its velocity is what makes the forces add up to zero.
      rows.add(followers.stream().map(port -> end(port, -port.orientation())).toList());
    } else if (point.size() > 1) {
      Kind first = movers.get(0);
      for (Kind port : movers.subList(1, movers.size())) {
        hold(first.name(), port.name());
        rows.add(List.of(end(first, 1), end(port, -1)));
      }
      for (Kind port : followers) {
        couplings.add(
            port.orientation() > 0
                ? new Network.Coupling(first.name(), port.name(), 1, joint.place())
                : new Network.Coupling(port.name(), first.name(), 1, joint.place()));
      }
    }
  }

  private void hold(String a, String b) {
    if (root(a).equals(root(b))) {
      throw new InputException(
          "other rigid joints hold %s to %s already, so the forces are not determined; leave one out"
              .formatted(a, b.equals(GROUND) ? "the ground" : b));
    }
    held.put(root(a), root(b));
  }

  private String root(String port) {
    String root = port;
    for (String next = held.get(root); next != null; next = held.get(root)) {
      root = next;
    }
    return root;
  }
}
