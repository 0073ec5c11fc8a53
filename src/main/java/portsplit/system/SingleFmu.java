package portsplit.system;

import java.nio.file.Path;
import java.util.List;
import portsplit.fmi.Fmu;
import portsplit.fmi.ModelDescription;
import portsplit.fmi.Scalar;
import portsplit.model.Network;
import portsplit.model.Place;

/** The system that consists of one FMU, with its default experiment. */
final class SingleFmu {

  private SingleFmu() {}

  /** Its tables, with the changes made. A setting may leave out the unit's name. */
  static Node tables(Path file, String name, Changes changes) {
    Place place = Place.of(file);
    Node root = Node.table("the file", place);
    root.section("units")
        .put(Node.table(name, Place.NOWHERE))
        .put(Node.of("fmu", file.getFileName().toString(), place));
    try (Fmu fmu = Fmu.unpack(file)) {
      ModelDescription description = fmu.description();
      double start = description.experiment("startTime", 0);
      changes.defaultRun(
          root,
          start,
          description.experiment("stopTime", start + 1),
          description.experiment("stepSize", 0));
      root.section("run").put(Node.of("scheme", "midpoint", place));
      // The master drives the ports, so their start values must become inputs.
      for (ModelDescription.ContractPort port : description.contract().orElse(List.of())) {
        double value = place.blame(() -> description.scalar(port.name() + ".u")).start();
        root.section("inputs").put(Node.of(name + "." + port.name() + ".u", value, place));
      }
      List<String> settings =
          changes.settings().stream()
              .map(setting -> qualified(setting, name, description))
              .toList();
      new Changes(changes.scheme(), changes.step(), changes.stop(), settings).apply(root);
    }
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
                .filter(v -> v.input() && v.type() == Scalar.Type.REAL)
                .isPresent()
            && !full.startsWith("inputs.")
        ? "inputs." + full
        : full;
  }
}
