package portsplit.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import portsplit.fmi.archive.Platform;

/**
 * Builds a small FMU from a few statements of C, around src/test/c/tiny/tiny.c.
 *
 * <p>The statements see each variable by its name, with {@code _} for what C does not allow, the
 * rate of a state x as {@code der_x}, and {@code TIME}, {@code TOLERANCE}, {@code STOP_TIME},
 * {@code LOGGER} and {@code TEXT}, the last String that was set. They may return an FMI status.
 */
public final class TinyFmu {
  /** Where statements can go. */
  public enum Hook {
    /** Declarations at file scope, which a saved state leaves out. */
    GLOBALS,
    /** Sets the outputs and rates. */
    EQUATIONS,
    ON_SETUP,
    ON_ENTER,
    ON_START,
    ON_SET,
    /** Before the states are integrated over {@code STEP}. */
    ON_STEP,
    /** It may announce a time event in {@code INFO}. */
    ON_EVENT,
    /** After a saved state is restored. */
    ON_RESTORE,
    /** After an accepted step. It may ask for an event by setting {@code *EVENT}. */
    ON_COMPLETED,
    /** An expression: the one event indicator. */
    INDICATOR
  }

  private record Scalar(
      String name,
      String causality,
      String type,
      String start,
      String attributes,
      List<String> needs) {
    Scalar with(String otherType, String more) {
      return new Scalar(name, causality, otherType, start, attributes + " " + more, needs);
    }
  }

  private final String name;
  private final List<Scalar> scalars = new ArrayList<>();
  private final List<Integer> states = new ArrayList<>();
  private final Map<Hook, String> hooks = new EnumMap<>(Hook.class);
  private final List<String> libraries = new ArrayList<>();
  private boolean coSimulation = true;
  private boolean modelExchange;
  private boolean saves;
  private double innerStep = 1e-3;
  private String head = "";
  private String preamble = "";
  private UnaryOperator<String> change = text -> text;
  private int last;

  /** A Co-Simulation FMU without saved state, to be packed as NAME.fmu. */
  public TinyFmu(String name) {
    this.name = name;
  }

  private TinyFmu add(String variable, String causality, Object start, String... needs) {
    last = scalars.size();
    scalars.add(new Scalar(variable, causality, "Real", start.toString(), "", List.of(needs)));
    return this;
  }

  public TinyFmu input(String variable, Object start) {
    return add(variable, "input", start);
  }

  public TinyFmu parameter(String variable, Object start) {
    return add(variable, "parameter", start);
  }

  /** An output, with the inputs that feed through to it. */
  public TinyFmu output(String variable, String... needs) {
    return add(variable, "output", "", needs);
  }

  /** A variable with no start value: "local" or "calculatedParameter". */
  public TinyFmu computed(String variable, String causality) {
    return add(variable, causality, "");
  }

  /** An output that is a state. */
  public TinyFmu state(String variable, double start) {
    states.add(scalars.size());
    add(variable, "output", start).computed("der_" + variable, "local");
    attributes("derivative=\"" + last + "\"");
    last--;
    return this;
  }

  /** Makes the last variable an Integer, Boolean or String. */
  public TinyFmu type(String type) {
    scalars.set(last, scalars.get(last).with(type, ""));
    return this;
  }

  /** Gives the last variable's type more attributes, such as {@code unit="mm"}. */
  public TinyFmu attributes(String more) {
    scalars.set(last, scalars.get(last).with(scalars.get(last).type(), more));
    return this;
  }

  public TinyFmu equations(String code) {
    return hook(Hook.EQUATIONS, code);
  }

  public TinyFmu hook(Hook hook, String code) {
    hooks.put(hook, code.replace('\n', ' '));
    return this;
  }

  /** Lets the statements use a file of src/test/c/tiny. */
  public TinyFmu include(String file) {
    preamble += "#include \"" + Path.of("src/test/c/tiny", file).toAbsolutePath() + "\"\n";
    return this;
  }

  /** Puts these statements in the place of an FMI function. */
  public TinyFmu replacing(String function, String code) {
    preamble +=
        "void %s(void) { %s; }\n#define %s unused_%s\n"
            .formatted(function, code, function, function);
    return this;
  }

  /** Links its binary against this library. */
  public TinyFmu linking(String library) {
    libraries.add(library);
    return this;
  }

  public TinyFmu savingState() {
    saves = true;
    return this;
  }

  /** Offers Model Exchange too. */
  public TinyFmu modelExchange() {
    modelExchange = true;
    return this;
  }

  public TinyFmu onlyModelExchange() {
    coSimulation = false;
    return modelExchange();
  }

  /** The longest step of its own solver, instead of 1 ms. */
  public TinyFmu innerStep(double step) {
    innerStep = step;
    return this;
  }

  /** Adds elements before ModelVariables: UnitDefinitions, DefaultExperiment and so on. */
  public TinyFmu element(String xml) {
    head += xml;
    return this;
  }

