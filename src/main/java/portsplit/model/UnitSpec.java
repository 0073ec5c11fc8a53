package portsplit.model;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One unit of a network, as the user described it. */
@Internal
public sealed interface UnitSpec {
  String name();

  int substeps();

  Place place();

  /**
   * A unit with a model of ours.
   *
   * @param initial the start values by state index; the others are 0
   * @param expose the names of the states that its FMU shows even if the unit is very large
   */
  record OfModel(
      String name,
      Model model,
      int substeps,
      Map<Integer, Double> initial,
      Predicate<String> expose,
      Place place)
      implements UnitSpec {
    public OfModel {
      Structure structure = Structure.of(model).orElse(null);
      for (Map.Entry<Integer, Double> start : initial.entrySet()) {
        if (structure != null
            && start.getValue() != 0
            && structure.rows.free(start.getKey() % structure.rows.all()) < 0) {
          throw place.error(
              "%s cannot start at %s, since that row is a support or is empty, and is held at 0"
                  .formatted(
                      model.states().get(start.getKey()).name(), Numbers.text(start.getValue())));
        }
      }
    }

    public OfModel withSubsteps(int count) {
      return new OfModel(name, model, count, initial, expose, place);
    }

    public OfModel withInitial(Map<Integer, Double> values) {
      return new OfModel(name, model, substeps, values, expose, place);
    }

    public OfModel exposing(Predicate<String> more) {
      return new OfModel(name, model, substeps, initial, expose.or(more), place);
    }

    /** All start values, made to meet any constraints as if there were no input. */
    public double[] startState() {
      double[] x = new double[model.states().size()];
      initial.forEach((state, value) -> x[state] = value);
      if (model.constrained()) {
        model.matrices().pencil().meetConstraints(x);
      }
      return x;
    }

    /** The index of the named state; an error if there is none. */
    public static int state(Model model, String name) {
      int index = model.stateIndex(name);
      if (index < 0) {
        List<String> names = Variable.names(model.states());
        throw new InputException(
            Names.unknown("state", name, names)
                + (model instanceof Chain chain
                    ? " (masses = " + chain.masses() + ")"
                    : " (the last is " + names.get(names.size() - 1) + ")"));
      }
      return index;
    }
  }

  /**
   * A unit that is an FMU file.
   *
   * @param origin what messages call the file, which may be a temporary copy
   * @param substeps 0 leaves it to the FMU
   * @param settings parameters and start values
   * @param energy the variable that holds its stored energy, if it has one
   * @param method how to couple it; null for the best that it allows
   * @param tolerance the relative tolerance of its solver; null for that of its default experiment
   * @param implementation the side of the FMU to which a method that we choose must keep
   * @param period the time between its samples; 0 unless the user gives one
   * @param subsystem null, or the Java class that stands in the place of the file
   */
  record OfFmu(
      String name,
      Path file,
      Place origin,
      int substeps,
      List<Setting> settings,
      List<DeclaredPort> ports,
      @Nullable String energy,
      @Nullable Method method,
      @Nullable Double tolerance,
      Implementation implementation,
      double period,
      Place place,
      @Nullable SubsystemSource subsystem)
      implements UnitSpec {

    /** An FMU with no ports to declare, and the defaults. */
    public OfFmu(
        String name, Path file, Place origin, int substeps, List<Setting> settings, Place place) {
      this(
          name,
          file,
          origin,
          substeps,
          settings,
          List.of(),
          null,
          null,
          null,
          Implementation.ANY,
          0,
          place,
          null);
    }

    public OfFmu from(Place other, Implementation side) {
      return new OfFmu(
          name, file, other, substeps, settings, ports, energy, method, tolerance, side, period,
          place, subsystem);
    }

    public OfFmu withPorts(List<DeclaredPort> others) {
      return new OfFmu(
          name,
          file,
          origin,
          substeps,
          settings,
          others,
          energy,
          method,
          tolerance,
          implementation,
          period,
          place,
          subsystem);
    }

    /** The settings by variable; of several, the last. */
    public Map<String, Object> values() {
      Map<String, Object> values = new LinkedHashMap<>();
      settings.forEach(setting -> values.put(setting.variable(), setting.value()));
      return values;
    }

    public OfFmu withSettings(List<Setting> others) {
      return new OfFmu(
          name,
          file,
          origin,
          substeps,
          others,
          ports,
          energy,
          method,
          tolerance,
          implementation,
          period,
          place,
          subsystem);
    }
  }

  /** Which of an FMU's interface types may be used. */
  enum Implementation {
    ANY,
    CO_SIMULATION,
    MODEL_EXCHANGE
  }

  /**
   * A value for a variable of an FMU: a Double, Long, Boolean or String, or a List for an array.
   */
  record Setting(String variable, Object value, Place place) {}

  /**
   * A power port of an FMU from another tool: {@code sign · input · output} flows in. The port's
   * {@code y} is the output variable, and the input variable gets {@code sign · u}.
   *
   * @param integral an output whose derivative is the output, if there is one
   * @param convert false to ignore the physical units of these variables; null if not given
   * @param takes what its input is, for a joint; null to go by the physical units
   */
  record DeclaredPort(
      String name,
      String input,
      String output,
      @Nullable String integral,
      double sign,
      @Nullable Boolean convert,
      @Nullable Quantity takes,
      Place place) {
    public DeclaredPort(
        String name,
        String input,
        String output,
        @Nullable String integral,
        double sign,
        @Nullable Boolean convert,
        Place place) {
      this(name, input, output, integral, sign, convert, null, place);
    }

    public DeclaredPort taking(Quantity quantity) {
      return new DeclaredPort(name, input, output, integral, sign, convert, quantity, place);
    }

    public DeclaredPort {
      place.blame(() -> Names.port(name));
      if (Math.abs(sign) != 1) {
        throw place.error("sign must be 1 or -1, but is " + Numbers.text(sign));
      }
    }

    public DeclaredPort turned() {
      return new DeclaredPort(name, input, output, integral, -sign, convert, takes, place);
    }

    public DeclaredPort unconverted() {
      return new DeclaredPort(name, input, output, integral, sign, false, takes, place);
    }
  }
}
