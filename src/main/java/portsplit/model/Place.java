package portsplit.model;

import java.nio.file.Path;
import java.util.function.Supplier;

/** Where the user wrote something, such as {@code system.toml:12}; empty for the Java API. */
@Internal
public record Place(String text) {
  public static final Place NOWHERE = new Place("");

  public static Place of(Path file) {
    return new Place(file.toString());
  }

  public static Place of(Path file, long line) {
    return new Place(file + ":" + line);
  }

  public String says(String cause) {
    return text.isEmpty() ? cause : text + ": " + cause;
  }

  public InputException error(String cause) {
    return new InputException(says(cause));
  }

  /** Runs {@code action}, and puts this place in front of any input error that it raises. */
  public <T> T blame(Supplier<T> action) {
    try {
      return action.get();
    } catch (InputException e) {
      throw new InputException(says(String.valueOf(e.getMessage())), e);
    }
  }
}
