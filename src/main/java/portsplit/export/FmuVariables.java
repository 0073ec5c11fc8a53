package portsplit.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.ModelDescription;
import portsplit.master.unit.Unit;
import portsplit.model.Port;
import portsplit.model.Variable;

/** The Real variables of one FMU, in the order of its model description. */
final class FmuVariables {
  /** Causality, variability and initial. */
  enum Role {
    INPUT("input", null, null),
    DISCRETE_INPUT("input", "discrete", null),
    OUTPUT("output", null, null),
    DISCRETE_OUTPUT("output", "discrete", null),
    STATE("output", null, "exact"),
    PARAMETER("parameter", "fixed", null),
    TUNABLE("parameter", "tunable", null),
    LOCAL(null, null, null),
    DISCRETE_LOCAL(null, "discrete", null),
    FIXED_LOCAL(null, "fixed", null);

    final @Nullable String causality;
    final @Nullable String variability;
    final @Nullable String initial;

    Role(@Nullable String causality, @Nullable String variability, @Nullable String initial) {
      this.causality = causality;
      this.variability = variability;
      this.initial = initial;
    }

    boolean input() {
      return "input".equals(causality);
    }

    boolean output() {
      return "output".equals(causality);
    }
  }

  /** One variable. */
  record Entry(
      Variable variable,
      VariableGroup group,
      int index,
      Role role,
      @Nullable Double start,
      String description) {
    int reference() {
      return group.reference(index);
    }
  }

  private static final Map<String, String> RATE_UNITS =
      Map.of("m", "m/s", "N.s", "N", "J", "W", "rad", "rad/s", "N.m.s", "N.m");

  final List<Entry> entries = new ArrayList<>();
  private final Map<Integer, Integer> positions = new HashMap<>();
  private final FmuContents contents;
  private final List<Port> ports;

  FmuVariables(FmuContents contents) {
    this.contents = contents;
    ports = contents.model().ports();
    SelfCoupling coupling = contents.coupling();
    for (int i = 0; i < ports.size(); i++) {
      Port port = ports.get(i);
      if (coupling == null) {
        add(
            port.input(),
            VariableGroup.PORT_U,
            i,
            Role.INPUT,
            contents.startInputs().getOrDefault(i, 0.0),
            "Input of port " + port.name() + ", held over a step");
      }
      add(
          port.output(),
          VariableGroup.PORT_Y,
          i,
          Role.OUTPUT,
          null,
          "Output of port " + port.name() + "; u times y is the power that flows in");
    }
    add(Unit.LEDGER.get(0), VariableGroup.LEDGER, 0, Role.OUTPUT, null, "Energy stored now");
    add(
        Unit.LEDGER.get(1),
        VariableGroup.LEDGER,
        1,
        Role.STATE,
        0.0,
        "Energy taken in through the ports since the start");
    add(
        Unit.LEDGER.get(2),
        VariableGroup.LEDGER,
        2,
        Role.STATE,
        0.0,
        "Energy lost since the start");
    for (Parameters.Parameter parameter :
        new Parameters(contents.model()).list(!contents.large())) {
      add(
          parameter.variable(),
          VariableGroup.PARAMETER,
          parameter.index(),
          Role.PARAMETER,
          parameter.value(),
          describe(parameter.variable()));
    }
    List<Variable> states = contents.model().states();
    boolean computed = contents.model().constrained(); // from the start parameters
    for (int i : contents.exposedStates()) {
      add(
          states.get(i),
          VariableGroup.STATE,
          i,
          computed ? Role.OUTPUT : Role.STATE,
          computed ? null : start(i),
          describe(states.get(i)));
    }
    addSums();
    if (coupling == null) {
      addContract();
    } else {
      addSelfCoupling(coupling);
    }
    for (int i = 0; contents.offersModelExchange() && i < states.size() + 2; i++) {
      Variable state = i < states.size() ? states.get(i) : Unit.LEDGER.get(i - states.size() + 1);
      var rate =
          new Variable("der(" + state.name() + ")", RATE_UNITS.getOrDefault(state.unit(), ""));
      add(rate, VariableGroup.DERIVATIVE, i, Role.LOCAL, null, "Rate of change of " + state.name());
    }
    if (!contents.forRun()) {
      addStartParameters();
    }
    if (contents.offersMoments()) {
      addMoments();
    }
  }

