package portsplit.master;

import portsplit.model.Internal;

/** The two ways in which a unit moves over a time τ with its input held. */
@Internal
public enum Move {
  /** {@code x += B τ u}, while its clock stands still. */
  KICK,
  /** It follows its own dynamics. */
  ADVANCE
}
