package portsplit.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.analysis.HarmonicAnalysis;
import portsplit.analysis.LinearisedSystem;
import portsplit.analysis.Lineariser;
import portsplit.analysis.ModalAnalysis;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.Hosting;
import portsplit.master.Accuracy;
import portsplit.master.Master;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.master.coupling.Wiring;
import portsplit.model.FrequencyResponse;
import portsplit.model.Internal;
import portsplit.model.Limits;
import portsplit.model.Matrices;
import portsplit.model.Method;
import portsplit.model.Mode;
import portsplit.model.Model;
import portsplit.model.Names;
import portsplit.model.NaturalModes;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Signal;
import portsplit.model.Structure;
import portsplit.model.UnitSpec;
import portsplit.network.Bolting;
import portsplit.network.OneWayPorts;
import portsplit.units.Importer;

/** The modes and frequency responses of a system, linearised at its start. Each is for one call. */
@Internal
public final class SystemAnalysis {
  /** More modes than this take hours. */
  public static final int MOST_MODES = 1000;

  public static final int MOST_FREQUENCIES = 1_000_000;

  // The change, from one basis to the next, at which the larger stands.
  private static final double MODE_TOLERANCE = 1e-7;
  private static final double RESPONSE_TOLERANCE = 1e-6;

  /** The modes that chosen frequencies cover in a large system. */
  private static final int COVERED = 30;

  /** About as many entries of a matrix. */
  private static final long QUICK = 150_000;

  private final Bolting bolting;
  private final Network network;
  private final Plan plan;
  private final Hosting hosting;
  private final Consumer<String> listener;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<String> notes = new ArrayList<>();

  /** In Hz, up to where a mode may be a rigid motion. */
  private double noise;

  /** Refuses an FMU that cannot be linearised. The listener gets each warning once. */
  public SystemAnalysis(Network given, Plan run, Hosting hosting, Consumer<String> listener) {
    this.hosting = hosting;
    this.listener = listener;
    Session.check(given, run);
    // No step is taken, and jacobi prepares none. But a rigid joint's force needs a trial.
    boolean rigid = given.joints().stream().anyMatch(joint -> joint.law() == null);
    bolting = new Bolting(given, Coordinates.SMALL);
    plan =
        new Plan(
            rigid ? Scheme.MIDPOINT : Scheme.JACOBI,
            (run.stop() - run.start()) / (rigid ? Plan.DEFAULT_ROWS : 1),
            run.start(),
            run.stop(),
            Set.of(),
            0,
            List.of(),
            run.place(),
            Accuracy.FIXED_STEP.charged(0));
    Network bolted = bolting.network();
    network =
        bolted
            .withUnits(
                bolted.units().stream()
                    .map(unit -> unit instanceof UnitSpec.OfFmu fmu ? exchanged(fmu) : unit)
                    .toList())
            .withInputs(bolted.inputs().stream().map(this::held).toList());
    List<String> fmus =
        given.units().stream()
            .filter(UnitSpec.OfFmu.class::isInstance)
            .map(UnitSpec::name)
            .toList();
    if (!fmus.isEmpty()) {
      notes.add(
          "Linearised at the start, t = %s s: %s."
              .formatted(Numbers.text(run.start()), Names.some(fmus, 6)));
    }
  }

  /** Whether a few modes take under a second. That goes by size, so it is the same on any day. */
  public static boolean isQuick(Network network) {
    long work = 0;
    for (UnitSpec unit : network.units()) {
      if (unit instanceof UnitSpec.OfModel own) {
        Model model = own.model();
        work +=
            Structure.of(model)
                .map(structure -> structure.body.stiffness.nz_length / 4L + 10L * structure.size())
                .orElseGet(
                    () ->
                        10L * model.states().size()
                            + (model instanceof Matrices given ? given.a().nz_length : 0));
      } else {
        work += QUICK / 8;
      }
    }
    return work <= QUICK;
  }

  private Network.Input held(Network.Input input) {
    return new Network.Input(
        input.target(), Signal.constant(input.signal().at(plan.start())), input.place());
  }

  /** The unit on its Model Exchange side. One of our own FMUs needs its ports declared there. */
  private static UnitSpec exchanged(UnitSpec.OfFmu fmu) {
    ModelDescription model = fmu.place().blame(() -> Importer.describe(fmu));
    if (model.modelExchange().isEmpty()) {
      String cause =
          fmu.subsystem() != null
              ? "it can only take steps"
              : fmu.file().getFileName()
                  + " offers only Co-Simulation; export it with Model Exchange";
      throw fmu.place().error("unit " + fmu.name() + " cannot be linearised, since " + cause);
    } else if (fmu.period() > 0) {
      throw fmu.place()
          .error(
              "unit "
                  + fmu.name()
                  + " cannot be linearised, since it is sampled; leave out its step");
    }
    List<UnitSpec.DeclaredPort> ports =
        !fmu.ports().isEmpty()
            ? fmu.ports()
            : model.contract().stream()
                .flatMap(List::stream)
                .map(ModelDescription.ContractPort::name)
                .map(
                    name ->
                        new UnitSpec.DeclaredPort(
                            name, name + ".u", name + ".y", null, 1, null, fmu.place()))
                .toList();
    return new UnitSpec.OfFmu(
        fmu.name(),
        fmu.file(),
        fmu.origin(),
        fmu.substeps(),
        fmu.settings(),
        ports,
        fmu.energy(),
        Method.MODEL_EXCHANGE,
        fmu.tolerance(),
        UnitSpec.Implementation.ANY,
        0,
        fmu.place(),
        null);
  }

  private void warn(String warning) {
    if (warnings.add(warning)) {
      listener.accept(warning);
    }
  }

