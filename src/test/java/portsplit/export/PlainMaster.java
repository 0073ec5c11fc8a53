package portsplit.export;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import portsplit.testing.Host;
import portsplit.testing.UnpackedSsp;

/** What other tools do with an SSP: copy outputs to inputs, and step. */
final class PlainMaster implements AutoCloseable {
  final UnpackedSsp ssp;
  private final Map<String, Host> units = new LinkedHashMap<>();

  PlainMaster(byte[] archive, Path scratch) throws IOException {
    ssp = UnpackedSsp.of(archive, Files.createTempDirectory(scratch, "ssp"));
    for (Map.Entry<String, Path> fmu : ssp.fmus().entrySet()) {
      units.put(
          fmu.getKey(), new Host(Files.readAllBytes(fmu.getValue()), Host.CO_SIMULATION, scratch));
    }
  }

  Host unit(String name) {
    return units.get(name);
  }

  PlainMaster start() {
    units.values().forEach(unit -> unit.start(ssp.start()));
    return this;
  }

  PlainMaster copy(Predicate<UnpackedSsp.Connection> which) {
    ssp.connections().stream()
        .filter(which)
        .forEach(c -> unit(c.to()).set(c.input(), unit(c.from()).get(c.output())));
    return this;
  }

  PlainMaster copy() {
    return copy(connection -> true);
  }

  PlainMaster step(double time, double step) {
    units.values().forEach(unit -> unit.step(time, step));
    return this;
  }

  /** Runs from this step, counted from 0, to the stop time, and returns all variables. */
  Map<String, Double> finish(int first) {
    for (int i = first; i < Math.round((ssp.stop() - ssp.start()) / ssp.step()); i++) {
      copy().step(ssp.start() + i * ssp.step(), ssp.step());
    }
    return values();
  }

  Map<String, Double> values() {
    Map<String, Double> values = new LinkedHashMap<>();
    units.forEach((name, unit) -> values.putAll(unit.values(name + ".")));
    return values;
  }

  @Override
  public void close() {
    units.values().forEach(Host::close);
  }
}
