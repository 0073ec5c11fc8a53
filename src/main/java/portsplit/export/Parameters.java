package portsplit.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import portsplit.model.Chain;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Spring;
import portsplit.model.Variable;

/** A model's Real parameters, in the runtime's order, and where each enters its matrices. */
final class Parameters {
  private static final List<Variable> QUANTITIES =
      List.of(
          new Variable("mass", "kg"),
          new Variable("stiffness", "N/m"),
          new Variable("damping", "N.s/m"),
          new Variable("couplingStiffness", "N/m"));
  private static final List<String> ROTATIONAL_UNITS =
      List.of("kg.m2", "N.m/rad", "N.m.s/rad", "N.m/rad");
  private static final int MASS = 0;
  private static final int STIFFNESS = 1;
  private static final int DAMPING = 2;
  private static final int COUPLING = 3;

  /** One parameter variable. */
  record Parameter(Variable variable, int index, double value) {}

  /** For each quantity no value, one, or one per mass. */
  final List<double[]> values =
      new ArrayList<>(Collections.nCopies(QUANTITIES.size(), new double[0]));

  private final Model model;

  Parameters(Model model) {
    this.model = model;
    if (model instanceof Chain chain) {
      Collections.copy(values, chain.given());
      values.set(COUPLING, chain.coupling().stream().toArray());
    } else if (model instanceof Spring spring) {
      values.set(STIFFNESS, new double[] {spring.stiffness()});
    }
  }

  List<Parameter> list(boolean perMass) {
    List<Parameter> list = new ArrayList<>();
    for (int quantity = 0; quantity < values.size(); quantity++) {
      double[] given = values.get(quantity);
      Variable name = variable(quantity);
      for (int i = 0; i < given.length && (perMass || given.length == 1); i++) {
        Variable own =
            given.length == 1 ? name : new Variable(name.name() + "[" + (i + 1) + "]", name.unit());
        list.add(new Parameter(own, index(quantity, i), given[i]));
      }
    }
    return list;
  }

  /** The quantities that this model has, each with all its values. */
  List<ExchangeFmu.Parameter> whole() {
    return IntStream.range(0, values.size())
        .filter(quantity -> values.get(quantity).length > 0)
        .mapToObj(
            quantity ->
                new ExchangeFmu.Parameter(
                    variable(quantity), Arrays.stream(values.get(quantity)).boxed().toList()))
        .toList();
  }

  private Variable variable(int quantity) {
    Variable own = QUANTITIES.get(quantity);
    return model.rotational() ? new Variable(own.name(), ROTATIONAL_UNITS.get(quantity)) : own;
  }

  private int index(int quantity, int mass) {
    int first = values.subList(0, quantity).stream().mapToInt(given -> given.length).sum();
    return first + (values.get(quantity).length == 1 ? 0 : mass);
  }

  /** The matrices with every parameter 1: they have an entry wherever any parameters give one. */
  Matrices pattern() {
    if (model instanceof Chain chain) {
      Chain ones = Chain.of(chain.masses()).damping(1).wall(chain.hasWall());
      return (chain.coupling().isPresent() ? ones.couplingStiffness(1) : ones).matrices();
    }
    return model instanceof Spring ? Spring.of(1).matrices() : model.matrices();
  }

  /** The parameters in this state's row of Q. */
  IntStream inQ(int state) {
    if (!(model instanceof Chain chain)) {
      return model instanceof Spring ? IntStream.of(0) : IntStream.empty();
    }
    int i = state / 2;
    if (i == chain.masses()) {
      return IntStream.of(index(COUPLING, 0));
    }
    int springs = chain.hasWall() ? chain.masses() : chain.masses() - 1;
    return state % 2 == 0
        ? IntStream.of(index(MASS, i))
        : IntStream.of(i - 1, i).filter(k -> k >= 0 && k < springs).map(k -> index(STIFFNESS, k));
  }

  /** The parameters in this state's row of R. */
  IntStream inR(int state) {
    return model instanceof Chain chain && state % 2 == 0 && state / 2 < chain.masses()
        ? IntStream.of(index(DAMPING, state / 2))
        : IntStream.empty();
  }
}
