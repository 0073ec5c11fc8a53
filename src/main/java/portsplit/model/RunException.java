package portsplit.model;

import org.jspecify.annotations.Nullable;

/** A run that started and could not finish. The message is for the user. */
public final class RunException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String finding;
  private final boolean inherent;

  @Internal
  public RunException(String message) {
    super(message);
    finding = message;
    inherent = false;
  }

  @Internal
  public RunException(String message, Throwable cause) {
    this(message, cause, message, false);
  }

  private RunException(
      String message, @Nullable Throwable cause, String finding, boolean inherent) {
    super(message, cause);
    this.finding = finding;
    this.inherent = inherent;
  }

  /** This failure, and then a sentence on what to do about it. An empty one adds nothing. */
  @Internal
  public RunException advising(String advice) {
    return advice.isEmpty()
        ? this
        : new RunException(getMessage() + ". " + advice, getCause(), finding, inherent);
  }

  /** This failure with one line more. */
  @Internal
  public RunException followedBy(String line) {
    return new RunException(
        getMessage() + "\n" + line, getCause() == null ? this : getCause(), finding, inherent);
  }

  /** What went wrong, without the advice. */
  @Internal
  public String finding() {
    return finding;
  }

  /** This failure, as one of the system itself, which a plainer method would only hide. */
  @Internal
  public RunException inherent() {
    return new RunException(String.valueOf(getMessage()), getCause(), finding, true);
  }

  @Internal
  public boolean isInherent() {
    return inherent;
  }
}
