package portsplit.formats.ssp;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.PhysicalUnit;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Names;
import portsplit.model.Place;
import portsplit.model.UnitSpec;

/**
 * A component that is an FMU.
 *
 * @param unit its name in the network
 * @param origin what messages call the file
 */
record FmuComponent(
    String unit,
    XmlElement element,
    Path file,
    Place origin,
    ModelDescription description,
    Definitions definitions) {

  /** The side of the FMU that the description asks for; an error if the FMU lacks it. */
  UnitSpec.Implementation implementation() {
    String wanted = element.text("implementation", "any").strip();
    List<String> valid = List.of("any", "CoSimulation", "ModelExchange");
    if (wanted.equals("ScheduledExecution")) {
      throw element.place().error("Scheduled Execution is not supported");
    } else if (!valid.contains(wanted)) {
      throw element.place().error(Names.unknown("implementation", wanted, valid));
    } else if (wanted.equals("any")) {
      return UnitSpec.Implementation.ANY;
    } else if (description.root().first(wanted).isEmpty()) {
      throw element
          .place()
          .error("%s does not offer the implementation %s".formatted(file.getFileName(), wanted));
    }
    return wanted.equals("CoSimulation")
        ? UnitSpec.Implementation.CO_SIMULATION
        : UnitSpec.Implementation.MODEL_EXCHANGE;
  }

  /** A variable that has no connector in the description. */
  Optional<Connector.End> variable(String path, String name) {
    return scalar(name).map(scalar -> end(path, name, scalar, scalar.physicalUnit(), null));
  }

  static boolean structural(ScalarVariable scalar) {
    return scalar.causality().equals("structuralParameter");
  }

  private Optional<ScalarVariable> scalar(String name) {
    Optional<ScalarVariable> found = description.find(name);
    return found.isPresent() || description.scalars().stream().noneMatch(FmuComponent::structural)
        ? found
        : description.find(Indices.firstOf(name));
  }

  /** The indices of the elements of an array, as the FMU comes; none if it is no array. */
  List<String> indices(String name) {
    return description.find(name).isPresent()
        ? List.of()
        : Indices.among(name, description.scalars().stream().map(ScalarVariable::name));
  }

  /**
   * A declared connector, if it names a variable. Its unit stands in for one that the variable
   * lacks.
   */
  Optional<Connector.End> connector(
      String path, String name, XmlElement connector, Definitions outer, Consumer<String> remarks) {
    ScalarVariable scalar = scalar(name).orElse(null);
    if (scalar == null) {
      return Optional.empty();
    }
    PhysicalUnit own = scalar.physicalUnit();
    PhysicalUnit declared = outer.or(definitions).unitOf(connector);
    boolean both = own.known() && declared.known();
    PhysicalUnit kept = own.known() || declared.name().isEmpty() ? own : declared;
    if (!Route.agree(own, declared)) {
      remarks.accept(
          connector
              .place()
              .says(
                  "the connector %s%s is in '%s', but its variable in '%s'; the FMU's values are taken to be in '%s'"
                      .formatted(path, name, declared.name(), own.name(), kept.name())));
    }
    return Optional.of(end(path, name, scalar, kept, both ? declared : null));
  }

  private Connector.End end(
      String path,
      String name,
      ScalarVariable scalar,
      PhysicalUnit own,
      @Nullable PhysicalUnit declared) {
    var variable = new Connector.Variable(this, name, scalar);
    return new Connector.End(
        new Connector(path + name, own, scalar.items(), variable),
        scalar.causality(),
        declared == null ? own : declared);
  }
}
