package portsplit.export.modelica;

import static portsplit.export.modelica.Sections.SI;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import portsplit.algebra.Entries;
import portsplit.export.ExchangeFmu;
import portsplit.export.ShownSums;
import portsplit.model.Chain;
import portsplit.model.Matrices;
import portsplit.model.ModalForm;
import portsplit.model.Model;

/**
 * Writes the model of one unit. The FMU gives the matrix of the flow, and the energies. How the
 * ports act, {@code B u} and {@code y = Cᵀ x + D u}, stands in equations. So a tool sees no loop
 * through the FMU, and can differentiate the constraint of a rigid joint.
 */
final class ComponentWriter {
  private static final Map<String, String> MEANINGS =
      Map.of(
          "mass", "Mass",
          "stiffness", "Spring constant",
          "damping", "Constant of the damper from a mass to the ground",
          "couplingStiffness", "Constant of the spring at flange spring");

  private final Component component;
  private final ExchangeFmu fmu;
  private final Nominals nominals;
  private final Model model;
  private final int size;
  private final Sections text = new Sections();

  private ComponentWriter(Component component, ExchangeFmu fmu, Nominals nominals) {
    this.nominals = nominals;
    this.fmu = fmu;
    this.component = component;
    model = component.unit.model();
    size = model.states().size();
  }

  /** The folder is that of the unpacked FMU, as an expression. */
  static String write(Component component, ExchangeFmu fmu, Nominals nominals, String folder) {
    var writer = new ComponentWriter(component, fmu, nominals);
    writer.parameters(folder);
    if (writer.model instanceof Chain chain) {
      writer.chain(chain);
    } else if (writer.model instanceof Matrices matrices) {
      writer.matrices(matrices);
    } else {
      writer.spring();
    }
    IntStream.range(0, component.connectors.size())
        .forEach(new ConnectorWriter(component, writer.text)::write);
    writer.ledger();
    return writer.text.model(component.name, fmu.summary(), Icons.of(component));
  }

  private void parameters(String folder) {
    List<String> vectors = new ArrayList<>();
    for (ExchangeFmu.Parameter parameter : fmu.parameters()) {
      String name = parameter.variable().name();
      List<Double> values = parameter.values();
      boolean one = values.size() == 1;
      text.show(
          "parameter "
              + Sections.type(parameter.variable().unit())
              + " "
              + name
              + (one
                  ? "(min = 0) = " + Literals.number(values.get(0))
                  : "[" + values.size() + "](each min = 0) = " + Literals.vector(values)),
          MEANINGS.getOrDefault(name, name));
      vectors.add(one ? "{" + name + "}" : name);
    }
    // Without parameters, a count of 0 stands for an empty array.
    String values = vectors.isEmpty() ? "{0.0}, 0" : "cat(1, " + String.join(", ", vectors) + ")";
    text.hide(
        "parameter Internal.Fmu fmu = Internal.Fmu(getInstanceName(),\n    %s,\n    \"%s\", \"%s\", %s, %s,\n    %s)"
            .formatted(folder, fmu.identifier(), fmu.guid(), size, model.ports().size(), values));
  }

  private void declare(States states, String type, String meaning) {
    double[] sizes = nominals.states(model);
    List<Double> start = new ArrayList<>();
    List<Double> nominal = new ArrayList<>();
    for (int i = 0; i < states.count(); i++) {
      start.add(component.start(states.index(i)));
      nominal.add(sizes[states.index(i)]);
    }
    text.showStart(
        "%s %s_start[%s] = %s"
            .formatted(type, states.name(), states.count(), Literals.vector(start)),
        meaning);
    text.show(
        "%s %2$s[%3$s](start = %2$s_start, each fixed = true,\n    nominal = %4$s)"
            .formatted(type, states.name(), states.count(), Literals.vector(nominal)),
        meaning);
    text.initially(
        "Internal.checkStart(getInstanceName() + \".%1$s\", %1$s, %1$s_start)"
            .formatted(states.name()));
  }

  private void flow(States states) {
    new FlowWriter(component, text, states).write(fmu.pattern());
  }

  private void chain(Chain chain) {
    int n = chain.masses();
    var momenta = new States("p", 0, 2, n);
    declare(new States("q", 1, 2, n), SI + (turns() ? "Angle" : "Position"), "Positions");
    declare(momenta, SI + (turns() ? "AngularMomentum" : "Momentum"), "Momenta");
    text.show(SI + (turns() ? "AngularVelocity" : "Velocity") + " v[" + n + "]", "Velocities");
    text.hide("Real x[" + size + "] \"The states in the FMU's order\"");
    text.equate(
        """
        for i in 1:%s loop
            x[2*i - 1] = p[i];
            x[2*i] = q[i];
            p[i] = mass%s*v[i];
            der(q[i]) = v[i];
          end for\
        """
            .formatted(n, chain.given().get(0).length > 1 ? "[i]" : ""));
    flow(momenta);
    text.equate("head_y = v[1]");
    text.equate("tail_y = v[" + n + "]");
    if (chain.coupling().isPresent()) {
      stretch(turns() ? "q[1] - spring.phi" : "q[1] - spring.s");
      text.equate("spring_y = couplingStiffness*stretch");
    }
  }

