package portsplit.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.InterfaceType;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.CallQueue;
import portsplit.fmi.host.Hosts;
import portsplit.fmi.instance.ModelInstance;
import portsplit.master.Plan;
import portsplit.model.Method;
import portsplit.model.Network;
import portsplit.model.RunException;
import portsplit.model.Signal;
import portsplit.model.UnitSpec;
import portsplit.units.ExperimentSetup;
import portsplit.units.Importer;

/**
 * Turns connections between parameters into settings. A parameter must be set before its FMU is
 * initialised, and some FMUs calculate theirs only as that ends. So each source is first
 * initialised alone, in an instance that is thrown away.
 */
public final class ParameterLinks {
  private final Map<String, ModelDescription> models;
  private final Plan plan;
  private final Hosts hosts;
  private final Map<String, UnitSpec> specs = new LinkedHashMap<>();
  private final List<Network.Connection> links = new ArrayList<>();

  /** The sources' values by their full names, and the settings with which each unit was read. */
  private final Map<String, Object> values = new HashMap<>();

  private final Map<String, UnitSpec.OfFmu> readWith = new HashMap<>();

  /** The ends that are fed during the run, and so have no one value before it. */
  private final Set<String> tuned = new HashSet<>();

  private ParameterLinks(
      Network network, Map<String, ModelDescription> models, Plan plan, Hosts hosts) {
    this.hosts = hosts;
    this.models = models;
    this.plan = plan;
    network.units().forEach(unit -> specs.put(unit.name(), unit));
    network.inputs().forEach(input -> tuned.add(input.target()));
    for (boolean grew = true; grew; ) {
      grew = false;
      for (Network.Connection link : network.connections()) {
        grew |= isParameter(link.to()) && !beforeTheRun(link) && tuned.add(link.to());
      }
    }
    network.connections().stream().filter(this::beforeTheRun).forEach(links::add);
  }

  /** The network without such connections. Their physical units must be settled already. */
  public static Network apply(
      Network network,
      Map<String, ModelDescription> models,
      Plan plan,
      Hosts hosts,
      Consumer<String> warnings) {
    var parameters = new ParameterLinks(network, models, plan, hosts);
    if (parameters.links.isEmpty()) {
      return network;
    }
    parameters.check(warnings);
    parameters.readAll();
    List<Network.Input> inputs = new ArrayList<>(network.inputs());
    for (Network.Connection link : parameters.links) {
      if (!parameters.isParameter(link.to())) {
        inputs.add(
            new Network.Input(link.to(), Signal.constant(parameters.number(link)), link.place()));
      }
    }
    return new Network(
        network.units().stream().map(parameters::finished).toList(),
        network.couplings(),
        network.dampers(),
        network.joints(),
        network.connections().stream().filter(link -> !parameters.beforeTheRun(link)).toList(),
        inputs,
        network.remarks());
  }

  private Optional<ScalarVariable> variable(String end) {
    return Optional.ofNullable(models.get(Network.unitOf(end)))
        .flatMap(model -> model.find(Network.restOf(end)));
  }

  private boolean isParameter(String end) {
    return variable(end).filter(ScalarVariable::parameter).isPresent();
  }

  private boolean isText(String end) {
    return variable(end).filter(v -> v.type() == ScalarVariable.Type.STRING).isPresent();
  }

  private ModelDescription model(String unit) {
    return Objects.requireNonNull(models.get(unit));
  }

  /** Into an input, a parameter is a signal like any other, unless its unit has only ports. */
  private boolean beforeTheRun(Network.Connection link) {
    return isParameter(link.from())
        && !tuned.contains(link.from())
        && (isParameter(link.to()) || model(Network.unitOf(link.from())).contract().isPresent());
  }

  private void check(Consumer<String> warnings) {
    Set<String> fed = new HashSet<>();
    for (Network.Connection link : links) {
      if (isText(link.from()) != isText(link.to())) {
        throw link.place()
            .error("only one of " + link.from() + " and " + link.to() + " is a String");
      } else if (isParameter(link.to()) && !fed.add(link.to())) {
        throw link.place().error("the parameter " + link.to() + " has two incoming connections");
      }
    }
    for (UnitSpec unit : specs.values()) {
      for (UnitSpec.Setting given :
          unit instanceof UnitSpec.OfFmu fmu ? fmu.settings() : List.<UnitSpec.Setting>of()) {
        String name = unit.name() + "." + given.variable();
        if (fed.contains(name)) {
          warnings.accept(
              given.place().says("this value has no effect, since a connection feeds " + name));
        }
      }
    }
  }

