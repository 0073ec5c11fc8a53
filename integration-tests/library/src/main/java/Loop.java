import java.nio.file.Path;
import portsplit.ImportedFmu;
import portsplit.Run;
import portsplit.Simulation;
import portsplit.model.Chain;

/**
 * Closes a sampled loop round the FMU of a mass of 1 on a spring of 4, and prints its positions.
 */
final class Loop {
  private Loop() {}

  public static void main(String[] args) {
    new Simulation().unit("plant", Chain.of(1).mass(1).stiffness(4)).export(Path.of("loop"));
    var system = new Simulation().unit("plant", new ImportedFmu(Path.of("loop/plant.fmu")));
    try (Run run = system.tolerance(1e-10).stop(2).open()) {
      for (int k = 1; k <= 40; k++) {
        run.input("plant.head", 9 * (1 - run.value("plant.q[1]")) - 2 * run.value("plant.head.y"));
        System.out.println(run.advanceTo(k * 0.05).value("plant.q[1]"));
      }
    }
  }
}
