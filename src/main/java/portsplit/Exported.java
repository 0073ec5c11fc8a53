package portsplit;

import java.nio.file.Path;
import java.util.List;

/** What a finished export has to say. */
public final class Exported {
  private final List<Path> files;
  private final List<String> warnings;
  private final List<String> notes;

  Exported(List<Path> files, List<String> warnings, List<String> notes) {
    this.files = List.copyOf(files);
    this.warnings = List.copyOf(warnings);
    this.notes = List.copyOf(notes);
  }

  /** The files that were written. */
  public List<Path> files() {
    return files;
  }

  /** Where the files do less than the system, or the system may not be what was meant. */
  public List<String> warnings() {
    return warnings;
  }

  /** What else is good to know, such as that a unit was an FMU already. */
  public List<String> notes() {
    return notes;
  }
}
