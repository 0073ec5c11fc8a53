package portsplit.fmi.instance;

import java.io.File;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.Clock;
import portsplit.fmi.description.Encoding;
import portsplit.fmi.description.Fmi3Variables;
import portsplit.fmi.description.InterfaceType;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.description.ValueEncoding;
import portsplit.fmi.host.Block;
import portsplit.fmi.host.BridgeFunction;
import portsplit.fmi.host.Call;
import portsplit.fmi.host.CallQueue;
import portsplit.fmi.host.Guest;
import portsplit.fmi.host.NativeArena;
import portsplit.model.InputException;

/** The calls in which FMI 3 has its own way. */
final class Fmi3Instance extends Instance {
  private static final Map<String, String> RENAMED =
      Map.of(
          "GetDerivatives", "GetContinuousStateDerivatives",
          "NewDiscreteStates", "UpdateDiscreteStates",
          "GetFMUstate", "GetFMUState",
          "SetFMUstate", "SetFMUState",
          "FreeFMUstate", "FreeFMUState");

  /** Whether Co-Simulation's events are handled here, in Event Mode. */
  boolean eventMode;

  /** When the FMU asked to stop in its last step, or NaN. */
  double stopAsked = Double.NaN;

  private final Fmi3Variables variables;

  /** An array is set as a whole, so what its elements were given is kept, by value reference. */
  private final Map<Integer, Object[]> given = new HashMap<>();

  private @Nullable Events events;
  private boolean configured;

  /** Whether it asked to stop in the event that ends initialisation, and is still in Event Mode. */
  private boolean stoppedAtOnce;

  Fmi3Instance(
      String name,
      Fmu fmu,
      Fmi3Variables variables,
      InterfaceType type,
      CallQueue queue,
      Consumer<String> warnings) {
    super(name, fmu, type, queue, warnings);
    this.variables = variables;
    eventMode = !exchange && fmu.description().can("hasEventMode");
  }

  @Override
  String name(String function) {
    return super.name(RENAMED.getOrDefault(function, function));
  }

  @Override
  Call instantiation(boolean logging) {
    require(
        "FreeInstance",
        "EnterInitializationMode",
        "ExitInitializationMode",
        "Terminate",
        exchange ? "SetTime" : "DoStep");
    NativeArena memory = guest.queue.memory;
    List<Object> arguments =
        new ArrayList<>(
            List.of(
                memory.copy(guest.name),
                memory.copy(fmu.description().root().text("instantiationToken")),
                memory.copy(fmu.resources() + File.separator),
                false,
                logging));
    long logger = guest.queue.address(BridgeFunction.LOG_PLAIN);
    boolean earlyReturn = fmu.description().can("mightReturnEarlyFromDoStep");
    arguments.addAll(
        exchange
            ? List.of(guest.address, logger)
            : List.of(eventMode, earlyReturn, 0, 0, guest.address, logger, 0));
    return guest.call(
        name(exchange ? "InstantiateModelExchange" : "InstantiateCoSimulation"),
        arguments.toArray());
  }

  /** Some FMUs declare an Event Mode that their binary lacks. */
  @Override
  boolean asksForLess() {
    if (!eventMode || guest.lost()) {
      return false;
    }
    eventMode = false;
    warn("is tried without Event Mode, since it could not be instantiated with it" + explanation());
    return true;
  }

  /** Sets the structural parameters, before anything whose size they may change. */
  private void configure() {
    if (configured || variables.structure.isEmpty()) {
      return;
    }
    configured = true;
    call("EnterConfigurationMode");
    variables.structure.forEach(
        (parameter, value) -> {
          if (!assign(parameter, parameter.valueOf(value))) {
            throw new InputException(
                "unit %s refuses %s = %s%s"
                    .formatted(guest.name, parameter.name(), value, explanation()));
          }
        });
    call("ExitConfigurationMode");
  }

  @Override
  public void enterInitialization() {
    checkClocks();
    configure();
    boolean defined = !Double.isNaN(tolerance);
    call(
        "EnterInitializationMode",
        defined,
        defined ? tolerance : 0.0,
        startTime / timeUnit,
        true,
        ownStopTime());
  }

  /** Clocks tick only in Event Mode. */
  private void checkClocks() {
    for (Clock clock : exchange || eventMode ? List.<Clock>of() : variables.clocks) {
      String name = clock.variable().name();
      if (clock.variable().input()) {
        throw clock
            .place()
            .error("the clock " + name + " cannot be driven without Event Mode (hasEventMode)");
      }
      warn(
          "without Event Mode the clock "
              + name
              + " is never seen to tick, and its variables stay as they start");
    }
  }

  @Override
  boolean usesEventMode() {
    return eventMode;
  }

  @Override
  void initialized() {
    if (eventMode) {
      stoppedAtOnce = !events().iterate(startTime);
    }
  }

  boolean stoppedAtOnce() {
    return stoppedAtOnce;
  }

  Events events() {
    if (events == null) {
      events = new Events(this, guest.name);
      interruptions.events = events;
    }
    return events;
  }

