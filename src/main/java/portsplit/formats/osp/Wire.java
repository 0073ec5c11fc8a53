package portsplit.formats.osp;

import portsplit.model.Place;

/** The connection of one value. */
record Wire(End from, End to, Place place) {
  /** Their order says nothing of the direction; their causalities do. */
  static Wire between(End a, End b, Place place) {
    if (a.gives() == b.gives()) {
      String cause = a.gives() ? "both %s and %s are outputs" : "neither %s nor %s is an output";
      throw place.error(cause.formatted(a.name(), b.name()));
    }
    return a.gives() ? new Wire(a, b, place) : new Wire(b, a, place);
  }
}
