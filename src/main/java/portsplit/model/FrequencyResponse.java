package portsplit.model;

import java.util.List;

/** How some variables of a coupled system follow a sine on one input. Arrays are copies. */
public final class FrequencyResponse {
  private final String input;
  private final List<String> outputs;
  private final double[] frequencies;
  private final double[][] magnitudes;
  private final double[][] phases;
  private final List<String> notes;
  private final List<String> warnings;

  /** Takes over the arrays, which have a row for each output. */
  @Internal
  public FrequencyResponse(
      String input,
      List<String> outputs,
      double[] frequencies,
      double[][] magnitudes,
      double[][] phases,
      List<String> notes,
      List<String> warnings) {
    this.input = input;
    this.outputs = List.copyOf(outputs);
    this.frequencies = frequencies;
    this.magnitudes = magnitudes;
    this.phases = phases;
    this.notes = List.copyOf(notes);
    this.warnings = List.copyOf(warnings);
  }

  /** In Hz. */
  public double[] frequencies() {
    return frequencies.clone();
  }

  /** Its amplitude for an input of amplitude 1; infinite at an undamped mode. */
  public double[] magnitude(String output) {
    return magnitudes[indexOf(output)].clone();
  }

  /** By how much it leads the input, in degrees from -180 to 180. */
  public double[] phase(String output) {
    return phases[indexOf(output)].clone();
  }

  private int indexOf(String output) {
    if (!outputs.contains(output)) {
      throw new InputException(Names.unknown("output", output, outputs));
    }
    return outputs.indexOf(output);
  }

  /** What is wrong or doubtful. */
  public List<String> warnings() {
    return warnings;
  }

  @Internal
  public String input() {
    return input;
  }

  @Internal
  public List<String> outputs() {
    return outputs;
  }

  /** What is good to know, and no cause for concern. */
  @Internal
  public List<String> notes() {
    return notes;
  }
}
