package portsplit.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Units and their wiring {@code u = C y + u_ext(t)}. Ends are named {@code unit.port}. */
@Internal
public record Network(
    List<UnitSpec> units,
    List<Coupling> couplings,
    List<Damper> dampers,
    List<JointSpec> joints,
    List<Connection> connections,
    List<Input> inputs,
    List<String> remarks) {
  /** A joint without a name is called after its place among them. */
  public Network {
    List<JointSpec> named = new ArrayList<>();
    for (JointSpec joint : joints) {
      named.add(joint.name().isEmpty() ? joint.named("joint" + (named.size() + 1)) : joint);
    }
    joints = List.copyOf(named);
  }

  public Network(
      List<UnitSpec> units,
      List<Coupling> couplings,
      List<Damper> dampers,
      List<Connection> connections,
      List<Input> inputs) {
    this(units, couplings, dampers, List.of(), connections, inputs, List.of());
  }

  /** This network with what its reader has to say of its file. */
  public Network withRemarks(List<String> others) {
    return new Network(units, couplings, dampers, joints, connections, inputs, others);
  }

  /**
   * A lossless link: {@code u_a -= gain · y_b}, {@code u_b += gain · y_a}.
   *
   * @param oriented false if its gain and the signs of both its ports may have to be negated
   */
  public record Coupling(String a, String b, double gain, boolean oriented, Place place) {
    public Coupling(String a, String b, double gain, Place place) {
      this(a, b, gain, true, place);
    }
  }

  /** A lossy link: {@code u_a -= damping · (y_a - y_b)}, and the opposite on {@code u_b}. */
  public record Damper(String a, String b, double damping, Place place) {}

  /**
   * A plain signal: {@code to += factor · from + offset}.
   *
   * @param convert whether {@code from} is first converted into the physical unit of {@code to};
   *     null to convert unless the factor or the offset may do that already
   * @param mapping replaces some values of an Integer or Boolean {@code from}, before all else
   */
  public record Connection(
      String from,
      String to,
      double factor,
      double offset,
      @Nullable Boolean convert,
      Map<Long, Long> mapping,
      Place place) {
    public Connection(String from, String to, double factor, double offset, Place place) {
      this(from, to, factor, offset, null, Map.of(), place);
    }

    /** This connection with a factor and an offset that leave nothing to convert. */
    public Connection converted(double otherFactor, double otherOffset) {
      return new Connection(from, to, otherFactor, otherOffset, false, mapping, place);
    }

    public Connection withMapping(Map<Long, Long> other) {
      return new Connection(from, to, factor, offset, convert, other, place);
    }

    /** A value of {@code from} after the mapping. */
    public double mapped(double value) {
      Long entry = mapping.isEmpty() ? null : mapping.get(Math.round(value));
      return entry == null ? value : entry;
    }
  }

  /** A signal from outside, on a port or on an input variable. */
  public record Input(String target, Signal signal, Place place) {}

  public Network withUnits(List<UnitSpec> others) {
    return new Network(others, couplings, dampers, joints, connections, inputs, remarks);
  }

  public Network withInputs(List<Input> others) {
    return new Network(units, couplings, dampers, joints, connections, others, remarks);
  }

  public Network withConnections(List<Connection> others) {
    return new Network(units, couplings, dampers, joints, others, inputs, remarks);
  }

  public Network withCouplings(List<Coupling> others) {
    return new Network(units, others, dampers, joints, connections, inputs, remarks);
  }

  public Network withDampers(List<Damper> others) {
    return new Network(units, couplings, others, joints, connections, inputs, remarks);
  }

  public Network withJoints(List<JointSpec> others) {
    return new Network(units, couplings, dampers, others, connections, inputs, remarks);
  }

  /** The ends of all couplings, dampers and joints. */
  public Stream<String> linkedPorts() {
    Map<String, Model> models = new HashMap<>();
    for (UnitSpec unit : joints.isEmpty() ? List.<UnitSpec>of() : units) {
      if (unit instanceof UnitSpec.OfModel own) {
        models.put(own.name(), own.model());
      }
    }
    return Stream.concat(
        pairedPorts(),
        joints.stream()
            .flatMap(joint -> joint.ports().stream())
            .flatMap(end -> rows(end, models.get(unitOf(end)))));
  }

  private static Stream<String> rows(String end, @Nullable Model model) {
    return model == null
        ? Stream.of(end)
        : Port.rows(model.ports().stream().map(Port::name).toList(), restOf(end)).stream()
            .map(port -> unitOf(end) + "." + port);
  }

  /** The units at rigid joints. */
  public Set<String> rigidlyJoined() {
    return joints.stream()
        .filter(joint -> joint.law() == null)
        .flatMap(JointSpec::ends)
        .map(end -> unitOf(end.port()))
        .collect(Collectors.toSet());
  }

  /** The ends of all couplings and dampers. */
  private Stream<String> pairedPorts() {
    return Stream.concat(
        couplings.stream().flatMap(c -> Stream.of(c.a(), c.b())),
        dampers.stream().flatMap(d -> Stream.of(d.a(), d.b())));
  }

  /** The ports whose input need not be 0, and any other inputs that are fed. */
  public Set<String> fedPorts() {
    return Stream.of(
            linkedPorts(),
            connections.stream().map(Connection::to),
            inputs.stream().map(Input::target))
        .flatMap(ends -> ends)
        .map(end -> restOf(end).endsWith(".u") ? end.substring(0, end.length() - 2) : end)
        .collect(Collectors.toSet());
  }

  /** For each unit, the variables that connections read. */
  public Map<String, List<String>> sources() {
    return connections.stream()
        .map(Connection::from)
        .collect(
            Collectors.groupingBy(
                Network::unitOf, Collectors.mapping(Network::restOf, Collectors.toList())));
  }

  /** For each unit, those at the other ends of its links, other than joints. */
  public Map<String, List<String>> neighbours() {
    List<String> ends =
        Stream.concat(pairedPorts(), connections.stream().flatMap(c -> Stream.of(c.from(), c.to())))
            .map(Network::unitOf)
            .toList();
    Map<String, List<String>> all = new HashMap<>();
    for (int i = 0; i < ends.size(); i++) {
      all.computeIfAbsent(ends.get(i), unit -> new ArrayList<>()).add(ends.get(i ^ 1));
    }
    return all;
  }

  /** The unit of {@code unit.rest}. Unit names hold no dot. */
  public static String unitOf(String end) {
    int dot = end.indexOf('.');
    return dot < 0 ? end : end.substring(0, dot);
  }

  /** What the user calls this end. */
  public static String shown(String end) {
    return Names.isAssembly(unitOf(end)) ? restOf(end) : end;
  }

  /** The rest of {@code unit.rest}. */
  public static String restOf(String end) {
    int dot = end.indexOf('.');
    return dot < 0 ? "" : end.substring(dot + 1);
  }
}
