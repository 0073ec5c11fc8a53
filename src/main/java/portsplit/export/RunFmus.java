package portsplit.export;

import java.lang.ref.SoftReference;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.ModelDescription;
import portsplit.master.Plan;
import portsplit.model.Model;
import portsplit.model.Place;
import portsplit.model.UnitSpec;

/** Exports units for a run. A model that is run again in the same way is not exported again. */
public final class RunFmus {
  /** Nothing in it may refer to the model, or that could never be collected. */
  private record Exported(
      List<Object> key, ModelDescription description, Map<String, byte[]> resources) {}

  private static final Map<Model, SoftReference<Exported>> LAST =
      Collections.synchronizedMap(new WeakHashMap<>());

  private RunFmus() {}

  /**
   * The unit as an FMU, which the caller closes.
   *
   * @param exposure stands for the unit's {@code expose}: where it is equal, so is that
   */
  public static Fmu of(UnitSpec.OfModel unit, Object exposure, Plan plan, Place place) {
    List<Object> key = List.of(unit.name(), unit.substeps(), unit.initial(), exposure, plan);
    SoftReference<Exported> kept = LAST.get(unit.model());
    Exported last = kept == null ? null : kept.get();
    if (last == null || !last.key.equals(key)) {
      Map<String, byte[]> files = Exporter.forRun(unit, plan);
      byte[] xml = Objects.requireNonNull(files.remove("modelDescription.xml"));
      last = new Exported(key, ModelDescription.parse(xml, place), files);
      LAST.put(unit.model(), new SoftReference<>(last));
    }
    return Fmu.own(last.description, last.resources, place);
  }
}
