package portsplit.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import no.ntnu.ihb.fmi4j.FmiStatus;
import no.ntnu.ihb.fmi4j.importer.fmi2.CoSimulationSlave;
import no.ntnu.ihb.fmi4j.importer.fmi2.Fmu;
import portsplit.fmi.instance.Slave;
import portsplit.master.Plan;

/** A slave over fmi4j, which fails on any sequence of calls that FMI 2.0 does not allow. */
final class Fmi4jSlave implements Slave {
  private final Fmu fmu;
  private final CoSimulationSlave slave;
  private boolean running;
  private boolean setSinceStep;
  private double now;

  Fmi4jSlave(Path file, Plan plan) throws IOException {
    fmu = Fmu.from(file.toFile());
    slave = fmu.asCoSimulationFmu().newInstance();
    now = plan.start();
    assertThat(slave.setupExperiment(plan.start(), plan.stop(), 0)).isTrue();
    assertThat(slave.enterInitializationMode()).isTrue();
  }

  /** Where the last step ended. */
  double time() {
    return now;
  }

  @Override
  public Exchange exchange(int[] set, int[] get) {
    long[] inputs = Arrays.stream(set).asLongStream().toArray();
    long[] outputs = Arrays.stream(get).asLongStream().toArray();
    double[] got = new double[get.length];
    return new Exchange() {
      @Override
      public void submit(double[] values, double time, double step) {
        if (inputs.length > 0) {
          assertThat(slave.writeReal(inputs, values)).isEqualTo(FmiStatus.OK);
          setSinceStep = running;
        }
        if (step != 0) {
          step(time, step);
        }
        if (outputs.length > 0) {
          assertThat(setSinceStep).as("a get after a set, with no step between").isFalse();
          assertThat(slave.readReal(outputs, got)).isEqualTo(FmiStatus.OK);
        }
      }

      @Override
      public double[] result() {
        return got;
      }
    };
  }

  private void step(double time, double step) {
    assertThat(running).isTrue();
    assertThat(step).isPositive();
    assertThat(time).as("a step begins where the last one ended").isCloseTo(now, within(1e-14));
    assertThat(slave.doStep(time, step)).isTrue();
    now = time + step;
    setSinceStep = false;
  }

  @Override
  public void exitInitialization() {
    running = slave.exitInitializationMode();
  }

  @Override
  public void terminate() {
    assertThat(running && slave.terminate()).isTrue();
    running = false;
  }

  @Override
  public void close() {
    fmu.close();
  }
}