  /** The units are open only for this. */
  private Lineariser linearised(
      Coordinates coordinates, @Nullable String input, List<String> outputs) {
    Set<String> modelled = coordinates.models().keySet();
    try (var session = new Session(coordinates.network(), plan, Engine.JAVA, hosting, this::warn);
        Master master = session.master()) {
      Wiring wiring = master.findings().wiring();
      if (wiring.units.length > modelled.size()) {
        master.start(row -> {}, 1);
      }
      return new Lineariser(wiring, modelled, input, outputs, plan.start(), this::warn);
    }
  }

  /** The lowest modes. */
  public NaturalModes modes(int count) {
    Numbers.count("the number of modes", count, MOST_MODES);
    NaturalModes result = lowest(count).result(notes, List.copyOf(warnings));
    result.warnings().forEach(this::warn);
    return result;
  }

  /** A basis finds only as many modes of one frequency as it has random loads. */
  private ModalAnalysis lowest(int count) {
    for (int unknown = 3; ; unknown = 2 * unknown + 1) {
      var coordinates = new Coordinates(network, unknown);
      Lineariser lineariser = linearised(coordinates, null, List.of());
      noise = coordinates.noise();
      ModalAnalysis found =
          coordinates.converged(
              () -> new ModalAnalysis(lineariser.system(coordinates.models()), count),
              (a, b) -> distance(a.modes(), b.modes(), noise),
              MODE_TOLERANCE,
              this::warn);
      if (!coordinates.reduced() || !found.repeats(unknown, noise)) {
        if (found.modes().stream()
            .anyMatch(mode -> mode.frequency() > 0 && mode.frequency() <= noise)) {
          notes.add(
              "Modes below %s Hz may be those of a free body, which round-off in K lifts above 0."
                  .formatted(Numbers.text(noise, 1)));
        }
        return found;
      }
    }
  }

  /** Between the eigenvalues. The noise is one of their squares. */
  private static double distance(List<Mode> fine, List<Mode> coarse, double noise) {
    double distance = fine.size() == coarse.size() ? 0 : 1;
    for (int k = 0; k < Math.min(fine.size(), coarse.size()); k++) {
      double f = fine.get(k).frequency();
      double g = coarse.get(k).frequency();
      double change =
          Math.abs(f * f - g * g) / 2
              + f * g * Math.abs(fine.get(k).damping() - coarse.get(k).damping());
      distance = change > noise * noise ? Math.max(distance, change / (f * f)) : distance;
    }
    return distance;
  }

  /** At these frequencies in Hz; with none, at some that show every resonance. */
  public FrequencyResponse response(String input, List<String> outputs, double[] frequencies) {
    Numbers.count("the number of outputs", outputs.size(), Limits.PORTS);
    Arrays.stream(frequencies).forEach(f -> Numbers.nonNegative("a frequency", f));
    List<String> names = outputs.stream().distinct().toList();
    Network driven = driven(fullName(input));
    OneWayPorts.check(driven);
    var coordinates = new Coordinates(driven, 0);
    Lineariser lineariser =
        linearised(coordinates, fullName(input), names.stream().map(this::fullName).toList());
    LinearisedSystem first = lineariser.system(coordinates.models());
    boolean small = !coordinates.reduced() && ModalAnalysis.isSmall(first);
    double[] hertz = frequencies.length > 0 ? frequencies.clone() : chosenFrequencies(small);
    HarmonicAnalysis found =
        coordinates.converged(
            () ->
                new HarmonicAnalysis(lineariser.system(coordinates.models()), input, names, hertz),
            HarmonicAnalysis::distance,
            RESPONSE_TOLERANCE,
            this::warn);
    if (small
        && !first.passive()
        && new ModalAnalysis(first, MOST_MODES).modes().stream().anyMatch(Mode::unstable)) {
      warn(
          "the system is unstable, so a run never settles to this response; portsplit modes names"
              + " the modes");
    }
    FrequencyResponse result = found.result(notes, List.copyOf(warnings));
    result.warnings().forEach(this::warn);
    return result;
  }

  private double[] chosenFrequencies(boolean small) {
    ModalAnalysis modes = lowest(small ? MOST_MODES : COVERED);
    if (!modes.complete()) {
      notes.add(
          "The frequencies cover the lowest %s modes; the system has higher ones."
              .formatted(modes.modes().size()));
    }
    return HarmonicAnalysis.covering(
        modes.modes().stream().filter(mode -> mode.frequency() > noise).toList(), modes.complete());
  }

  /** Where there is only one unit, a name may leave it out. */
  private String fullName(String name) {
    String unit = network.units().get(0).name();
    return network.units().size() == 1 && !Network.unitOf(name).equals(unit)
        ? unit + "." + name
        : bolting.rename(name);
  }

  /** With a constant on the input, so that it is wired. An FMU's variable keeps its start value. */
  private Network driven(String input) {
    Stream<String> fed =
        Stream.concat(
            network.inputs().stream().map(Network.Input::target),
            network.connections().stream().map(Network.Connection::to));
    if (fed.anyMatch(input::equals)) {
      return network;
    }
    double value = 0;
    String variable = Network.restOf(input);
    for (UnitSpec unit : network.units()) {
      if (unit instanceof UnitSpec.OfFmu fmu
          && fmu.name().equals(Network.unitOf(input))
          && fmu.ports().stream().noneMatch(port -> port.input().equals(variable))) {
        value =
            fmu.values().get(variable) instanceof Number given
                ? given.doubleValue()
                : Importer.describe(fmu).find(variable).map(ScalarVariable::start).orElse(0.0);
      }
    }
    var added = new Network.Input(input, Signal.constant(value), Place.NOWHERE);
    return network.withInputs(Stream.concat(network.inputs().stream(), Stream.of(added)).toList());
  }
}
