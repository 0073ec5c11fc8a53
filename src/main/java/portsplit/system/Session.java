package portsplit.system;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.export.RunFmus;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.host.Hosting;
import portsplit.fmi.host.Hosts;
import portsplit.master.ErrorEstimate;
import portsplit.master.Master;
import portsplit.master.Plan;
import portsplit.master.Row;
import portsplit.master.Steering;
import portsplit.master.Summary;
import portsplit.master.unit.Unit;
import portsplit.model.Internal;
import portsplit.model.Limits;
import portsplit.model.Method;
import portsplit.model.ModalForm;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Readouts;
import portsplit.model.RunException;
import portsplit.model.UnitSpec;
import portsplit.network.CouplingAdvice;
import portsplit.network.JointSigns;
import portsplit.network.LinkConversion;
import portsplit.network.OneWayPorts;
import portsplit.network.ParameterLinks;
import portsplit.network.PortOrientation;
import portsplit.network.WholeSignals;
import portsplit.units.Importer;
import portsplit.units.JavaUnit;
import portsplit.units.JoinedUnit;
import portsplit.units.LinearUnit;
import portsplit.units.MeasuredUnit;
import portsplit.units.MethodChoice;
import portsplit.verdict.Verdict;

/** A network's units, opened in an engine and wired to a master, for one run. */
@Internal
public final class Session implements AutoCloseable {
  private final List<Unit> units = new ArrayList<>();
  private final Map<String, Fmu> unopened = new HashMap<>();
  private final List<String> warnings = Collections.synchronizedList(new ArrayList<>());
  private final Consumer<String> warn;
  private final Hosts hosts;
  private final Master master;
  private final Network network;
  private final Plan plan;
  private final MethodChoice methods;
  private @Nullable ErrorEstimate piloted;
  private @Nullable CheckRuns checks;
  private List<String> announced = List.of();

  /**
   * Opens everything, or closes what it has opened and throws.
   *
   * @param listener gets each warning as it arises; the run's summary has them all again
   */
  public Session(Network network, Plan plan, Engine engine, Consumer<String> listener) {
    this(network, plan, engine, Hosting.DEFAULT, listener);
  }

  public Session(
      Network network, Plan plan, Engine engine, Hosting hosting, Consumer<String> listener) {
    this(
        Reduction.of(network, plan, hosting, PilotObserver.NONE),
        engine,
        hosting,
        new MethodChoice(),
        false,
        listener);
  }

  Session(
      Reduction.Choice choice,
      Engine engine,
      Hosting hosting,
      MethodChoice methods,
      boolean stepped,
      Consumer<String> listener) {
    this.methods = methods;
    network = choice.network();
    plan = withFullNames(choice.plan(), network);
    warn = listener.andThen(warnings::add);
    hosts = new Hosts(hosting, warn);
    try {
      check(network, plan);
      Map<String, ModelDescription> models = unpack(network);
      var signals = new WholeSignals(models);
      Network oriented =
          JointSigns.apply(
              PortOrientation.apply(signals.byElement(network), models, plan, hosts, warn), models);
      Network wired =
          ParameterLinks.apply(
              LinkConversion.apply(oriented, models, warn), models, plan, hosts, warn);
      open(wired, signals.exactEnds(wired), plan, engine, methods);
      markMeasured(models);
      master = new Master(stepped ? Steering.settable(wired, units) : wired, units, plan);
      CouplingAdvice.on(network, models).forEach(warn);
      SystemWarnings.on(network, plan).forEach(warn);
    } catch (RuntimeException | OutOfMemoryError e) {
      close();
      throw e;
    }
  }

  /** Where there is only one unit, a recorded name may leave it out. */
  private static Plan withFullNames(Plan plan, Network network) {
    if (network.units().size() != 1 || Names.isAssembly(network.units().get(0).name())) {
      return plan;
    }
    String unit = network.units().get(0).name();
    Predicate<String> full =
        glob -> glob.startsWith("*") || Names.globs(List.of(Network.unitOf(glob))).test(unit);
    return plan.recording(
        plan.interval(),
        plan.record().stream().map(glob -> full.test(glob) ? glob : unit + "." + glob).toList());
  }

  static void check(Network network, Plan plan) {
    Map<String, String> names = new LinkedHashMap<>();
    for (UnitSpec unit : network.units()) {
      // Names become file names and C identifiers, where these differences are lost.
      String other = names.put(Names.identifier(unit.name()).toLowerCase(Locale.ROOT), unit.name());
      if (other != null) {
        throw unit.place()
            .error(
                "the units '%s' and '%s' need names that differ in more than letter case, - and _"
                    .formatted(other, unit.name()));
      }
    }
    plan.place().blame(() -> Numbers.count("the number of units", names.size(), Limits.UNITS));
    OneWayPorts.check(network);
    Set<String> valid = new LinkedHashSet<>(names.values());
    for (String fast : plan.fast()) {
      if (!valid.contains(fast)) {
        throw plan.place().error("fast: " + Names.unknown("unit", fast, valid));
      }
    }
  }

