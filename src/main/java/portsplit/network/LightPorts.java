package portsplit.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Cholesky;
import portsplit.algebra.DenseColumns;
import portsplit.algebra.Sparse;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.Chain;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Pencil;
import portsplit.model.Structure;
import portsplit.model.UnitSpec;

/**
 * Finds the ports that are too light to be kicked. A kick gives a whole step's impulse to the mass
 * at the port alone. If that mass would have passed it on within the step, as a node of a mesh
 * does, the kick acts like a soft spring in the joint: passive, but wrong.
 */
public final class LightPorts {
  /** A kick's motion may turn or decay by this much in a step. */
  private static final double MOST_TURN = Math.PI;

  /** A chain's end is light only if it has less than this share of the heaviest mass around. */
  private static final double LIGHT_SHARE = 0.01;

  private LightPorts() {}

  /** The warning for a scheme that kicks such ports; none if it kicks none. */
  public static List<String> warnings(Network network, Plan plan) {
    List<String> light = of(network, plan);
    return light.isEmpty()
        ? List.of()
        : List.of(
            plan.place()
                .says(
                    ("%s %s too light to be kicked at a step of %s s, so %s can be far off, though"
                            + " it creates no energy; use the scheme moments")
                        .formatted(
                            Names.some(light, 4),
                            light.size() == 1 ? "is" : "are",
                            Numbers.text(plan.step()),
                            plan.scheme())));
  }

  /** Those that this plan kicks, as {@code unit.port}. */
  public static List<String> of(Network network, Plan plan) {
    boolean kicks = plan.scheme() == Scheme.STRANG || plan.scheme() == Scheme.IMPULSE;
    if (!kicks || plan.accuracy().tolerance() > 0) {
      return List.of(); // pilot runs find a step that is short enough
    }
    Set<String> fed = network.fedPorts();
    double heaviest = 0;
    for (UnitSpec unit : network.units()) {
      if (unit instanceof UnitSpec.OfModel own && own.model() instanceof Chain chain) {
        for (double mass : chain.given().get(0)) {
          heaviest = Math.max(heaviest, mass);
        }
      }
    }
    List<String> light = new ArrayList<>();
    for (UnitSpec unit : network.units()) {
      if (unit instanceof UnitSpec.OfModel own
          && (plan.scheme() == Scheme.STRANG || plan.fast().contains(own.name()))) {
        List<String> ends =
            own.model().ports().stream().map(p -> own.name() + "." + p.name()).toList();
        if (ends.stream().anyMatch(fed::contains)) {
          double limit = LIGHT_SHARE * heaviest;
          IntToDoubleFunction rates = own.place().blame(() -> rates(own.model(), limit));
          for (int port = 0; port < ends.size(); port++) {
            if (fed.contains(ends.get(port))
                && rates.applyAsDouble(port) * plan.step() > MOST_TURN) {
              light.add(ends.get(port));
            }
          }
        }
      }
    }
    return light;
  }

  /** By port, how fast the state that a kick leaves changes, in the energy norm. */
  private static IntToDoubleFunction rates(Model model, double lightMass) {
    if (model instanceof Chain chain) {
      return port -> port < 2 ? rate(chain, port == 0 ? 0 : chain.masses() - 1, lightMass) : 0;
    } else if (!(model instanceof Matrices)) {
      return port -> 0;
    }
    Structure structure = Structure.of(model).orElse(null);
    if (structure != null && structure.body.massive()) {
      Cholesky mass = structure.body.ofMass();
      return port -> rate(structure, mass, port);
    } else if (structure != null && !structure.steppable(model)) {
      return port -> Double.POSITIVE_INFINITY;
    } else if (model.feedsThrough()) {
      return port -> 0; // it is never kicked
    }
    Pencil pencil = model.matrices().pencil();
    return port -> {
      double[] kick = Sparse.column(pencil.b, port, 1);
      return Sparse.energyNorm(pencil.h, pencil.flow(kick)) / Sparse.energyNorm(pencil.h, kick);
    };
  }

  private static double rate(Chain chain, int i, double lightMass) {
    double springs = chain.stiffnessAt(i) + (i > 0 ? chain.stiffnessAt(i - 1) : 0);
    double mass = chain.massAt(i);
    return mass < lightMass ? Math.hypot(Math.sqrt(springs / mass), chain.dampingAt(i) / mass) : 0;
  }

  private static double rate(Structure structure, Cholesky mass, int port) {
    double[] load = Sparse.column(structure.loads, port, 1);
    double[] speed = mass.solve(load);
    DMatrixSparseCSC stiffness = structure.body.stiffness;
    double[] drag = Sparse.transposedTimes(structure.damping, speed);
    Sparse.addProduct(1, structure.gyroscopic, speed, drag);
    Sparse.addProduct(structure.rayleigh.stiffness(), stiffness, speed, drag);
    DenseColumns.addOne(drag, drag.length, load, structure.rayleigh.mass());
    return Math.sqrt(
        (Sparse.form(stiffness, speed) + DenseColumns.dot(drag, mass.solve(drag)))
            / DenseColumns.dot(speed, load));
  }
}
