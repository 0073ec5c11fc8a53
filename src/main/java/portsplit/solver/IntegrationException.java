package portsplit.solver;

/** The integrator cannot go on. Its caller knows the names and the time to say why. */
public final class IntegrationException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What stops it. */
  public enum Kind {
    /** The model has no value at the point reached, or just after it. */
    UNDEFINED,
    /** Even the shortest step has no solution. */
    DIVERGES,
    /** The rates keep jumping, and time hardly advances. */
    CHATTERS
  }

  private final Kind kind;
  private final int state;

  IntegrationException(Kind kind, int state) {
    super(kind.toString());
    this.kind = kind;
    this.state = state;
  }

  public Kind kind() {
    return kind;
  }

  /** The state that was furthest from its tolerance, if there are states. */
  public int state() {
    return state;
  }
}