  /** They follow the ports' outputs in their group. */
  private void addSums() {
    List<Variable> sums = contents.sums().variables();
    for (int i = 0; i < sums.size(); i++) {
      String what = sums.get(i).name().endsWith("]") ? describe(sums.get(i)) : "Output";
      add(sums.get(i), VariableGroup.PORT_Y, ports.size() + i, Role.OUTPUT, null, what);
    }
  }

  /** Version 2 of the port contract. A master sets parameters, so that no input needs feeding. */
  private void addMoments() {
    addSetting(0, "moments", "Number of moments that the ports exchange");
    addSetting(1, "gaussSteps", "Gauss steps in an advance by the horizon, if not substeps");
    addSetting(2, "rehearse", "1 for a step that only takes up horizon and gaussSteps");
    add(
        new Variable("rate", "1/s"),
        VariableGroup.MOMENTS,
        3,
        Role.FIXED_LOCAL,
        null,
        contents.model().plain()
            ? "Bound on the energy norm of (J - R) Q"
            : "Estimate of the energy norm of the flow, with a margin");
    add(
        new Variable("exactFlow", ""),
        VariableGroup.MOMENTS,
        4,
        Role.FIXED_LOCAL,
        null,
        "1 if an advance with moments is exact");
    add(
        new Variable("stepError", ""),
        VariableGroup.MOMENTS,
        5,
        Role.DISCRETE_LOCAL,
        null,
        "Bound on the energy norm of the next advance's error");
    for (int i = 0; i < ports.size(); i++) {
      Port port = ports.get(i);
      addMomentsOf(
          i, of(port, ".uMoment", port.inputUnit()), VariableGroup.U_MOMENT, "Moments added to u");
      addMomentsOf(
          i,
          of(port, ".aMoment", port.outputUnit()),
          VariableGroup.A_MOMENT,
          "Moments of y over the horizon, if u were 0");
      addMomentsOf(
          i,
          of(port, ".Zu", port.outputUnit()),
          VariableGroup.ZU,
          "Moments of y from rest, under uMoment");
      addMomentsOf(
          i,
          of(port, ".Wu", ""),
          VariableGroup.WU,
          "Gradient by uMoment of the energy that it leaves from rest");
    }
  }

  private void addSetting(int index, String name, String description) {
    add(
        new Variable(name, ""),
        VariableGroup.MOMENTS,
        index,
        Role.TUNABLE,
        0.0,
        description + "; leave at 0 unless the master couples by moments");
  }

  private void addMomentsOf(int port, Variable array, VariableGroup group, String description) {
    boolean set = group == VariableGroup.U_MOMENT;
    for (int k = 0; k < ModelDescription.MOST_MOMENTS; k++) {
      add(
          new Variable(array.name() + "[" + (k + 1) + "]", array.unit()),
          group,
          k * ports.size() + port,
          set ? Role.TUNABLE : Role.DISCRETE_LOCAL,
          set ? 0.0 : null,
          k == 0 ? description : "");
    }
  }

  private double start(int state) {
    return contents.unit().initial().getOrDefault(state, 0.0);
  }

  /** After the states, so that they prevail in a host that sets all start values in this order. */
  private void addStartParameters() {
    for (Entry state :
        entries.stream().filter(entry -> entry.group() == VariableGroup.STATE).toList()) {
      add(
          state.variable().within("start"),
          VariableGroup.START,
          state.index(),
          Role.PARAMETER,
          start(state.index()),
          "Start value of " + state.variable().name());
    }
  }

  private static String describe(Variable variable) {
    return switch (variable.name().replaceAll("^.*\\.|\\[.*", "")) {
      case "p" -> "Momentum";
      case "q" -> "Position";
      case "v" -> "Velocity";
      case "mode" -> "Displacement of a mode, scaled to a modal mass of 1";
      case "modeRate" -> "Velocity of a mode";
      case "stretch" -> "Stretch of the spring";
      case "mass" -> "Mass; greater than 0";
      case "stiffness" -> "Spring constant; not negative";
      case "damping" -> "Constant of the damper to the ground; not negative";
      case "couplingStiffness" -> "Constant of the spring at port spring; not negative";
      default -> "State";
    };
  }