  private boolean turns() {
    return model.rotational();
  }

  private void spring() {
    text.hide("Real x[1] \"The FMU's state\"");
    stretch(turns() ? "tail.phi - head.phi" : "tail.s - head.s");
    text.equate("head_y = stiffness*stretch");
    text.equate("tail_y = -head_y");
  }

  /** It follows from the positions, as in the library's springs, and so is no state here. */
  private void stretch(String difference) {
    text.show(
        "parameter "
            + SI
            + (turns() ? "Angle" : "Position")
            + " stretch0 = "
            + Literals.number(component.stretchAtOrigin(port -> 0)),
        "Stretch of the spring while both its ends are at position 0");
    text.show(SI + (turns() ? "Angle" : "Position") + " stretch", "Stretch of the spring");
    text.equate("stretch = stretch0 + " + difference);
    text.equate("x[" + size + "] = stretch");
  }

  private void matrices(Matrices matrices) {
    if (matrices.secondOrder()) {
      boolean modal = ModalForm.of(matrices).isPresent();
      String q = modal ? ModalForm.POSITIONS : "q";
      String v = modal ? ModalForm.VELOCITIES : "v";
      var velocities = new States(v, size / 2, 1, size / 2);
      declare(new States(q, 0, 1, size / 2), "Real", modal ? "Modal displacements" : "Positions");
      declare(velocities, "Real", modal ? "Modal velocities" : "Velocities");
      text.hide(
          "Real x[%s] = cat(1, %s, %s) \"The states in the FMU's order\"".formatted(size, q, v));
      text.equate("der(" + q + ") = " + v);
      sums();
      flow(velocities);
    } else {
      var all = new States("x", 0, 1, size);
      declare(all, "Real", "States");
      flow(all);
    }
    List<Connector> connectors = component.connectors;
    List<Literals.Sum> outputs = connectors.stream().map(port -> new Literals.Sum()).toList();
    Entries.forEach(
        matrices.pencil().c,
        (state, port, gain) -> text.addTerm(outputs.get(port), gain, component.state(state)));
    Entries.forEach(
        matrices.pencil().d,
        (port, other, gain) ->
            text.addTerm(outputs.get(port), gain, connectors.get(other).taken()));
    for (int port = 0; port < connectors.size(); port++) {
      text.equate(connectors.get(port).output() + " = " + outputs.get(port));
    }
  }

  private void sums() {
    ShownSums shown = component.sums;
    List<Literals.Sum> sums = shown.variables().stream().map(sum -> new Literals.Sum()).toList();
    Entries.forEach(
        shown.ofStates(),
        (state, i, gain) -> text.addTerm(sums.get(i), gain, component.state(state)));
    Entries.forEach(
        shown.ofInputs(),
        (port, i, gain) -> text.addTerm(sums.get(i), gain, component.connectors.get(port).taken()));
    for (int i = 0; i < sums.size(); i++) {
      String given = shown.variables().get(i).name();
      String name = component.sumNames.getOrDefault(given, given);
      text.show("Real " + name, given.endsWith("]") ? given : "Output " + given);
      text.equate(name + " = " + sums.get(i));
    }
  }

  /** The work at a flange is not integrated: a force that jumps at a spring's end has no power. */
  private void ledger() {
    text.show(SI + "Energy energy", "Energy stored now");
    text.show(
        SI + "Energy dissipated(nominal = " + Literals.number(nominals.energy()) + ")",
        "Energy lost since the start");
    text.show(SI + "Energy supplied", "Energy taken in since the start, by the balance");
    text.hide(SI + "Power loss");
    text.hide("parameter " + SI + "Energy energy0(fixed = false)");
    String inputs =
        model.feedsThrough()
            ? component.connectors.stream()
                .map(Connector::taken)
                .collect(Collectors.joining(", ", "{", "}"))
            : "zeros(" + component.connectors.size() + ")";
    text.initially("energy0 = energy");
    text.initially("dissipated = 0");
    text.equate("(energy, loss) = Internal.ledger(fmu, x, " + inputs + ")");
    text.equate("der(dissipated) = loss");
    text.equate("supplied = energy - energy0 + dissipated");
  }
}
