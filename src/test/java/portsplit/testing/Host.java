package portsplit.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.LongByReference;
import com.sun.jna.ptr.PointerByReference;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import portsplit.fmi.archive.Platform;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Place;

/** One instance of an FMU, called as plainly as possible and without the product's importer. */
public final class Host implements AutoCloseable {
  public static final int EXCHANGE = 0;
  public static final int CO_SIMULATION = 1;

  /** The FMU formats its messages itself, so the variable arguments are not needed. */
  public interface Logger extends Callback {
    void log(Pointer environment, String instance, int status, String category, String message);
  }

  public final XmlElement description;
  public final List<XmlElement> variables;
  private final Map<String, Integer> references = new LinkedHashMap<>();
  private final StringBuilder log = new StringBuilder();
  private final Logger logger = (environment, name, status, category, text) -> log.append(text);
  private final Memory callbacks = new Memory(5L * Native.POINTER_SIZE);
  private final NativeLibrary library;
  private final Pointer component;

  public Host(byte[] fmu, int type, Path scratch) throws IOException {
    Path folder = Zips.unpack(fmu, Files.createTempDirectory(scratch, "fmu"));
    description = XmlElement.read(folder.resolve("modelDescription.xml"), Place.NOWHERE);
    variables = description.all("ModelVariables", "ScalarVariable");
    variables.forEach(v -> references.put(v.text("name"), (int) v.whole("valueReference")));
    String identifier = description.first("CoSimulation").orElseThrow().text("modelIdentifier");
    library =
        NativeLibrary.getInstance(folder.resolve(Platform.host().binary(identifier)).toString());
    callbacks.clear();
    callbacks.setPointer(0, CallbackReference.getFunctionPointer(logger));
    String resources = folder.resolve("resources").toUri().toString();
    Object[] arguments = {"test", type, description.text("guid"), resources, callbacks, 0, 0};
    component = library.getFunction("fmi2Instantiate").invokePointer(arguments);
    assertThat(component).as(log.toString()).isNotNull();
  }

  /** Makes a call, and fails with the FMU's message unless it succeeds. A size_t is a Long. */
  public Host call(String function, Object... arguments) {
    log.setLength(0);
    Object[] all = Stream.concat(Stream.of(component), Stream.of(arguments)).toArray();
    int status = library.getFunction(function).invokeInt(all);
    if (status != 0) {
      throw new IllegalStateException("status " + status + ": " + log);
    }
    return this;
  }

  public Host start(double time) {
    call("fmi2SetupExperiment", 0, 0.0, time, 0, 0.0);
    return call("fmi2EnterInitializationMode").call("fmi2ExitInitializationMode");
  }

  public Host step(double time, double step) {
    return call("fmi2DoStep", time, step, 1);
  }

  public Host steps(int count, double step) {
    for (int i = 0; i < count; i++) {
      step(i * step, step);
    }
    return this;
  }

  public Collection<String> names() {
    return references.keySet();
  }

  public List<String> names(String causality) {
    return variables.stream()
        .filter(variable -> variable.text("causality", "local").equals(causality))
        .map(variable -> variable.text("name"))
        .toList();
  }

  public double declaredStart(String name) {
    return variables.get(List.copyOf(names()).indexOf(name)).children().get(0).number("start");
  }

  public Host substeps(int count) {
    return call("fmi2SetInteger", references("substeps"), 1L, new int[] {count});
  }

  public int[] references(String... names) {
    return Stream.of(names).mapToInt(references::get).toArray();
  }

  public Host set(String name, double value) {
    return call("fmi2SetReal", references(name), 1L, new double[] {value});
  }

  public double get(String name) {
    double[] value = {Double.NaN};
    call("fmi2GetReal", references(name), 1L, value);
    return value[0];
  }

  /** Every Real variable, with a prefix to its name. */
  public Map<String, Double> values(String prefix) {
    Map<String, Double> values = new LinkedHashMap<>();
    names().stream()
        .filter(name -> !name.equals("substeps"))
        .forEach(name -> values.put(prefix + name, get(name)));
    return values;
  }

  public double experiment(String attribute) {
    return description.first("DefaultExperiment").orElseThrow().number(attribute);
  }

  public byte[] save() {
    var state = new PointerByReference();
    var size = new LongByReference();
    call("fmi2GetFMUstate", state).call("fmi2SerializedFMUstateSize", state.getValue(), size);
    byte[] bytes = new byte[(int) size.getValue()];
    call("fmi2SerializeFMUstate", state.getValue(), bytes, size.getValue());
    call("fmi2FreeFMUstate", state);
    return bytes;
  }

  public Host restore(byte[] bytes) {
    var state = new PointerByReference();
    call("fmi2DeSerializeFMUstate", bytes, (long) bytes.length, state);
    return call("fmi2SetFMUstate", state.getValue()).call("fmi2FreeFMUstate", state);
  }

  @Override
  public void close() {
    library.getFunction("fmi2FreeInstance").invokeVoid(new Object[] {component});
    library.close();
  }
}
