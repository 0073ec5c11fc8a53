package portsplit.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Error control, for the commands that run a system as it is described. */
final class ToleranceOption {
  @Option(
      names = "--tolerance",
      paramLabel = "E",
      order = 2,
      description =
          "Choose the steps for this relative error, by moments unless --scheme is given.")
  @Nullable Double value;
}
