package portsplit.formats;

import java.nio.file.Path;
import java.util.List;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.formats.toml.Overrides;
import portsplit.formats.toml.TomlValue;
import portsplit.master.Plan;
import portsplit.model.Network;
import portsplit.model.Place;

/** The system that consists of one FMU, with its default experiment. */
final class SingleFmu {

  private SingleFmu() {}

  /** Its tables, with the changes made. A setting may leave out the unit's name. */
  static TomlValue tables(Path file, String name, Overrides changes) {
    Place place = Place.of(file);
    TomlValue root = TomlValue.table("the file", place);
    root.section("units")
        .put(TomlValue.table(name, Place.NOWHERE))
        .put(TomlValue.of("fmu", file.getFileName().toString(), place));
    ModelDescription description = Fmu.describe(file);
    double start = description.experiment("startTime", 0);
    double stop = description.experiment("stopTime", start + 1);
    changes.defaultRun(
        root,
        start,
        stop,
        defaultStep(description, (changes.stop() == null ? stop : changes.stop()) - start));
    root.section("run").put(TomlValue.of("scheme", "midpoint", place));
    // The master drives the ports, so their start values must become inputs.
    for (ModelDescription.ContractPort port : description.contract().orElse(List.of())) {
      double value = place.blame(() -> description.scalar(port.name() + ".u")).start();
      root.section("inputs").put(TomlValue.of(name + "." + port.name() + ".u", value, place));
    }
    List<String> settings =
        changes.settings().stream().map(setting -> qualified(setting, name, description)).toList();
    changes.withSettings(settings).apply(root);
    return root;
  }

  private static String qualified(String setting, String unit, ModelDescription description) {
    String key = setting.split("=", 2)[0].strip();
    boolean bare =
        description.find(key).isPresent()
            || !List.of(unit, "run", "inputs").contains(Network.unitOf(key));
    String full = bare ? unit + "." + setting.strip() : setting;
    return description
                .find(bare ? key : Network.restOf(key))
                .filter(v -> v.input() && v.type() == ScalarVariable.Type.REAL)
                .isPresent()
            && !full.startsWith("inputs.")
        ? "inputs." + full
        : full;
  }

  /**
   * That of its default experiment, or else a whole number of its internal steps; 0 for neither.
   */
  private static double defaultStep(ModelDescription description, double duration) {
    double internal = description.internalStep();
    double multiple =
        internal > 0
            ? internal * Math.max(1, Math.floor(duration / Plan.DEFAULT_ROWS / internal))
            : 0;
    return description.experiment("stepSize", multiple);
  }
}
