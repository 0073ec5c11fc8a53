package portsplit.model;

import org.jspecify.annotations.Nullable;

/** A run that started and could not finish. The message is for the user. */
public final class RunException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String finding;

  @Internal
  public RunException(String message) {
    super(message);
    finding = message;
  }

  @Internal
  public RunException(String message, Throwable cause) {
    this(message, cause, message);
  }

  private RunException(String message, @Nullable Throwable cause, String finding) {
    super(message, cause);
    this.finding = finding;
  }

  /** This failure, and then a sentence on what to do about it. An empty one adds nothing. */
  @Internal
  public RunException advising(String advice) {
    return advice.isEmpty()
        ? this
        : new RunException(getMessage() + ". " + advice, getCause(), finding);
  }

  /** A failure that has this one as its cause, and says one line more. */
  @Internal
  public RunException followedBy(String line) {
    return new RunException(getMessage() + "\n" + line, this, finding);
  }

  /** What went wrong, without the advice. */
  @Internal
  public String finding() {
    return finding;
  }
}