  private Map<String, ModelDescription> unpack(Network network) {
    Map<String, ModelDescription> models = new HashMap<>();
    for (UnitSpec spec : network.units()) {
      if (spec instanceof UnitSpec.OfFmu file) {
        Fmu fmu = file.place().blame(() -> Importer.unpack(file));
        unopened.put(spec.name(), fmu);
        models.put(spec.name(), fmu.description());
      }
    }
    return models;
  }

  /** The FMUs are opened first, since their methods decide which of our units join them. */
  private void open(
      Network network, Set<String> exact, Plan plan, Engine engine, MethodChoice methods) {
    var importer = new Importer(network, plan, methods, hosts, warn);
    importer.keepDigitsOf(exact);
    for (UnitSpec spec : network.units()) {
      if (spec instanceof UnitSpec.OfFmu fmu) {
        methods.opening(fmu.name());
        units.add(importer.open(fmu, Objects.requireNonNull(unopened.remove(spec.name()))));
        methods.opening("");
      }
    }
    Set<String> joining = plan.controlled() ? JoinedUnit.among(network, units) : Set.of();
    Map<String, List<String>> sources = network.sources();
    Set<String> impacted = network.rigidlyJoined(); // an FMU takes no kick between its moments
    for (int i = 0; i < network.units().size(); i++) {
      if (!(network.units().get(i) instanceof UnitSpec.OfModel spec)) {
        continue;
      }
      List<String> read = sources.getOrDefault(spec.name(), List.of());
      if (joining.contains(spec.name())) {
        units.add(i, new JoinedUnit(spec, read, plan));
      } else if (engine == Engine.JAVA
          || impacted.contains(spec.name())
          || Names.isAssembly(spec.name())
          || ModalForm.of(spec.model()).isPresent()) {
        units.add(i, JavaUnit.of(spec, plan));
      } else {
        units.add(i, exported(spec, read, importer));
      }
    }
  }

  private void markMeasured(Map<String, ModelDescription> models) {
    for (int i = 0; i < units.size(); i++) {
      UnitSpec spec = network.units().get(i);
      String why =
          spec instanceof UnitSpec.OfModel own
              ? own.model().whyMeasured()
              : Objects.requireNonNull(models.get(spec.name())).whyMeasured();
      if (!why.isEmpty() && units.get(i).description().method() == Method.CONTRACT) {
        units.set(i, new MeasuredUnit(units.get(i), why));
      }
    }
  }

  /** The unit, showing the states that the run reads even if it is large. */
  private static UnitSpec.OfModel exposing(
      UnitSpec.OfModel unit, List<String> patterns, List<String> connected) {
    Predicate<String> recorded = Names.globs(patterns);
    UnitSpec.OfModel shown =
        unit.exposing(ChainSample.states(unit)).exposing(new Names.OneOf(Set.copyOf(connected)));
    Readouts readouts = Readouts.of(unit.model()).orElse(null);
    if (readouts != null) {
      shown = shown.exposing(readouts.needs(name -> recorded.test(unit.name() + "." + name)));
    }
    return patterns.isEmpty()
        ? shown
        : shown.exposing(state -> recorded.test(unit.name() + "." + state));
  }

  private Unit exported(UnitSpec.OfModel spec, List<String> connected, Importer importer) {
    String file = spec.name() + ".fmu";
    var fmu =
        new UnitSpec.OfFmu(
            spec.name(), Path.of(file), new Place(file), spec.substeps(), List.of(), spec.place());
    var wanted = exposing(spec, plan.record(), connected);
    Unit unit =
        importer.openOwn(
            fmu, RunFmus.of(wanted, List.of(spec.expose(), connected), plan, fmu.origin()));
    ((LinearUnit) unit).show(wanted.model());
    return unit;
  }

  /** Has the run begin with these warnings. */
  void announce(List<String> changes) {
    announced = List.copyOf(changes);
  }

  /** Has the run report the error that pilot runs found for its step. */
  Session piloted(ErrorEstimate error) {
    piloted = error;
    return this;
  }

  /** Has the run be one of these, if its error has no bound. */
  void checkBy(CheckRuns runs) {
    checks = runs.applies(master) ? runs : null;
  }

  /** Whether another run may take the place of this one: a check run, or one by plainer methods. */
  public boolean provisional() {
    return checks != null || methods.mayGiveWay();
  }

