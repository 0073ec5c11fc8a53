package portsplit.cli;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.formats.SystemFile;
import portsplit.master.Plan;
import portsplit.master.Summary;
import portsplit.master.coupling.Feedthroughs;
import portsplit.model.Chain;
import portsplit.model.InputException;
import portsplit.model.Method;
import portsplit.model.Names;
import portsplit.model.NaturalModes;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Port;
import portsplit.model.RunException;
import portsplit.model.Spring;
import portsplit.model.UnitSpec;
import portsplit.network.PortProposals;
import portsplit.system.Attempts;
import portsplit.system.Engine;
import portsplit.system.RunInfo;
import portsplit.system.Session;
import portsplit.system.SystemAnalysis;
import portsplit.units.MethodChoice;
import portsplit.verdict.SnapshotAdvice;

@Command(
    name = "check",
    description = "Say what a system or an FMU holds, what is wrong, and which guarantee applies.",
    footer = {"  portsplit check fmus/shaker/system.toml", "  portsplit check Pendulum.fmu"})
final class CheckCommand implements Runnable {
  private static final int MOST_VARIABLES = 200;
  private static final int MODES_SHOWN = 4;
  private static final int MOST_EQUATIONS = 40;

  @Mixin private SystemOptions source;
  @Mixin private ToleranceOption tolerance;
  @Mixin private HostOptions hosting;
  @Mixin private Terminal terminal;

  @Override
  @SuppressWarnings("try") // the bar works by being open
  public void run() {
    boolean single = SystemFile.hasExtension(source.path, "fmu");
    if (single) {
      try (Fmu fmu = Fmu.unpack(source.path)) {
        describe(fmu);
      }
    }
    try (var bar = terminal.preparing();
        SystemFile system = source.read(tolerance)) {
      Attempts.open(
          system.network(),
          system.plan(),
          Engine.JAVA,
          hosting.value(),
          terminal::warn,
          session -> {
            session.checkSavedStates();
            if (!single) {
              describe(system, session);
            }
            return session;
          });
      for (UnitSpec unit : system.network().units()) {
        if (unit instanceof UnitSpec.OfFmu fmu) {
          propose(fmu, system.plan());
        }
      }
    }
    terminal.say("\nNo errors found.");
  }

  private void propose(UnitSpec.OfFmu unit, Plan plan) {
    List<String> lines = PortProposals.of(unit, plan, hosting.value());
    if (!lines.isEmpty()) {
      terminal.say(
          "\n%s has no ports. Its physical units suggest these, to check and to paste into [units.%1$s]:"
              .formatted(unit.name()));
      lines.forEach(terminal::say);
    }
  }

  private void describe(SystemFile system, Session session) {
    Summary outlook = session.outlook();
    Plan plan = session.plan();
    terminal.say(
        "%s: %s by %s, from %s to %s s\n"
            .formatted(
                system.name(),
                plan.accuracy().tolerance() > 0
                    ? "to a tolerance of " + Numbers.text(plan.accuracy().tolerance())
                    : plan.describe(plan.steps()),
                RunInfo.method(plan, outlook),
                Numbers.text(plan.start()),
                Numbers.text(plan.stop())));
    Map<String, Summary.UnitResult> members = new HashMap<>();
    outlook.units().forEach(member -> members.put(member.name(), member));
    terminal.table(
        system.network().units().stream()
            .map(unit -> describe(unit, members.get(unit.name())))
            .toList());
    for (Summary.UnitResult unit : outlook.units()) {
      String reason = session.reasonForMethod(unit.name());
      if (!reason.isEmpty()) {
        terminal.say("%s runs by %s: %s.".formatted(unit.name(), unit.method(), reason));
      }
    }
    Outline.links(outlook, false, terminal);
    List<String> equations = LinkEquations.of(session.master().findings().wiring());
    equations.stream().limit(MOST_EQUATIONS).forEach(line -> terminal.say("  " + line));
    if (equations.size() > MOST_EQUATIONS) {
      terminal.say("  and " + (equations.size() - MOST_EQUATIONS) + " more equations");
    }
    for (Network.Input input : system.network().inputs()) {
      terminal.say("input on " + input.target() + ": " + input.signal());
    }
    for (var loop : new Feedthroughs(session.master().findings().wiring()).loops()) {
      terminal.say(
          "algebraic loop through "
              + some(loop.stream().map(Feedthroughs.Source::name).sorted().toList()));
    }
    lowestModes(system);
    terminal.say("\n" + outlook.verdict());
    String advice = SnapshotAdvice.of(plan.scheme(), outlook.links(), outlook.units());
    if (!advice.isEmpty()) {
      terminal.say("For second order, try " + advice + ".");
    }
  }

