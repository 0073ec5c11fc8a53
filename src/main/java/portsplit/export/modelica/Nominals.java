package portsplit.export.modelica;

import java.util.Arrays;
import java.util.Map;
import portsplit.algebra.Sparse;
import portsplit.master.Plan;
import portsplit.model.Model;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Signal;

/**
 * Nominal values, by which solvers scale their absolute tolerance. The default of 1 would leave
 * small motions all but unresolved. They are literals, since omc reads them before any parameter.
 *
 * @param energy in J: what a state holds at its nominal value
 */
record Nominals(double energy) {
  /** Of the most energy that the system can have, or of 1 J if that is less. */
  private static final double SHARE = 1e-4;

  /** From the bound {@code √(2 H) ≤ √(2 H₀) + Σ |u| T √(bᵀ H b)}. The components are by unit. */
  static Nominals of(Map<String, Component> components, Network network, Plan plan) {
    double norm = 0;
    for (Component component : components.values()) {
      norm += norm(component, component.unit.startState());
    }
    for (Network.Input input : network.inputs()) {
      Component fed = components.get(Network.unitOf(input.target()));
      if (fed != null) {
        int port = fed.port(Network.restOf(input.target()));
        double impulse = peak(input.signal()) * (plan.stop() - plan.start());
        norm += norm(fed, Sparse.column(fed.unit.model().inputMatrix(), port, impulse));
      }
    }
    return new Nominals(rounded(SHARE * (norm > 0 ? Math.min(1, norm * norm / 2) : 1)));
  }

  private static double norm(Component component, double[] x) {
    return Sparse.energyNorm(component.unit.model().matrices().h(), x);
  }

  private static double peak(Signal signal) {
    if (signal instanceof Signal.Table table) {
      return Arrays.stream(table.values()).map(Math::abs).max().orElse(0);
    }
    return Math.abs(signal instanceof Signal.Sine sine ? sine.amplitude() : signal.at(0));
  }

  double[] states(Model model) {
    return Arrays.stream(Sparse.energyWeights(model.matrices().h()))
        .map(weight -> state(weight > 0 ? weight : 1))
        .toArray();
  }

  /** Neither the state nor its effort exceeds 1: 0.1 mJ would be 450 V on 1 nF. */
  private double state(double weight) {
    return rounded(Math.min(Math.sqrt(2 * energy) / weight, Math.min(1, 1 / (weight * weight))));
  }

  private static double rounded(double value) {
    return Double.parseDouble(Numbers.text(value, 1));
  }
}