  /** Sources come before what they feed; units that feed each other are read until they agree. */
  private void readAll() {
    List<String> order = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    links.forEach(link -> visit(Network.unitOf(link.from()), seen, order));
    for (int sweep = 0; ; sweep++) {
      List<String> changed = new ArrayList<>();
      for (String unit : order) {
        UnitSpec.OfFmu spec = fed((UnitSpec.OfFmu) Objects.requireNonNull(specs.get(unit)));
        if (!spec.equals(readWith.put(unit, spec))) {
          read(spec);
          changed.add(unit);
        }
      }
      if (changed.isEmpty()) {
        return;
      } else if (sweep > links.size()) {
        Network.Connection link = from(changed.get(0)).get(0);
        throw link.place()
            .error("the parameter " + link.from() + " depends on a circle of connections");
      }
    }
  }

  private void visit(String unit, Set<String> seen, List<String> order) {
    if (seen.add(unit)) {
      into(unit).forEach(link -> visit(Network.unitOf(link.from()), seen, order));
      order.add(unit);
    }
  }

  private List<Network.Connection> from(String unit) {
    return links.stream().filter(link -> Network.unitOf(link.from()).equals(unit)).toList();
  }

  private List<Network.Connection> into(String unit) {
    return links.stream()
        .filter(link -> Network.unitOf(link.to()).equals(unit) && isParameter(link.to()))
        .toList();
  }

  private void read(UnitSpec.OfFmu spec) {
    InterfaceType side =
        model(spec.name()).coSimulation().isPresent() && spec.method() != Method.MODEL_EXCHANGE
            ? InterfaceType.CO_SIMULATION
            : InterfaceType.MODEL_EXCHANGE;
    // Its warnings come again from the instance that runs.
    try (Fmu fmu = Importer.unpack(spec);
        CallQueue queue = hosts.foreign(true);
        var instance = ModelInstance.open(spec.name(), fmu, side, () -> queue, warning -> {})) {
      ExperimentSetup.begin(instance, fmu.description(), spec, plan);
      read(spec.name(), instance);
      if (initialises(instance)) {
        read(spec.name(), instance);
        instance.terminate();
      }
    }
  }

  /** Without its inputs it may not, and then the values from before must do. */
  private static boolean initialises(ModelInstance instance) {
    try {
      instance.exitInitialization();
      return true;
    } catch (RunException e) {
      return false;
    }
  }

  private void read(String unit, ModelInstance instance) {
    for (Network.Connection link : from(unit)) {
      instance
          .get(variable(link.from()).orElseThrow())
          .ifPresent(value -> values.put(link.from(), value));
    }
  }

  private Object source(Network.Connection link) {
    Object value = values.get(link.from());
    if (value == null || (value instanceof Double number && !Double.isFinite(number))) {
      throw new RunException(
          link.place().says(link.from() + (value == null ? " cannot be read" : " is " + value)));
    }
    return value;
  }

  private double number(Network.Connection link) {
    Object value = source(link);
    double number = value instanceof Boolean flag ? (flag ? 1 : 0) : ((Number) value).doubleValue();
    return link.factor() * link.mapped(number) + link.offset();
  }

  /** An integer that the link does not change keeps all its digits. */
  private Object whole(Network.Connection link) {
    double number = Math.rint(number(link));
    boolean same =
        source(link) instanceof Number given
            && !(given instanceof Double)
            && link.offset() == 0
            && given.doubleValue() == number;
    return same ? source(link) : (Object) number;
  }

  /** The unit with the values that have reached it so far. */
  private UnitSpec.OfFmu fed(UnitSpec.OfFmu spec) {
    List<UnitSpec.Setting> settings = new ArrayList<>(spec.settings());
    for (Network.Connection link : into(spec.name())) {
      if (values.containsKey(link.from())) {
        Object value =
            switch (variable(link.to()).orElseThrow().type()) {
              case REAL -> number(link);
              case INTEGER -> whole(link);
              case BOOLEAN -> Math.abs(number(link)) >= 0.5;
              case STRING -> source(link);
            };
        settings.add(new UnitSpec.Setting(Network.restOf(link.to()), value, link.place()));
      }
    }
    return spec.withSettings(settings);
  }

  private UnitSpec finished(UnitSpec unit) {
    if (!(unit instanceof UnitSpec.OfFmu spec)) {
      return unit;
    }
    List<UnitSpec.Setting> settings = new ArrayList<>(fed(spec).settings());
    for (Network.Connection link : from(spec.name())) {
      var passed = new ExperimentSetup.PassedOn(source(link));
      settings.add(new UnitSpec.Setting(Network.restOf(link.from()), passed, link.place()));
    }
    return spec.withSettings(settings);
  }
}