  @Override
  public boolean set(ScalarVariable scalar, Object value) {
    Object typed = scalar.valueOf(value);
    configure();
    if (!scalar.structural()) {
      return assign(scalar, typed);
    }
    Object configuredAs = variables.structure.get(scalar);
    if (configuredAs == null || !scalar.valueOf(configuredAs).equals(typed)) {
      throw new InputException(
          scalar.name()
              + " is a structural parameter; give its value by its own name, not by a connection or"
              + " as an array");
    }
    return true;
  }

  @Override
  boolean assign(ScalarVariable scalar, Object value) {
    Encoding encoding = scalar.storage().encoding();
    Object[] values = scalar.storage().length() == 1 ? new Object[1] : array(scalar);
    values[scalar.storage().element()] = value;
    Object argument;
    int[] reference = {scalar.reference()};
    if (encoding == Encoding.BINARY) {
      byte[][] all =
          Arrays.stream(values)
              .map(digits -> HexFormat.of().parseHex((String) digits))
              .toArray(byte[][]::new);
      long[] sizes = Arrays.stream(all).mapToLong(bytes -> bytes.length).toArray();
      int status = status("SetBinary", reference, 1, sizes, all, all.length);
      return status == 0 || status == Guest.WARNING;
    } else if (encoding == Encoding.STRING) {
      argument = Arrays.copyOf(values, values.length, String[].class);
    } else {
      byte[] bytes = new byte[encoding.bytes * values.length];
      ByteBuffer memory = view(bytes);
      for (int i = 0; i < values.length; i++) {
        encoding.write(memory, i, values[i]);
      }
      argument = bytes;
    }
    int status = status("Set" + encoding.tag, reference, 1, argument, values.length);
    return status == 0 || status == Guest.WARNING;
  }

  private static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
  }

  /** The values of this element's whole array, as they were last set or else start. */
  Object[] array(ScalarVariable element) {
    Object[] values = given.get(element.reference());
    if (values == null) {
      List<Object> starts = variables.startValues(element);
      values = (starts.isEmpty() ? whole(element) : starts).toArray();
      if (values.length == 0) {
        throw new InputException(
            element.name()
                + " cannot be set: the FMU does not tell the other values of its array"
                + explanation());
      }
      given.put(element.reference(), values);
    }
    return values;
  }

  /** Gets this element's whole array; empty if the FMU gives none. */
  private List<Object> whole(ScalarVariable element) {
    Encoding encoding = element.storage().encoding();
    int length = element.storage().length();
    if (encoding == Encoding.BINARY) {
      long[] sizes = new long[length];
      long[] pointers = new long[length];
      return gives("GetBinary", new int[] {element.reference()}, 1, sizes, pointers, length)
          ? IntStream.range(0, length)
              .<Object>mapToObj(i -> HexFormat.of().formatHex(guest.bytes(pointers[i], sizes[i])))
              .toList()
          : List.of();
    }
    byte[] bytes = new byte[encoding.bytes * length];
    if (!gives("Get" + encoding.tag, new int[] {element.reference()}, 1, bytes, length)) {
      return List.of();
    }
    return IntStream.range(0, length).mapToObj(i -> value(encoding, view(bytes), i)).toList();
  }

  private Object value(Encoding encoding, ByteBuffer memory, int i) {
    return switch (encoding.type()) {
      case REAL -> encoding.read(memory, i);
      case INTEGER -> ValueEncoding.whole(encoding.readWhole(memory, i));
      case BOOLEAN -> encoding.read(memory, i) != 0;
      case STRING ->
          encoding.readWhole(memory, i) == 0 ? "" : guest.text(encoding.readWhole(memory, i));
    };
  }

  @Override
  public Optional<Object> get(ScalarVariable scalar) {
    return fmu.description().ticks(scalar) ? clocks.value(scalar) : fetch(scalar);
  }

  @Override
  Optional<Object> fetch(ScalarVariable scalar) {
    return whole(scalar).stream().skip(scalar.storage().element()).findFirst();
  }

  @Override
  public OptionalDouble stopRequest(double from) {
    return Double.isNaN(stopAsked) ? OptionalDouble.empty() : OptionalDouble.of(stopAsked);
  }

  @Override
  VariableAccess.Transfer transfer(
      List<ScalarVariable> set, List<ScalarVariable> get, boolean undone) {
    return new Fmi3Transfer(this, set, get, undone);
  }

  @Override
  Object[] eventInfo(Block block) {
    return IntStream.of(0, 4, 8, 12, 16, 24).mapToObj(offset -> block.address + offset).toArray();
  }

  @Override
  boolean hearsOfSteps() {
    return fmu.description().modelExchange().orElseThrow().flag("needsCompletedIntegratorStep");
  }

  @Override
  Object @Nullable [] directional(int[] unknowns, int[] knowns, double[] seed, double[] product) {
    return fmu.description().modelExchange().orElseThrow().flag("providesDirectionalDerivatives")
        ? new Object[] {
          unknowns,
          unknowns.length,
          knowns,
          knowns.length,
          seed,
          seed.length,
          product,
          product.length
        }
        : null;
  }
}
