package portsplit.master;

/**
 * One line of a scheme's table.
 *
 * @param from where in the step it starts, as a share of the step
 * @param length its share of the step
 * @param split the units that a coupled stage kicks, or that a free stage advances
 */
record Stage(Kind kind, double from, double length, Split split) {
  enum Kind {
    /** The split units advance with {@code u = 0}. */
    FREE,
    /** Solves {@code u = C ȳ(u) + u_ext}; the split units are kicked and the others advance. */
    COUPLED,
    /** All advance with {@code u = C y + u_ext} from the outputs at the start. */
    HELD,
    /** All advance one after another, each with the newest outputs. */
    IN_TURN
  }

  /** Only units that meet the port contract can be kicked, so only they are ever split. */
  enum Split {
    ALL,
    FAST,
    NONE
  }
}
