package portsplit.system;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.model.Chain;
import portsplit.model.Internal;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Place;

/**
 * What the command line changes in a system.
 *
 * @param settings each {@code NAME=VALUE}, as given to {@code --set}
 */
@Internal
public record Changes(
    @Nullable String scheme, @Nullable Double step, @Nullable Double stop, List<String> settings) {
  public static final Changes NONE = new Changes(null, null, null, List.of());

  private static final int DEFAULT_ROWS = 500;
  private static final Pattern INDEXED =
      Pattern.compile("(mass|stiffness|damping)\\[([0-9]{1,9})]");
  private static final Pattern LINK =
      Pattern.compile("(couplings|dampers|connections)\\[([0-9]{1,9})]");

  /** These changes, and then more settings. */
  public Changes and(List<String> more) {
    return new Changes(
        scheme, step, stop, Stream.concat(settings.stream(), more.stream()).toList());
  }

  /**
   * Fills in the run of a file that has no {@code [run]}. A stop that is not after the start gives
   * 1 s, and a step of 0 a few hundred rows.
   */
  void defaultRun(Node root, double start, double givenStop, double defaultStep) {
    double defaultStop = givenStop > start ? givenStop : start + 1;
    double length = (stop == null ? defaultStop : stop) - start;
    double chosen = defaultStep > 0 ? defaultStep : length > 0 ? length / DEFAULT_ROWS : 1;
    Map.of("start", start, "stop", defaultStop, "step", chosen)
        .forEach((key, value) -> root.section("run").put(Node.of(key, value, root.place)));
  }

  void apply(Node root) {
    Node run = root.section("run");
    if (scheme != null) {
      run.replace(Node.of("scheme", scheme, new Place("--scheme")));
    }
    if (step != null) {
      run.replace(Node.of("step", step, new Place("--step")));
    }
    if (stop != null) {
      run.replace(Node.of("stop", stop, new Place("--stop")));
    }
    for (String setting : settings) {
      var place = new Place("--set " + setting);
      int equals = setting.indexOf('=');
      String name = equals < 0 ? "" : setting.substring(0, equals).strip();
      if (Network.restOf(name).isEmpty()) {
        throw place.error("expected UNIT.NAME=VALUE, such as left.mass=0.4");
      }
      String text = setting.substring(equals + 1).strip();
      set(
          root,
          Network.unitOf(name),
          Network.restOf(name),
          key -> Node.literal(key, text, place),
          place);
    }
  }

  private static void set(
      Node root, String owner, String key, Function<String, Node> value, Place place) {
    Map<String, Node> units = root.get("units").entries();
    Node unit = units.get(owner);
    Matcher link = LINK.matcher(owner);
    if (unit != null) {
      setInUnit(unit, key, value, place);
    } else if (owner.equals("run")) {
      root.section("run").replace(value.apply(key));
    } else if (owner.equals("inputs")) {
      setInput(root.section("inputs"), key, value);
    } else if (link.matches()) {
      List<Node> links = root.find(link.group(1)).map(Node::items).orElse(List.of());
      links.get(index(link, links.size(), place)).replace(value.apply(key));
    } else {
      throw place.error(Names.unknown("unit", owner, units.keySet()));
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

  private static void setInUnit(Node unit, String key, Function<String, Node> value, Place place) {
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
      List<Node> given = unit.find(name).orElse(Node.of(name, 0, place)).items();
      List<Node> all =
          new ArrayList<>(given.size() == 1 ? Collections.nCopies(masses, given.get(0)) : given);
      all.set(index(indexed, all.size(), place), value.apply(key));
      unit.replace(Node.of(name, all, place));
    } else {
      unit.replace(value.apply(key));
    }
  }

  private static void setInput(Node inputs, String key, Function<String, Node> value) {
    int dot = key.lastIndexOf('.');
    Node signal =
        dot < 0 ? null : inputs.flatten(SystemReader::isSignal).get(key.substring(0, dot));
    if (signal != null && signal.isTable()) {
      signal.replace(value.apply(key.substring(dot + 1)));
    } else {
      setLast(inputs, value.apply(key));
    }
  }

  /** The last of several spellings of one dotted name wins. */
  private static void setLast(Node table, Node node) {
    table.entries().remove(node.name);
    table.put(node);
  }
}