  /** Whether the own solver of the FMU of this name is one Euler step in each call. */
  boolean oneEulerStep(String unit) {
    return methods.reason(unit).contains(MethodChoice.EULER);
  }

  /** This run with the step, rows and substeps that it really has. */
  public RunInfo asRun(RunInfo asked) {
    return new RunInfo(asked.name(), network, plan, asked.engine(), asked.settings());
  }

  /** The warnings so far. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Whether any of these warnings is more than what FMUs have printed, as many do all the time. */
  public boolean troubled(List<String> given) {
    return !given.stream().allMatch(hosts::printed);
  }

  /** What can be said of the run after it has failed. */
  public Summary failure(RunException cause) {
    Summary summary = outlook().withVerdict("Failed: " + cause.getMessage());
    return summary.withWarnings(
        Stream.concat(warnings().stream(), summary.warnings().stream()).toList());
  }

  /** What can be said of the run as far as it has got; before its start, without running. */
  public Summary outlook() {
    return Verdict.of(master.findings());
  }

  /** Why the FMU of this name has its method; empty for any other unit. */
  public String reasonForMethod(String unit) {
    return methods.reason(unit);
  }

  /** With the scheme that it really has. */
  public Plan plan() {
    return plan;
  }

  public Master master() {
    return master;
  }

  /** The watched positions of the unit at this place in the network, if it is a chain. */
  public Optional<ChainSample> sample(int unit) {
    return ChainSample.of(network.units().get(unit), units.get(unit));
  }

  /** Without a run: initialises the units, if that shows whether a saved state can be trusted. */
  public void checkSavedStates() {
    announced.forEach(warn);
    if (units.stream().anyMatch(unit -> unit.description().method() == Method.ROLLBACK)) {
      try (master) {
        master.start(row -> {}, 1);
      }
    }
  }

  /** Runs on all cores. */
  public Summary run(Consumer<Row> observer) {
    return run(observer, Runtime.getRuntime().availableProcessors());
  }

  public Summary run(Consumer<Row> observer, int threads) {
    if (StepSearch.needed(plan) && piloted == null) {
      throw new IllegalStateException("the step is not found yet; use Attempts.run");
    }
    announced.forEach(warn);
    try {
      master.run(checks == null ? observer : checks.observer(master).andThen(observer), threads);
    } catch (RunException e) {
      throw explained(e);
    }
    return conclude(false);
  }

  /** Begins a stepped run. */
  public void start(Consumer<Row> observer) {
    announced.forEach(warn);
    master.start(observer, Runtime.getRuntime().availableProcessors());
  }

  /** A failure of the run, with what the run shows of its cause. */
  public RunException explained(RunException failure) {
    return master.cancelled() ? failure : Verdict.explained(failure, master.findings());
  }

  /** Ends a stepped run; {@code steered} if it was given inputs on the way. */
  public Summary finish(boolean steered) {
    master.finish();
    return conclude(steered);
  }

  private Summary conclude(boolean steered) {
    boolean givenStep = piloted == null && plan.accuracy().tolerance() == 0;
    Summary summary = givenStep ? Verdict.atGivenStep(master.findings()) : outlook();
    ErrorEstimate error = piloted == null ? summary.error() : piloted;
    error = error == null ? null : confirmed(error, steered);
    if (error != null && Reduction.truncates(network)) { // two bases have been compared
      error = error.measured(error.estimate(), error.variable(), error.leftOut());
    }
    summary.warnings().forEach(warn);
    // What FMUs from files do as they are freed belongs among the summary's warnings.
    for (int i = 0; i < units.size(); i++) {
      if (network.units().get(i) instanceof UnitSpec.OfFmu) {
        units.get(i).close();
      }
    }
    hosts.close();
    return (error == null ? summary : summary.withError(error)).withWarnings(warnings());
  }

  /** The estimate as far as it is confirmed, with a warning if it is not. */
  private ErrorEstimate confirmed(ErrorEstimate error, boolean steered) {
    String why = CheckRuns.unseen(master).map(cause -> ": " + cause).orElse("");
    if (steered && Reduction.truncates(network)) {
      why = ", since the modes were judged without the inputs that were set";
    } else if (why.isEmpty() && checks != null) {
      return checks.conclude(this, error, warn);
    } else if (why.isEmpty() && Double.isNaN(error.estimate())) {
      why = ", since this run is not repeated to check it";
    } else if (why.isEmpty()) {
      return error;
    }
    warn.accept(
        "the tolerance of %s is not confirmed%s".formatted(Numbers.text(error.tolerance()), why));
    return error.measured(Double.NaN, "", "");
  }

  @Override
  public void close() {
    units.forEach(Unit::close);
    units.clear();
    hosts.close();
    unopened.values().forEach(Fmu::close);
    unopened.clear();
  }
}
