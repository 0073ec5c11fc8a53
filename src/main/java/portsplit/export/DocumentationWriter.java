package portsplit.export;

import java.util.stream.Collectors;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.model.Version;

/**
 * An FMU's documentation/index.html. Every name in it has passed {@link Names}, so none is markup.
 */
final class DocumentationWriter {
  private static final String ORDINARY =
      """
      <p>Set a port's input <code>u</code> and run. Leave the inputs <code>impulse</code>,
      <code>horizon</code> and <code>advances</code> and the tunable parameters alone: they are for Portsplit's master.
      In Co-Simulation, each step is <code>substeps</code> implicit midpoint steps. That is second
      order, and never stores more energy than the ports supply. The default step is %s s; for a
      longer one, raise <code>substeps</code> to match.</p>
      """;
  private static final String SELF_COUPLING =
      """
      <p>This FMU couples itself to its neighbours by SCHEME. Connect each input
      <code>from.UNIT.NAME</code> to the output <code>NAME</code> of that unit, and use a master
      that copies all outputs and then steps all FMUs, at a fixed step of %s s.</p>
      """;
  private static final String MEASURED =
      """
      <p>This unit is not known to be passive, so nothing above is promised of its energy.
      <code>energy</code> is only a weighted sum of the squares of its states, and
      <code>dissipated</code> what closes that balance.</p>
      """;
  private static final String LARGE =
      """
      <p>This unit is large, so it shows only chosen states, and no parameters of single masses.</p>
      """;

  private DocumentationWriter() {}

  static String write(FmuContents contents) {
    String rows =
        contents.model().ports().stream()
            .map(
                port ->
                    "<tr><td>%s<td>%s<td>%s\n"
                        .formatted(port.name(), port.inputUnit(), port.outputUnit()))
            .collect(Collectors.joining());
    String use =
        (contents.coupling() == null
                ? ORDINARY
                : SELF_COUPLING.replace(
                    "SCHEME", contents.coupling().moments() > 0 ? "moments" : "Strang splitting"))
            + (contents.large() ? LARGE : "")
            + (contents.model().whyMeasured().isEmpty() ? "" : MEASURED);
    return """
    <!DOCTYPE html>
    <html lang="en">
    <meta charset="utf-8">
    <title>%1$s</title>
    <h1>%1$s</h1>
    <p>%2$s. Exported by %3$s, whose runtime is under the MIT licence.</p>
    <p><code>x' = (J - R) Q x + B u</code>, <code>y = Bᵀ Q x</code>, and
    <code>energy = ½ xᵀ Q x</code>. At each port, <code>u y</code> is the power that flows in.
    <code>supplied</code> and <code>dissipated</code> count from the start.</p>
    %4$s<table>
    <tr><th>port<th>unit of u<th>unit of y
    %5$s</table>
    </html>
    """
        .formatted(
            contents.unit().name(),
            ModelDescriptionWriter.summary(contents),
            Version.TOOL,
            use.replace("%s", Numbers.text(contents.defaultStep(), 15)),
            rows);
  }
}
