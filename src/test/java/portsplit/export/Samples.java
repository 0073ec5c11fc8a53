package portsplit.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import portsplit.analysis.LinearSystem;
import portsplit.master.Accuracy;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.Model;
import portsplit.model.Network;
import portsplit.model.Place;
import portsplit.model.Signal;
import portsplit.model.UnitSpec;
import portsplit.testing.DenseSystem;
import portsplit.testing.DenseUnit;

/** A system with random start values, built both for the exporter and as a dense reference. */
final class Samples {
  final DenseSystem dense = new DenseSystem();
  private final Random random = new Random(3);
  private final List<UnitSpec> units = new ArrayList<>();
  private final List<Network.Coupling> couplings = new ArrayList<>();
  private final List<Network.Damper> dampers = new ArrayList<>();
  private final List<Network.Input> inputs = new ArrayList<>();

  static Plan plan(double step, double stop) {
    return new Plan(
        Scheme.STRANG, step, 0, stop, Set.of(), 0, List.of(), Place.NOWHERE, Accuracy.FIXED_STEP);
  }

  static UnitSpec.OfModel spec(String name, Model model, int substeps, Map<Integer, Double> start) {
    return new UnitSpec.OfModel(name, model, substeps, start, state -> false, Place.NOWHERE);
  }

  /** The FMU of a unit at rest. */
  static byte[] fmu(Model model) {
    return Exporter.forThisMachine(plan(0.1, 1)).fmu(spec("unit", model, 1, Map.of()));
  }

  /** Five units of all kinds, with loops, shared ports, a unit coupled to itself and a damper. */
  static Samples network(int... substeps) {
    var random = new Random(1);
    return new Samples()
        .unit("a", DenseUnit.random(random, 9, 4, 0.5, 9), substeps[0])
        .unit("b", DenseUnit.random(random, 7, 3, 0.5, 5), substeps[1])
        .unit("c", DenseUnit.randomChain(random, 3, true, true), substeps[2])
        .unit("d", DenseUnit.spring(30), 1)
        .unit("e", DenseUnit.randomChain(random, 1, true, false), 1)
        .couple("a.port1", "b.port1", 1.5)
        .couple("a.port2", "c.spring", -0.7)
        .couple("a.port3", "a.port1", 2)
        .couple("b.port2", "c.head", 1)
        .couple("d.head", "c.head", 1)
        .couple("d.tail", "e.head", 1)
        .damper("e.tail", "b.port3", 0.8);
  }

  Samples unit(String name, DenseUnit unit, int substeps) {
    dense.unit(name, unit, substeps);
    Map<Integer, Double> start = new TreeMap<>();
    for (int i = 0; i < unit.states().size(); i++) {
      start.put(i, random.nextDouble(-1, 1));
      dense.initial(name + "." + unit.states().get(i), start.get(i));
    }
    units.add(spec(name, unit.model(), substeps, start));
    return this;
  }

  Samples couple(String a, String b, double gain) {
    dense.couple(a, b, gain);
    couplings.add(new Network.Coupling(a, b, gain, Place.NOWHERE));
    return this;
  }

  Samples damper(String a, String b, double damping) {
    dense.damper(a, b, damping);
    dampers.add(new Network.Damper(a, b, damping, Place.NOWHERE));
    return this;
  }

  Samples sine(String port, double amplitude, double frequency) {
    dense.sine(port, amplitude, frequency);
    inputs.add(new Network.Input(port, Signal.sine(amplitude, frequency), Place.NOWHERE));
    return this;
  }

  Samples table(String port, double[] times, double[] values) {
    dense.table(port, times, values);
    inputs.add(new Network.Input(port, Signal.table(times, values), Place.NOWHERE));
    return this;
  }

  LinearSystem linear() {
    return LinearSystem.of(new Network(units, couplings, dampers, List.of(), inputs));
  }

  /** The FMU of the first unit. */
  byte[] first() {
    return Exporter.complete(plan(0.1, 1)).fmu(linear().units().get(0));
  }

  byte[] ssp(double step, double stop) {
    return ssp(plan(step, stop));
  }

  byte[] ssp(Plan plan) {
    return Exporter.forThisMachine(plan).ssp("sample", linear().units(), linear().wiring());
  }

  byte[] whole() {
    return Exporter.forThisMachine(plan(0.1, 1)).whole(linear().units(), linear().wiring());
  }
}
