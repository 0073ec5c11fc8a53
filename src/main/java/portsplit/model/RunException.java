package portsplit.model;

/** A run that started and could not finish. The message is for the user. */
public final class RunException extends RuntimeException {
  private static final long serialVersionUID = 1;

  @Internal
  public RunException(String message) {
    super(message);
  }

  @Internal
  public RunException(String message, Throwable cause) {
    super(message, cause);
  }
}
