package portsplit.cli;

import picocli.CommandLine.Option;
import portsplit.system.Engine;

/** The choice of engine, for the commands that run a system. */
final class EngineOption {
  @Option(
      names = "--engine",
      paramLabel = "E",
      order = 10,
      description = "Where models run: fmu (the default) or java.")
  Engine value = Engine.FMU;
}
