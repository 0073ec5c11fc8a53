package portsplit.input.table;

import org.jspecify.annotations.Nullable;
import portsplit.input.DataFile;
import portsplit.model.InputException;

/** A column of a table, as the user asks for it: by name, by a number from 1, or not at all. */
public record Column(@Nullable String name, int number) {
  public static final Column UNSTATED = new Column(null, 0);

  /** For a reader of all columns, to whom any one will do. */
  static final Column ANY = new Column(null, -1);

  public static Column named(String name) {
    return new Column(name, 0);
  }

  public static Column numbered(int number) {
    return new Column(null, number);
  }

  boolean isStated() {
    return name != null || number > 0;
  }

  /** The index from 0 of a numbered column. */
  int index(int width) {
    if (number > width) {
      throw new InputException("there is no column " + number + "; the table has " + width);
    }
    return number - 1;
  }

  /** Among columns without names, of which {@code time} holds the times, or none if it is -1. */
  int besides(int time, int width) {
    if (name != null) {
      throw new InputException(
          "the columns have no names, so there is no %s; give a number, as in column = 2"
              .formatted(DataFile.quote(name)));
    }
    if (number == 0 && width != (time < 0 ? 1 : 2)) {
      throw new InputException(
          "there are " + width + " columns without names; choose one, as in column = " + width);
    }
    int index = number > 0 ? index(width) : time == 0 ? 1 : 0;
    if (index == time) {
      throw new InputException("column " + number + " is the time; the columns count from 1");
    }
    return index;
  }
}