  /** They are left out if they would keep the user waiting, or cannot be found. */
  private void lowestModes(SystemFile system) {
    if (!SystemAnalysis.isQuick(system.network())) {
      return;
    }
    NaturalModes found;
    try {
      found =
          new SystemAnalysis(system.network(), system.plan(), hosting.value(), warning -> {})
              .modes(MODES_SHOWN);
    } catch (InputException | RunException e) {
      return; // the system can still run, and `modes` gives the cause
    }
    List<String> modes =
        found.modes().stream()
            .map(
                mode ->
                    Numbers.text(mode.frequency(), 4)
                        + " Hz"
                        + (mode.unstable()
                            ? " (unstable)"
                            : mode.damping() == 0
                                ? ""
                                : " (" + Numbers.text(100 * mode.damping(), 3) + " % damped)"))
            .toList();
    if (!modes.isEmpty()) {
      terminal.say("lowest modes: " + String.join(", ", modes));
    }
  }

  /** A part of an assembly is no member of the run. */
  private static List<String> describe(UnitSpec unit, Summary.@Nullable UnitResult member) {
    if (unit instanceof UnitSpec.OfModel own) {
      String kind =
          own.model() instanceof Chain
              ? "msd-chain"
              : own.model() instanceof Spring ? "spring" : "matrices";
      return List.of(
          unit.name(),
          kind,
          "states: " + own.model().states().size() + ", substeps: " + own.substeps(),
          "ports: " + some(own.model().ports().stream().map(Port::name).toList()));
    }
    Objects.requireNonNull(member);
    return List.of(
        unit.name(),
        String.valueOf(((UnitSpec.OfFmu) unit).file().getFileName()),
        "method: " + member.method(),
        "ports: " + some(member.ports()));
  }

  private void describe(Fmu fmu) {
    ModelDescription description = fmu.description();
    List<String> sides =
        Stream.concat(
                description.coSimulation().map(side -> "Co-Simulation").stream(),
                description.modelExchange().map(side -> "Model Exchange").stream())
            .toList();
    terminal.say(
        description.root().text("modelName", "")
            + ": FMI "
            + description.version()
            + ", from "
            + description.root().text("generationTool", "an unnamed tool")
            + "\n");
    terminal.table(
        List.of(
            List.of("offers", some(sides)),
            List.of("platforms", some(fmu.platforms())),
            List.of("inputs", names(description, ScalarVariable::input)),
            List.of("outputs", names(description, ScalarVariable::output)),
            List.of(
                "parameters", names(description, scalar -> scalar.causality().equals("parameter"))),
            List.of("continuous states", String.valueOf(description.states())),
            List.of("event indicators", String.valueOf(description.eventIndicators())),
            List.of("saves its state", description.savesState() ? "yes" : "no"),
            List.of(
                "varies its step",
                description.can("canHandleVariableCommunicationStepSize") ? "yes" : "no")));
    terminal.say("\n" + promise(fmu));
    if (description.isFmi1()) {
      terminal.say("An FMI 1.0 FMU runs in Portsplit's own process, where a crash ends it.");
    }
    if (MethodChoice.oneEulerStep(fmu)) {
      terminal.say("In Co-Simulation, " + MethodChoice.EULER + ".");
    }
  }

  private static String promise(Fmu fmu) {
    ModelDescription description = fmu.description();
    if (description.selfCouplingStep().isPresent()) {
      return "It is a self-coupling part of an SSP, and runs only with its neighbours, at a step of"
          + " "
          + Numbers.text(description.selfCouplingStep().get(), 15)
          + " s.";
    }
    if (!description.whyMeasured().isEmpty()) {
      return "Measured, not guaranteed: it " + description.whyMeasured() + ".";
    }
    if (description.contract().isPresent()) {
      return "Guaranteed: it meets the port contract, so coupling it cannot create energy. Ports: "
          + some(
              description.contract().get().stream()
                  .map(ModelDescription.ContractPort::name)
                  .toList());
    }
    Method best = MethodChoice.ranked(fmu).get(0);
    return "Measured, not guaranteed: it does not meet the port contract. Its best method for"
        + " coupling is "
        + best
        + (best.iterates() ? "." : ". For second order, try method = \"snapshot\".");
  }

  private static String names(ModelDescription description, Predicate<ScalarVariable> which) {
    List<String> names =
        description.scalars().stream().filter(which).map(ScalarVariable::name).toList();
    return names.isEmpty() ? "none" : Names.some(names, MOST_VARIABLES);
  }

  private static String some(List<String> names) {
    return names.isEmpty() ? "none" : Names.some(names, Outline.MOST_LINES);
  }
}
