package portsplit.formats.toml;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.master.Plan;
import portsplit.model.Chain;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Place;

/**
 * What the command line or a Java program changes in a system.
 *
 * @param settings each {@code NAME=VALUE}, as given to {@code --set}
 */
public record Overrides(
    @Nullable String scheme,
    @Nullable Double step,
    @Nullable Double stop,
    @Nullable Integer order,
    @Nullable Double tolerance,
    List<String> settings) {
  public static final Overrides NONE = new Overrides(null, null, null, null, null, List.of());

  private static final Pattern INDEXED =
      Pattern.compile("(mass|stiffness|damping)\\[([0-9]{1,9})]");
  private static final Pattern LINK =
      Pattern.compile("(joints|couplings|dampers|connections)\\[([0-9]{1,9})]");

  /** These changes, and then more settings. */
  public Overrides and(List<String> more) {
    return withSettings(Stream.concat(settings.stream(), more.stream()).toList());
  }

  public Overrides withSettings(List<String> others) {
    return new Overrides(scheme, step, stop, order, tolerance, others);
  }

  /**
   * Fills in the run of a file that has no {@code [run]}. A stop that is not after the start gives
   * 1 s, and a step of 0 a few hundred rows.
   */
  public void defaultRun(TomlValue root, double start, double givenStop, double defaultStep) {
    double defaultStop = givenStop > start ? givenStop : start + 1;
    double length = (stop == null ? defaultStop : stop) - start;
    double chosen = defaultStep > 0 ? defaultStep : length > 0 ? length / Plan.DEFAULT_ROWS : 1;
    Map.of("start", start, "stop", defaultStop, "step", chosen)
        .forEach((key, value) -> root.section("run").put(TomlValue.of(key, value, root.place)));
  }

  /** These changes, less any setting of this key of {@code [run]}. */
  public Overrides without(String key) {
    return withSettings(settings.stream().filter(setting -> !sets(setting, key)).toList());
  }

  /** The text that the last setting gives this key of {@code [run]}. */
  public Optional<String> ofRun(String key) {
    return settings.stream()
        .filter(setting -> sets(setting, key))
        .reduce((earlier, later) -> later)
        .map(setting -> setting.split("=", 2)[1].strip());
  }

  private boolean sets(String key) {
    return settings.stream().anyMatch(setting -> sets(setting, key));
  }

  private static boolean sets(String setting, String key) {
    return setting.matches("(?is)\\s*run\\." + key + "\\s*=.*");
  }

  /** The error for a setting that lacks its unit, its name or its value. */
  public static InputException malformed(String setting) {
    return new Place("--set " + setting).error("expected UNIT.NAME=VALUE, such as left.mass=0.4");
  }

  /** Drops what the file says of the run where a change asks for something else. */
  private void makeWay(TomlValue run) {
    List<String> dropped = new ArrayList<>();
    if (tolerance != null || sets("tolerance")) {
      dropped.addAll(List.of("step", "scheme"));
    } else if (step != null || sets("step")) {
      if (run.find("tolerance").isPresent() && run.find("scheme").isEmpty()) {
        run.put(TomlValue.of("scheme", "moments", run.place));
      }
      dropped.add("tolerance");
    }
    if (order != null || sets("order")) {
      dropped.add("scheme");
    } else if (scheme != null && !scheme.equalsIgnoreCase("moments")) {
      dropped.add("order");
    }
    run.entries().keySet().removeIf(key -> dropped.stream().anyMatch(key::equalsIgnoreCase));
  }

  public void apply(TomlValue root) {
    TomlValue run = root.section("run");
    makeWay(run);
    if (tolerance != null) {
      run.replace(TomlValue.of("tolerance", tolerance, new Place("--tolerance")));
    }
    if (order != null) {
      run.replace(TomlValue.of("order", (long) order, new Place("--order")));
    }
    if (scheme != null) {
      run.replace(TomlValue.of("scheme", scheme, new Place("--scheme")));
    }
    if (step != null) {
      run.replace(TomlValue.of("step", step, new Place("--step")));
    }
    if (stop != null) {
      run.replace(TomlValue.of("stop", stop, new Place("--stop")));
    }
    for (String setting : settings) {
      var place = new Place("--set " + setting);
      int equals = setting.indexOf('=');
      String name = equals < 0 ? "" : setting.substring(0, equals).strip();
      if (Network.restOf(name).isEmpty()) {
        throw malformed(setting);
      }
      String text = setting.substring(equals + 1).strip();
      set(
          root,
          Network.unitOf(name),
          Network.restOf(name),
          key -> TomlValue.literal(key, text, place),
          place);
    }
  }

  private static void set(
      TomlValue root, String owner, String key, Function<String, TomlValue> value, Place place) {
    Map<String, TomlValue> units = root.get("units").entries();
    TomlValue unit = units.get(owner);
    Matcher link = LINK.matcher(owner);
    if (unit != null) {
      setInUnit(unit, key, value, place);
    } else if (owner.equals("run")) {
      root.section("run").replace(value.apply(key));
    } else if (owner.equals("inputs")) {
      setInput(root.section("inputs"), key, value);
    } else if (link.matches()) {
      List<TomlValue> links = root.find(link.group(1)).map(TomlValue::items).orElse(List.of());
      setInLink(links.get(index(link, links.size(), place)), key, value, place);
    } else {
      Map<String, TomlValue> joints = new LinkedHashMap<>();
      for (TomlValue joint : root.find("joints").map(TomlValue::items).orElse(List.of())) {
        joints.put(
            joint.find("name").map(TomlValue::text).orElse("joint" + (joints.size() + 1)), joint);
      }
      TomlValue joint = joints.get(owner);
      if (joint == null) {
        throw place.error(
            Names.unknown(
                "unit",
                owner,
                Stream.concat(units.keySet().stream(), joints.keySet().stream()).toList()));
      }
      setInLink(joint, key, value, place);
    }
  }

  /** A dotted key, such as {@code stop.above}, sets an entry of a table. */
  private static void setInLink(
      TomlValue link, String key, Function<String, TomlValue> value, Place place) {
    if (Network.restOf(key).isEmpty()) {
      link.replace(value.apply(key));
    } else {
      String name = Network.unitOf(key);
      link.find(name)
          .orElseGet(() -> link.put(TomlValue.table(name, place)))
          .replace(value.apply(Network.restOf(key)));
    }
  }

  private static int index(Matcher indexed, int size, Place place) {
    int number = Integer.parseInt(indexed.group(2));
    if (number < 1 || number > size) {
      throw place.error(
          "there is no " + indexed.group() + "; they count from 1, and there are " + size);
    }
    return number - 1;
  }

  private static void setInUnit(
      TomlValue unit, String key, Function<String, TomlValue> value, Place place) {
    Matcher indexed = INDEXED.matcher(key);
    if (key.startsWith("initial.") || key.startsWith("parameters.")) {
      setLast(unit.section(Network.unitOf(key)), value.apply(Network.restOf(key)));
    } else if (unit.find("fmu").isPresent()
        && !List.of("fmu", "substeps", "method").contains(key)) {
      setLast(unit.section("initial"), value.apply(key)); // applied after the parameters
    } else if (key.matches("[pqx]\\[.*|stretch")) {
      setLast(unit.section("initial"), value.apply(key));
    } else if (indexed.matches() && unit.find("masses").isPresent()) {
      int masses = unit.get("masses").count(Chain.MOST_MASSES);
      String name = indexed.group(1);
      List<TomlValue> given = unit.find(name).orElse(TomlValue.of(name, 0, place)).items();
      List<TomlValue> all =
          new ArrayList<>(given.size() == 1 ? Collections.nCopies(masses, given.get(0)) : given);
      all.set(index(indexed, all.size(), place), value.apply(key));
      unit.replace(TomlValue.of(name, all, place));
    } else if (!Network.restOf(key).isEmpty()) {
      String name = Network.unitOf(key);
      TomlValue table = unit.find(name).orElseGet(() -> unit.put(TomlValue.table(name, place)));
      if (!table.isTable()) {
        throw place.error(name + " is no table in this unit, so it can only be set as a whole");
      }
      table.put(value.apply(Network.restOf(key)));
    } else {
      unit.replace(value.apply(key));
    }
  }

  private static void setInput(TomlValue inputs, String key, Function<String, TomlValue> value) {
    int dot = key.lastIndexOf('.');
    TomlValue signal =
        dot < 0 ? null : inputs.flatten(SystemReader::isSignal).get(key.substring(0, dot));
    if (signal != null && signal.isTable()) {
      signal.replace(value.apply(key.substring(dot + 1)));
    } else if (key.endsWith(".table") && key.indexOf('.') < dot) {
      TomlValue file = value.apply("table");
      TomlValue table = TomlValue.table(key.substring(0, dot), file.place);
      table.put(file);
      setLast(inputs, table);
    } else {
      setLast(inputs, value.apply(key));
    }
  }

  /** The last of several spellings of one dotted name wins. */
  private static void setLast(TomlValue table, TomlValue node) {
    table.entries().remove(node.name);
    table.put(node);
  }
}
