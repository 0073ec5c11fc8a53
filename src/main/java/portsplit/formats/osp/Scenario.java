package portsplit.formats.osp;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import portsplit.fmi.description.PhysicalUnit;
import portsplit.fmi.description.ScalarVariable;
import portsplit.input.TextFile;
import portsplit.master.Plan;
import portsplit.model.Limits;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Signal;
import portsplit.model.UnitSpec;

/**
 * One of libcosim's scenario files, in JSON. The events of each variable become a table of jumps.
 */
final class Scenario {
  private static final String[] ACTIONS = {"override", "bias", "reset"};
  private static final List<String> KEYS =
      List.of("time", "model", "variable", "action", "value", "id", "description");

  /** An event as it is written, or the defaults for all. */
  private record Entry(Map<String, String> texts, Place place) {
    String text(String key) {
      String text = texts.get(key);
      if (text == null) {
        throw place.error("this event has no " + key + ", and the defaults give none");
      }
      return text;
    }

    double number(String key) {
      String text = text(key);
      try {
        double number =
            text.equals("true") ? 1 : text.equals("false") ? 0 : Double.parseDouble(text);
        return place.blame(() -> Numbers.finite(key, number));
      } catch (NumberFormatException e) {
        throw place.error(key + " must be a number, but is '" + text + "'");
      }
    }

    double time() {
      double time = number("time");
      return place.blame(() -> Numbers.nonNegative("time", time));
    }
  }

  /** The time since the start at which all its changes are undone; infinite if they stay. */
  double end = Double.POSITIVE_INFINITY;

  private final Path file;
  private final List<Entry> events = new ArrayList<>();
  private final Map<String, String> defaults = new HashMap<>();

  Scenario(Path file) {
    this.file = file;
    if (file.toString().matches("(?i).*\\.ya?ml")) {
      throw Place.of(file).error("a scenario in YAML is not read; convert it to JSON");
    }
    try (JsonParser json =
        new JsonFactory()
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .createParser(TextFile.read(file, Limits.SYSTEM_FILE_BYTES))) {
      read(json);
    } catch (JsonProcessingException e) {
      throw line(e.getLocation() == null ? 1 : e.getLocation().getLineNr())
          .error("is not JSON: " + e.getOriginalMessage());
    } catch (IOException e) {
      throw Place.of(file).error("cannot be read: " + e.getMessage());
    }
    events.forEach(event -> defaults.forEach(event.texts::putIfAbsent));
  }

  private Place line(int number) {
    return Place.of(file, number);
  }

  private Place place(JsonParser json) {
    return line(json.currentTokenLocation().getLineNr());
  }

  private void expect(JsonParser json, boolean found, String wanted) {
    if (!found) {
      throw place(json).error("expected " + wanted);
    }
  }

