package portsplit.fmi.instance;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import no.ntnu.ihb.fmi4j.FmiStatus;
import no.ntnu.ihb.fmi4j.importer.fmi1.jni.Fmi1CoSimulationLibrary;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.archive.TemporaryFolder;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.description.XmlElement;
import portsplit.input.QuietLogging;
import portsplit.model.Failures;
import portsplit.model.RunException;
import portsplit.model.Subsystem;

/**
 * An FMI 1.0 Co-Simulation FMU, called through fmi4j in this process. No other class names fmi4j,
 * so it is loaded, and needed, only for these FMUs.
 */
final class Fmi1Subsystem implements Subsystem {
  private static final List<String> FUNCTIONS =
      List.of(
          "InstantiateSlave", "InitializeSlave", "DoStep", "TerminateSlave", "FreeSlaveInstance");

  private final ModelDescription model;

  /** The variables whose value is minus that of their value reference. */
  private final Set<String> negated;

  private final Fmi1CoSimulationLibrary library;
  private final long component;

  /** After a fatal status no call is allowed, and a pending step may still be running. */
  private boolean lost;

  Fmi1Subsystem(String name, Fmu fmu) {
    model = fmu.description();
    negated =
        model.root().all("ModelVariables", "ScalarVariable").stream()
            .filter(variable -> variable.text("alias", "").equals("negatedAlias"))
            .map(variable -> variable.text("name"))
            .collect(Collectors.toSet());
    library = load(fmu);
    String location =
        fmu.resources().resolveSibling("").toUri().toASCIIString().replaceFirst("/$", "");
    component = library.instantiateSlave(name, model.root().text("guid", ""), location, false);
    if (component == 0) {
      library.close();
      throw new RunException("unit " + name + ": fmiInstantiateSlave failed");
    }
  }

  /** fmi4j ends the JVM if the binary does not load or lacks a function, so JNA tries it first. */
  private static synchronized Fmi1CoSimulationLibrary load(Fmu fmu) {
    if (!Platform.isIntel() || !(Platform.isLinux() || Platform.isWindows())) {
      throw fmu.place()
          .error("is an FMI 1.0 FMU, and fmi4j runs those only on Linux and Windows for x86-64");
    }
    XmlElement side = fmu.description().coSimulation().orElseThrow();
    String identifier = side.text("modelIdentifier");
    Path binary = uniquelyNamed(fmu.binary(side));
    int now = 2; // RTLD_NOW, as fmi4j has it
    try (NativeLibrary trial =
        NativeLibrary.getInstance(
            binary.toString(),
            Platform.isWindows() ? Map.of() : Map.of(Library.OPTION_OPEN_FLAGS, now))) {
      Stream<String> accessors =
          fmu.description().scalars().stream()
              .map(ScalarVariable::type)
              .distinct()
              .flatMap(type -> Stream.of("Get" + type, "Set" + type));
      for (String function : Stream.concat(FUNCTIONS.stream(), accessors).toList()) {
        require(trial, identifier + "_fmi" + function, fmu);
      }
      QuietLogging.initialise(Fmi1CoSimulationLibrary.class);
      return new Fmi1CoSimulationLibrary(binary.toFile(), identifier);
    } catch (UnsatisfiedLinkError e) {
      TemporaryFolder.requireExecutable();
      List<String> lines = String.valueOf(e.getMessage()).lines().toList();
      throw fmu.place()
          .error(
              "its binary cannot be loaded: "
                  + lines.get(Math.min(1, lines.size() - 1)).replace(binary + ": ", ""));
    }
  }

  private static void require(NativeLibrary binary, String function, Fmu fmu) {
    try {
      binary.getFunction(function);
    } catch (UnsatisfiedLinkError e) {
      throw fmu.place().error("has no function " + function);
    }
  }

  /** On Windows fmi4j loads a binary by its bare name, and two units would then share one. */
  private static Path uniquelyNamed(Path binary) {
    try {
      return Platform.isWindows()
          ? Files.move(binary, binary.resolveSibling(UUID.randomUUID() + ".dll"))
          : binary;
    } catch (IOException e) {
      throw Failures.writing(binary, e);
    }
  }

