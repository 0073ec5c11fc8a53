package portsplit.model;

/** Bad input, found before the run starts. The message is for the user: place, then cause. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  @Internal
  public InputException(String message) {
    super(message);
  }

  @Internal
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
