package portsplit.input.matrix;

import portsplit.model.Place;

/** A port that a system file puts on the rows of a model, in place of a column of B. */
public sealed interface RowPort {
  String name();

  Place place();

  /** On one row, counted from 1. */
  record OnRow(String name, int row, Place place) implements RowPort {}

  /** On one node and direction, as a label of {@link portsplit.input.Nodes}. */
  record OnNode(String name, long label, Place place) implements RowPort {}

  /**
   * The ground's acceleration, with the load {@code -M r u}.
   *
   * @param direction that of the rows where r is 1, or {@link #ALL}
   */
  record Base(String name, int direction, Place place) implements RowPort {
    public static final int ALL = 0;
  }
}