  private void read(JsonParser json) throws IOException {
    expect(
        json, json.nextToken() == JsonToken.START_OBJECT, "an object with the scenario's events");
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      JsonToken value = json.nextToken();
      switch (key) {
        case "description" -> json.skipChildren();
        case "defaults" -> defaults.putAll(entry(json).texts);
        case "end" -> end = new Entry(Map.of("time", json.getText()), place(json)).time();
        case "events" -> {
          expect(json, value == JsonToken.START_ARRAY, "a list of events");
          while (json.nextToken() != JsonToken.END_ARRAY) {
            events.add(entry(json));
          }
        }
        default ->
            throw place(json)
                .error(
                    Names.unknown("key", key, List.of("description", "defaults", "events", "end")));
      }
    }
    expect(json, json.nextToken() == null, "the end of the file");
    expect(json, !events.isEmpty(), "at least one event");
  }

  private Entry entry(JsonParser json) throws IOException {
    expect(json, json.currentToken() == JsonToken.START_OBJECT, "an object");
    var entry = new Entry(new HashMap<>(), place(json));
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      if (!KEYS.contains(key)) {
        throw place(json).error(Names.unknown("key", key, KEYS));
      }
      expect(json, json.nextToken().isScalarValue(), "one value for " + key);
      entry.texts.put(key, json.getText());
    }
    return entry;
  }

  /** The network with an input for each variable that the scenario changes. */
  Network apply(Network network, Map<String, Simulator> simulators, Plan plan) {
    Map<End.Variable, List<Entry>> byVariable = new LinkedHashMap<>();
    Map<String, Simulator> owners = new HashMap<>();
    for (Entry event : events.stream().sorted(Comparator.comparingDouble(Entry::time)).toList()) {
      Simulator simulator = simulators.get(event.text("model"));
      if (simulator == null) {
        throw event.place.error(
            Names.unknown("simulator", event.text("model"), simulators.keySet()));
      } else if (event.time() > end) {
        throw event.place.error("this event comes after the scenario's end, " + Numbers.text(end));
      }
      owners.put(simulator.unit, simulator);
      byVariable
          .computeIfAbsent(
              simulator.variable(event.text("variable"), PhysicalUnit.NONE, event.place),
              key -> new ArrayList<>())
          .add(event);
    }
    List<Network.Input> inputs = new ArrayList<>(network.inputs());
    byVariable.forEach(
        (variable, own) -> {
          Place place = own.get(0).place;
          if (variable.gives() || variable.scalar().type() == ScalarVariable.Type.STRING) {
            throw place.error(
                "a scenario can change only inputs and tunable parameters that are numbers or"
                    + " Booleans, which "
                    + variable.name()
                    + " is not");
          }
          boolean fed = fed(network, variable);
          double original =
              fed
                  ? 0
                  : original(
                      network,
                      variable,
                      Objects.requireNonNull(owners.get(variable.unit())),
                      place);
          inputs.removeIf(input -> !fed && input.target().equals(variable.name()));
          inputs.add(
              new Network.Input(
                  variable.name(), table(own, original, fed ? variable.name() : "", plan), place));
        });
    return network.withInputs(inputs);
  }

  /** Whether anything but a constant feeds it. */
  private static boolean fed(Network network, End.Variable variable) {
    return network.connections().stream().anyMatch(link -> link.to().equals(variable.name()))
        || network.inputs().stream()
            .anyMatch(
                input ->
                    input.target().equals(variable.name())
                        && !(input.signal() instanceof Signal.Constant))
        || unit(network, variable).ports().stream()
            .anyMatch(port -> port.input().equals(variable.scalar().name()));
  }

  private static UnitSpec.OfFmu unit(Network network, End.Variable variable) {
    return (UnitSpec.OfFmu)
        network.units().stream()
            .filter(unit -> unit.name().equals(variable.unit()))
            .findFirst()
            .orElseThrow();
  }

  /** Its value without the scenario. */
  private static double original(
      Network network, End.Variable variable, Simulator simulator, Place place) {
    Object set = unit(network, variable).values().get(variable.scalar().name());
    double start =
        set == null ? simulator.model.startOf(variable.scalar()) : variable.scalar().number(set);
    double value =
        network.inputs().stream()
            .filter(input -> input.target().equals(variable.name()))
            .mapToDouble(input -> input.signal().at(0))
            .findFirst()
            .orElse(start);
    if (Double.isNaN(value)) {
      throw place.error(variable.name() + " has no start value; give it an initial value");
    }
    return value;
  }

  /** The table of a variable, or what is added to it if it is connected and so named here. */
  private Signal table(List<Entry> own, double original, String connected, Plan plan) {
    List<double[]> points =
        new ArrayList<>(List.<double[]>of(new double[] {plan.start(), original}));
    for (Entry event : own) {
      String name = event.text("action");
      String action = event.place.blame(() -> Names.choice("action", name, ACTIONS));
      if (action.equals("override") && !connected.isEmpty()) {
        throw event.place.error(
            connected + " is connected, so it can take a bias, but no override");
      }
      jump(
          points,
          plan.start() + event.time(),
          action.equals("reset")
              ? original
              : event.number("value") + (action.equals("bias") ? original : 0));
    }
    if (plan.start() + end < plan.stop()) {
      jump(points, plan.start() + end, original);
    }
    double[] last = points.get(points.size() - 1);
    points.add(new double[] {Math.max(last[0], plan.stop()), last[1]});
    return Signal.table(
        points.stream().mapToDouble(point -> point[0]).toArray(),
        points.stream().mapToDouble(point -> point[1]).toArray());
  }

  private static void jump(List<double[]> points, double time, double value) {
    points.add(new double[] {time, points.get(points.size() - 1)[1]});
    points.add(new double[] {time, value});
  }
}
