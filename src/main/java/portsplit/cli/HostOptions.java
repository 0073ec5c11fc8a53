package portsplit.cli;

import picocli.CommandLine.Option;
import portsplit.Simulation;
import portsplit.fmi.host.Hosting;

/** Where FMUs from files run, for the commands that call them. */
final class HostOptions {
  @Option(
      names = "--timeout",
      paramLabel = "S",
      order = 20,
      description = "Fail when one call of an FMU takes longer than this many seconds.")
  private double timeout = Double.POSITIVE_INFINITY;

  @Option(
      names = "--in-process",
      order = 21,
      description = "Load FMUs into Portsplit's own process, where a crash ends it.")
  private boolean inProcess;

  void applyTo(Simulation simulation) {
    simulation.timeout(timeout);
    if (inProcess) {
      simulation.inProcess();
    }
  }

  Hosting value() {
    return new Hosting(inProcess, timeout);
  }
}