  /** Changes the finished text of modelDescription.xml. */
  public TinyFmu describe(UnaryOperator<String> edit) {
    change = edit;
    return this;
  }

  /** Writes NAME.fmu in this folder. */
  public Path pack(Path folder) throws IOException {
    Path build = Files.createTempDirectory(folder, "build");
    Files.writeString(build.resolve("model.inc"), preamble + macros());
    Files.writeString(build.resolve("names.inc"), names("#define %s (self->values[%s])\n"));
    Files.writeString(build.resolve("unnames.inc"), names("#undef %s\n"));
    Path binary = build.resolve("tiny.so");
    String command =
        "cc -std=gnu99 -Wall -Wextra -Werror -Wno-unused-parameter -shared -fPIC"
            + " src/test/c/tiny/tiny.c -lm";
    List<String> line = new ArrayList<>(List.of(command.split(" ")));
    line.addAll(List.of("-I" + build, "-o", binary.toString()));
    line.addAll(libraries);
    Process cc = new ProcessBuilder(line).redirectErrorStream(true).start();
    String output = new String(cc.getInputStream().readAllBytes(), UTF_8);
    assertThat(cc.onExit().join().exitValue()).as(output).isZero();
    Path file = folder.resolve(name + ".fmu");
    try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.putNextEntry(new ZipEntry("modelDescription.xml"));
      zip.write(change.apply(description()).getBytes(UTF_8));
      zip.putNextEntry(new ZipEntry(Platform.host().binary("tiny")));
      Files.copy(binary, zip);
    }
    return file;
  }

  private String macros() {
    Map<String, Object> macros = new LinkedHashMap<>();
    for (Hook hook : Hook.values()) {
      macros.put(hook.name(), hooks.getOrDefault(hook, hook == Hook.INDICATOR ? "1" : ""));
    }
    macros.put("VARIABLE_COUNT", scalars.size());
    macros.put("STATE_COUNT", states.size());
    macros.put("INNER_STEP", innerStep);
    macros.put("STATE_INDICES", each(states.stream(), index -> index + ", ") + "0");
    macros.put("START_VALUES", each(scalars.stream(), scalar -> number(scalar) + ", ") + "0");
    return each(
        macros.entrySet().stream(), m -> "#define " + m.getKey() + " " + m.getValue() + "\n");
  }

  private static String number(Scalar scalar) {
    return scalar.start().isEmpty() || scalar.type().equals("String")
        ? "0"
        : scalar.start().replace("false", "0").replace("true", "1");
  }

  private String names(String format) {
    return each(
        scalars.stream(),
        s -> format.formatted(s.name().replaceAll("\\W", "_"), index(s.name()) - 1));
  }

  private static <T> String each(Stream<T> items, Function<T, String> text) {
    return items.map(text).collect(Collectors.joining());
  }

  private int index(String variable) {
    return scalars.stream().map(Scalar::name).toList().indexOf(variable) + 1;
  }

  private String description() {
    String ownSolver =
        "<CoSimulation modelIdentifier=\"tiny\" canHandleVariableCommunicationStepSize=\"true\""
            + " canGetAndSetFMUstate=\"%s\"/>".formatted(saves);
    String outputs =
        each(
            scalars.stream().filter(scalar -> scalar.causality().equals("output")),
            output ->
                "<Unknown index=\"%s\" dependencies=\"%s\"/>"
                    .formatted(
                        index(output.name()),
                        each(output.needs().stream(), n -> index(n) + " ").strip()));
    return """
    <?xml version="1.0" encoding="UTF-8"?>
    <fmiModelDescription fmiVersion="2.0" modelName="%s" guid="tiny" numberOfEventIndicators="%s">
    %s%s
    %s
    <ModelVariables>
    %s</ModelVariables>
    <ModelStructure><Outputs>%s</Outputs><Derivatives>%s</Derivatives></ModelStructure>
    </fmiModelDescription>
    """
        .formatted(
            name,
            hooks.containsKey(Hook.INDICATOR) ? 1 : 0,
            modelExchange ? "<ModelExchange modelIdentifier=\"tiny\"/>" : "",
            coSimulation ? ownSolver : "",
            head,
            each(scalars.stream(), this::variable),
            outputs,
            each(states.stream(), state -> "<Unknown index=\"" + (state + 2) + "\"/>"));
  }

  private String variable(Scalar scalar) {
    int reference = index(scalar.name()) - 1;
    String changing = scalar.type().equals("Real") ? "continuous" : "discrete";
    return "<ScalarVariable name=\"%s\" valueReference=\"%s\" causality=\"%s\" variability=\"%s\"%s>"
            .formatted(
                scalar.name(),
                reference,
                scalar.causality(),
                scalar.causality().endsWith("arameter") ? "fixed" : changing,
                states.contains(reference) ? " initial=\"exact\"" : "")
        + "<%s%s%s/></ScalarVariable>\n"
            .formatted(
                scalar.type(),
                scalar.start().isEmpty() ? "" : " start=\"" + scalar.start() + "\"",
                scalar.attributes());
  }
}
