package portsplit;

import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.input.Readings;
import portsplit.master.Plan;
import portsplit.model.InputException;
import portsplit.model.Network;
import portsplit.model.Place;

/** A system's file, and what is set in it. Of two values for one thing, the later holds. */
final class LoadedSystem {
  private static final String INPUTS = "inputs.";

  final Path file;
  private final Map<String, String> settings = new LinkedHashMap<>();

  private final Readings readings = new Readings();

  LoadedSystem(Path path) {
    file = SystemFile.locate(path);
  }

  void set(String name, Object value) {
    String text = SettingText.of(name, value);
    settings.remove(name);
    settings.put(name, text);
  }

  /** Each as {@code NAME=VALUE}. */
  List<String> settings() {
    return settings.entrySet().stream().map(e -> e.getKey() + "=" + e.getValue()).toList();
  }

  /** Makes way for a later value of this key of {@code [run]}. */
  void unsetRun(String key) {
    settings.keySet().removeIf(("run." + key)::equalsIgnoreCase);
  }

  /** Makes way for a later signal on this target. */
  void unsetInput(String target) {
    settings.keySet().removeIf(name -> concerns(name, target));
  }

  /** Refuses a setting that one of these signals from Java would hide. */
  void requireNoInput(String name, Collection<String> targets) {
    for (String target : targets) {
      if (concerns(name, target)) {
        throw new InputException(
            "cannot set %s: the signal on %s is not the file's; call input again"
                .formatted(name, target));
      }
    }
  }

  private boolean concerns(String name, String target) {
    String port = Parts.port(target);
    if (name.startsWith(INPUTS)) {
      String key = name.substring(INPUTS.length());
      return key.equals(port) || key.startsWith(port + ".");
    }
    boolean single = SystemFile.hasExtension(file, "fmu");
    return Parts.port(name).equals(port)
        || (single && Parts.port(Network.unitOf(target) + "." + name).equals(port));
  }

  /** Reads what has changed. The caller closes it. */
  SystemFile read(Overrides changes, Parts added) {
    for (String name : settings.keySet()) {
      if (added.has(Network.unitOf(name))) {
        throw new InputException(
            ("cannot set %s: unit %s is not from the file; give its values in its model, or with"
                    + " initial and substeps once it is added")
                .formatted(name, Network.unitOf(name)));
      }
    }
    return SystemFile.read(file, changes, readings);
  }

  static Plan withFastUnits(Plan plan, Set<String> fast) {
    return new Plan(
        plan.scheme(),
        plan.step(),
        plan.start(),
        plan.stop(),
        fast,
        0,
        List.of(),
        Place.NOWHERE,
        plan.accuracy());
  }
}
