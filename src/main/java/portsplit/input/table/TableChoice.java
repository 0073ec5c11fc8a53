package portsplit.input.table;

import java.util.Collection;
import org.jspecify.annotations.Nullable;
import portsplit.model.InputException;
import portsplit.model.Names;

/**
 * What the user asks of a file of tables.
 *
 * @param table the name of one of several tables in the file
 * @param overTime false for a force over a stretch or a speed, which then stands for the time
 */
public record TableChoice(@Nullable String table, Column column, Column time, boolean overTime) {
  public TableChoice(@Nullable String table, Column column, Column time) {
    this(table, column, time, true);
  }

  static final String NAMELESS = "holds one table, without a name; leave out 'name'";

  /** The table asked for, or the only one. A table of one signal may be asked for as its column. */
  String among(Collection<String> tables) {
    String name =
        table == null && tables.contains(String.valueOf(column.name())) ? column.name() : table;
    if (name != null && !tables.contains(name)) {
      throw new InputException(Names.unknown("table", name, tables));
    }
    if (name == null && tables.size() != 1) {
      throw new InputException(
          tables.isEmpty()
              ? "holds no table of values over time"
              : "holds several tables; choose one with 'name': " + Names.some(tables, 12));
    }
    return name == null ? tables.iterator().next() : name;
  }

  /** The column within the table that {@link #among} chose. */
  Column within(String chosen) {
    return table == null && chosen.equals(column.name()) ? Column.UNSTATED : column;
  }

  /** The time among columns without names. */
  int timeIndex(int width) {
    return time.isStated() ? time.besides(-1, width) : 0;
  }

  void refuseTime() {
    if (time.isStated()) {
      throw new InputException("says itself which its times are; leave out 'time'");
    }
  }
}
