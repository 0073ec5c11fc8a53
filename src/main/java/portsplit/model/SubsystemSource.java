package portsplit.model;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the objects of a unit that is a {@link Subsystem}: one for each run, and each attempt. */
@Internal
public final class SubsystemSource {
  private final String unit;
  private final Supplier<? extends Subsystem> maker;
  private @Nullable Subsystem last;

  /** What its objects have. */
  public record Shape(
      List<String> ports,
      Map<String, Quantity> takes,
      List<String> inputs,
      List<String> outputs,
      boolean feedthrough,
      boolean repeatable) {}

  public SubsystemSource(String unit, Supplier<? extends Subsystem> maker) {
    this.unit = unit;
    this.maker = maker;
  }

  /** Asks an object that is never started. */
  public Shape shape() {
    try {
      Subsystem sample = maker.get();
      return new Shape(
          List.copyOf(sample.ports()),
          Map.copyOf(sample.takes()),
          List.copyOf(sample.inputs()),
          List.copyOf(sample.outputs()),
          sample.feedthrough(),
          sample instanceof Subsystem.Repeatable);
    } catch (RuntimeException e) {
      throw unmade(e);
    }
  }

  /** An object in its first state. One that has run before would give wrong results in silence. */
  @SuppressWarnings("ReferenceEquality")
  public Subsystem fresh() {
    Subsystem made;
    try {
      made = maker.get();
    } catch (RuntimeException e) {
      throw unmade(e);
    }
    if (made == last) {
      throw new RunException(
              "unit "
                  + unit
                  + ": its supplier must make a new object each time, since a run may be repeated")
          .inherent();
    }
    last = made;
    return made;
  }

  private RunException unmade(RuntimeException cause) {
    return new RunException("unit " + unit + " cannot be made: " + cause, cause).inherent();
  }

  /** The unit, as the FMU for which it stands. */
  public UnitSpec.OfFmu spec(int substeps, Map<String, Double> initial) {
    Shape shape = shape();
    List<UnitSpec.DeclaredPort> ports =
        shape.ports.stream()
            .map(
                port -> {
                  String integral = port + ".integral";
                  return new UnitSpec.DeclaredPort(
                      port,
                      port + ".u",
                      port + ".y",
                      shape.outputs.contains(integral) ? integral : null,
                      1,
                      null,
                      shape.takes.get(port),
                      Place.NOWHERE);
                })
            .toList();
    List<UnitSpec.Setting> settings =
        initial.entrySet().stream()
            .map(given -> new UnitSpec.Setting(given.getKey(), given.getValue(), Place.NOWHERE))
            .toList();
    return new UnitSpec.OfFmu(
        unit,
        Path.of(unit),
        new Place("unit " + unit),
        substeps,
        settings,
        ports,
        shape.outputs.contains("energy") ? "energy" : null,
        null,
        null,
        UnitSpec.Implementation.ANY,
        0,
        Place.NOWHERE,
        this);
  }
}