  private List<String> names(Predicate<ScalarVariable> test) {
    return model.scalars().stream().filter(test).map(ScalarVariable::name).toList();
  }

  @Override
  public List<String> inputs() {
    return names(ScalarVariable::input);
  }

  @Override
  public List<String> outputs() {
    return names(ScalarVariable::output);
  }

  private boolean succeeds(FmiStatus status) {
    lost |= status == FmiStatus.Fatal || status == FmiStatus.Pending;
    return status == FmiStatus.OK || status == FmiStatus.Warning;
  }

  private void check(String function, FmiStatus status) {
    if (!succeeds(status)) {
      throw new RunException(function + " returned fmi" + status);
    }
  }

  @Override
  public void start(double time, double stop) {
    check("fmiInitializeSlave", library.initializeSlave(component, time, stop));
  }

  @Override
  public void step(double time, double span) {
    check("fmiDoStep", library.doStep(component, time, span, true));
  }

  private static long[] reference(ScalarVariable scalar) {
    return new long[] {Integer.toUnsignedLong(scalar.reference())};
  }

  /** A Boolean is 0 or 1. */
  private double signed(ScalarVariable scalar, double value) {
    return !negated.contains(scalar.name())
        ? value
        : scalar.type() == ScalarVariable.Type.BOOLEAN ? 1 - value : -value;
  }

  private FmiStatus write(ScalarVariable scalar, double given) {
    double value = signed(scalar, scalar.type().nearest(given));
    return switch (scalar.type()) {
      case INTEGER -> library.setInteger(component, reference(scalar), new int[] {(int) value});
      case BOOLEAN -> library.setBoolean(component, reference(scalar), new boolean[] {value != 0});
      default -> library.setReal(component, reference(scalar), new double[] {value});
    };
  }

  @Override
  public void set(String input, double value) {
    ScalarVariable scalar = model.scalar(input);
    FmiStatus status = write(scalar, value);
    if (!succeeds(status)) {
      check("fmiSet" + scalar.type(), status);
    }
  }

  /** Sets a value of the variable's own type. Returns false if the FMU refuses. */
  boolean accepts(ScalarVariable scalar, Object value) {
    return succeeds(
        value instanceof String text
            ? library.setString(component, reference(scalar), new String[] {text})
            : write(
                scalar,
                value instanceof Boolean flag ? (flag ? 1 : 0) : ((Number) value).doubleValue()));
  }

  @Override
  public double get(String output) {
    ScalarVariable scalar = model.scalar(output);
    if (scalar.type() == ScalarVariable.Type.INTEGER) {
      int[] whole = {0};
      check("fmiGetInteger", library.getInteger(component, reference(scalar), whole));
      return signed(scalar, whole[0]);
    } else if (scalar.type() == ScalarVariable.Type.BOOLEAN) {
      boolean[] flag = {false};
      check("fmiGetBoolean", library.getBoolean(component, reference(scalar), flag));
      return signed(scalar, flag[0] ? 1 : 0);
    }
    double[] real = {0};
    check("fmiGetReal", library.getReal(component, reference(scalar), real));
    return signed(scalar, real[0]);
  }

  /** A value of the variable's own type; empty if the FMU gives none. */
  Optional<Object> value(ScalarVariable scalar) {
    try {
      String[] text = {""};
      return switch (scalar.type()) {
        case REAL -> Optional.of(get(scalar.name()));
        case INTEGER -> Optional.of((int) get(scalar.name()));
        case BOOLEAN -> Optional.of(get(scalar.name()) != 0);
        case STRING ->
            succeeds(library.getString(component, reference(scalar), text))
                ? Optional.ofNullable(text[0])
                : Optional.empty();
      };
    } catch (RunException e) {
      if (lost) {
        throw e;
      }
      return Optional.empty();
    }
  }

  void terminate() {
    check("fmiTerminateSlave", library.terminate(component));
  }

  @Override
  public void close() {
    if (!lost) {
      library.freeInstance(component);
      library.close();
    }
  }
}