  private void addContract() {
    for (int i = 0; i < ports.size(); i++) {
      Port port = ports.get(i);
      String impulseUnit = Map.of("N", "N.s", "m/s", "m").getOrDefault(port.inputUnit(), "");
      add(
          of(port, ".impulse", impulseUnit),
          VariableGroup.PORT_IMPULSE,
          i,
          Role.INPUT,
          0.0,
          "Impulse at the start of each step; leave at 0 unless the master splits");
      add(
          of(port, ".mean", port.outputUnit()),
          VariableGroup.PORT_MEAN,
          i,
          Role.DISCRETE_LOCAL,
          null,
          "Mean of y over the last step");
      add(
          of(port, ".a", port.outputUnit()),
          VariableGroup.PORT_A,
          i,
          Role.LOCAL,
          null,
          "Mean of y over a step of length horizon, if u were 0");
      for (int j = 0; j < ports.size(); j++) {
        String column = "[" + (j + 1) + "]";
        String other = ports.get(j).name();
        add(
            of(port, ".M" + column, ""),
            VariableGroup.PORT_M,
            j * ports.size() + i,
            Role.FIXED_LOCAL,
            null,
            "Change of y per impulse on port " + other);
        add(
            of(port, ".Z" + column, ""),
            VariableGroup.PORT_Z,
            j * ports.size() + i,
            Role.DISCRETE_LOCAL,
            null,
            "Change of that mean per input on port " + other);
      }
    }
    add(
        new Variable("horizon", "s"),
        VariableGroup.STEPPING,
        0,
        Role.INPUT,
        0.0,
        "Length of the step after the next one, for a and Z; leave at 0 unless the master needs"
            + " them");
    add(
        new Variable("advances", ""),
        VariableGroup.STEPPING,
        1,
        Role.INPUT,
        1.0,
        "Number of equal advances in each step; leave at 1 unless the master splits");
  }

  private void addSelfCoupling(SelfCoupling coupling) {
    List<SelfCoupling.Link> own = SelfCoupling.published(contents.unit(), coupling.moments());
    for (int i = 0; i < own.size(); i++) {
      add(
          new Variable(own.get(i).output(), own.get(i).port().outputUnit()),
          VariableGroup.PORT_AHEAD,
          i,
          Role.DISCRETE_OUTPUT,
          null,
          coupling.moments() > 0
              ? "Moment of y over the next step, if u were 0"
              : "y after the free first half of the next step");
    }
    add(
        new Variable("clock", ""),
        VariableGroup.OWN_CLOCK,
        0,
        Role.DISCRETE_OUTPUT,
        null,
        "Number of the next step, counted from 1");
    for (int i = 0; i < coupling.links().size(); i++) {
      SelfCoupling.Link link = coupling.links().get(i);
      add(
          new Variable(link.input(), link.port().outputUnit()),
          VariableGroup.FROM_AHEAD,
          i,
          Role.DISCRETE_INPUT,
          SelfCoupling.NOT_CONNECTED,
          "Connect to " + link.unit() + "." + link.output());
    }
    for (int i = 0; i < coupling.neighbours().size(); i++) {
      String unit = coupling.neighbours().get(i);
      add(
          new Variable(SelfCoupling.input(unit, "clock"), ""),
          VariableGroup.FROM_CLOCK,
          i,
          Role.DISCRETE_INPUT,
          0.0,
          "Connect to " + unit + ".clock");
    }
  }

  private static Variable of(Port port, String suffix, String unit) {
    return new Variable(port.name() + suffix, unit);
  }

  private void add(
      Variable variable,
      VariableGroup group,
      int index,
      Role role,
      @Nullable Double start,
      String description) {
    entries.add(new Entry(variable, group, index, role, start, description));
    positions.put(group.reference(index), entries.size());
  }

  /** The variable's index in the model description, counted from 1; 0 if it is left out. */
  int position(int reference) {
    return positions.getOrDefault(reference, 0);
  }

  /** The reference of the state whose rate of change is this entry. */
  int stateOf(Entry derivative) {
    int beyond = derivative.index() - contents.model().states().size();
    return beyond < 0
        ? VariableGroup.STATE.reference(derivative.index())
        : VariableGroup.LEDGER.reference(beyond + 1);
  }
}
