package portsplit.model;

import java.util.List;

/** The lowest modes of a coupled system. */
public final class NaturalModes {
  private final List<Mode> modes;
  private final List<Curve> curves;
  private final List<String> notes;
  private final List<String> warnings;

  /** One unit's part of the shape of a mode, which is counted from 1. */
  @Internal
  @SuppressWarnings("ArrayRecordComponent") // never compared
  public record Curve(int mode, String unit, double[] coordinates, double[] values) {}

  @Internal
  public NaturalModes(
      List<Mode> modes, List<Curve> curves, List<String> notes, List<String> warnings) {
    this.modes = List.copyOf(modes);
    this.curves = List.copyOf(curves);
    this.notes = List.copyOf(notes);
    this.warnings = List.copyOf(warnings);
  }

  /** From the lowest up. There are fewer than were asked for if the system has no more. */
  public List<Mode> modes() {
    return modes;
  }

  /** What is wrong or doubtful, such as an unstable mode. */
  public List<String> warnings() {
    return warnings;
  }

  @Internal
  public List<Curve> curves() {
    return curves;
  }

  /** What is good to know, and no cause for concern. */
  @Internal
  public List<String> notes() {
    return notes;
  }
}
