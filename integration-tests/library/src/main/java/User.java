import java.nio.file.Path;
import java.util.Arrays;
import portsplit.Simulation;
import portsplit.master.Scheme;
import portsplit.model.InputException;
import portsplit.system.ExportOption;

/** Does through the library what LibraryIT does with the command. */
final class User {
  private User() {}

  public static void main(String[] args) {
    Simulation shaker =
        Simulation.load(Path.of("fmus/shaker"))
            .set("table.mass", new double[] {0.6, 0.2, 0.3})
            .set("inputs.circuit.source.frequency", 8)
            .stop(0.25);
    shaker.out(Path.of("java/shaker")).run();
    shaker.export(Path.of("java/shaker"), ExportOption.SSP, ExportOption.WHOLE);
    shaker.tolerance(1e-7).order(6).out(Path.of("java/tolerance")).run();

    Simulation data = Simulation.load(Path.of("data.toml")).scheme(Scheme.MIDPOINT).step(0.01);
    data.record("*.x[*]").interval(0.1).out(Path.of("java/data")).run();
    data.export(Path.of("java/data"));

    Simulation ssp = Simulation.load(Path.of("java/shaker/system.ssp"));
    try {
      ssp.set("table.damping", "soft").run();
    } catch (InputException e) {
      System.out.println(e.getMessage());
    }
    ssp.set("table.damping", 0.5).out(Path.of("java/ssp")).run();

    // These rows are larger than the heap.
    System.out.println(Simulation.load(Path.of("fmus/quarter-car")).run(1e-5, 5).steps());
    // The JVM's end would hide what was left.
    Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
    System.out.println(Arrays.toString(temporary.toFile().list()));
  }
}
