package portsplit.input.table;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import portsplit.input.DataFile;
import portsplit.model.InputException;
import portsplit.model.Names;

/** Finds the time and the column that was asked for among the headings of a table. */
final class TableColumns {
  private static final String ASK = "; choose one with 'time'";

  private final List<Heading> headings;
  private final IntFunction<double[]> start;
  private final TableChoice choice;
  private final @Nullable String column;

  /** {@code start} gives the first numbers of a column, with NaN for other cells. */
  TableColumns(List<Heading> headings, IntFunction<double[]> start, TableChoice choice) {
    this.headings = headings;
    this.start = start;
    this.choice = choice;
    String name = choice.column().name();
    column = name == null ? null : Heading.normal(name);
  }

  /** The columns of times. Where each signal has its own, there are several. */
  List<Integer> times() {
    if (choice.time().isStated()) {
      return List.of(find(choice.time(), where(h -> true)));
    }
    Predicate<Heading> other = h -> column == null || !h.answersTo(column);
    List<Integer> found =
        firstMatch(
            h -> h.name().equalsIgnoreCase("time"),
            h -> h.name().equals("t"),
            other.and(Heading::saysTime),
            other.and(Heading::namesArduinoClock));
    if (found.isEmpty()) {
      return List.of(unnamedTime(other));
    }
    List<Integer> all = where(h -> h.repeats(headings.get(found.get(0))));
    boolean apart = all.stream().noneMatch(k -> all.contains(k + 1));
    return all.containsAll(found) && apart && all.get(0).equals(found.get(0))
        ? all
        : List.of(only(found, "the time", ASK));
  }

  int value(List<Integer> times) {
    List<Integer> others =
        where(h -> !h.text().isEmpty()).stream().filter(k -> !times.contains(k)).toList();
    if (choice.column().equals(Column.ANY) && !others.isEmpty()) {
      return others.get(0);
    }
    if (!choice.column().isStated()) {
      List<Integer> signals =
          others.stream().filter(k -> others.size() == 1 || !isCounter(k)).toList();
      if (signals.size() != 1) {
        throw new InputException(
            others.isEmpty()
                ? "there is no column besides the time"
                : "there are several columns; choose one with 'column': " + list(others));
      }
      return signals.get(0);
    }
    int value = find(choice.column(), others);
    if (times.contains(value) && column == null) {
      throw new InputException("column " + (value + 1) + " is the time; the columns count from 1");
    }
    if (times.contains(value) && !headings.get(value).isTime()) {
      throw new InputException(
          list(List.of(value))
              + " comes first, so it is taken as the time; choose that with 'time'");
    }
    return value;
  }

  private int find(Column asked, List<Integer> valid) {
    String written = asked.name();
    if (written == null) {
      return asked.index(headings.size());
    }
    String name = Heading.normal(written);
    List<Integer> found =
        firstMatch(
            h -> h.text().equals(name),
            h -> h.name().equals(name) && h.answersTo(name),
            h -> h.answersTo(name));
    if (found.isEmpty()) {
      List<String> names = valid.stream().map(k -> headings.get(k).text()).toList();
      throw new InputException(Names.unknown("column", name, names));
    }
    return only(found, "the column " + DataFile.quote(name), "; give its number");
  }

  /** Where no heading says "time", it is the first column unless something speaks against that. */
  private int unnamedTime(Predicate<Heading> other) {
    List<Integer> named = where(h -> !h.text().isEmpty());
    int first = named.size() >= 2 ? named.get(0) : Math.max(0, headings.size() - 2);
    Heading heading = headings.get(first);
    List<Integer> timed = where(other.and(Heading::bracketsTimeUnit));
    if (named.size() > 2 && !timed.isEmpty() && heading.scale() == null) {
      return only(List.of(first, timed.get(0)), "the time", ASK);
    }
    List<Integer> hinted =
        where(other.and(Heading::hintsAtTime)).stream()
            .filter(k -> k != first && k != choice.column().number() - 1 && rises(start.apply(k)))
            .toList();
    if (named.size() > 2 && !hinted.isEmpty() && heading.namesCounter()) {
      return only(hinted, "the time", ASK);
    }
    // R and pandas give these headings to the row numbers of a table that they have read.
    boolean numbered =
        named.size() > 2 && heading.text().matches("X|Unnamed: 0") && counts(start.apply(first));
    if (numbered || isCounter(first)) {
      throw new InputException(
          list(List.of(first))
              + " counts the rows; say with 'time' which column holds the seconds");
    }
    if (named.size() > 2
        && !hinted.isEmpty()
        && counts(start.apply(first))
        && !heading.hintsAtTime()) {
      return only(List.of(first, hinted.get(0)), "the time", ASK);
    }
    // A capital T is as often a temperature or a torque.
    List<Integer> capital = where(h -> h.name().equals("T"));
    if (capital.isEmpty()
        || capital.contains(first)
        || capital.contains(choice.column().number() - 1)
        || (column != null && headings.get(capital.get(0)).answersTo(column))) {
      return first;
    }
    if (column != null && heading.answersTo(column)) {
      return only(capital, "the time", ASK);
    }
    return only(List.of(first, capital.get(0)), "the time", ASK);
  }

  private boolean isCounter(int column) {
    double[] numbers = start.apply(column);
    return headings.get(column).namesCounter()
        && rises(numbers)
        && IntStream.range(0, numbers.length).allMatch(k -> numbers[k] == Math.rint(numbers[k]));
  }

  /** As 0, 1, 2 or 1, 2, 3. */
  static boolean counts(double[] numbers) {
    return numbers.length > 2
        && IntStream.range(0, numbers.length)
            .allMatch(k -> numbers[k] == Math.rint(numbers[0]) + k);
  }

  static boolean rises(double[] numbers) {
    return numbers.length > 1
        && numbers[0] < numbers[numbers.length - 1]
        && IntStream.range(1, numbers.length).allMatch(k -> numbers[k - 1] <= numbers[k]);
  }

  /** The columns that pass the first test that any passes. */
  @SafeVarargs
  private List<Integer> firstMatch(Predicate<Heading>... tests) {
    for (Predicate<Heading> test : tests) {
      List<Integer> found = where(test);
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  private List<Integer> where(Predicate<Heading> test) {
    return IntStream.range(0, headings.size())
        .filter(k -> test.test(headings.get(k)))
        .boxed()
        .toList();
  }

  private int only(List<Integer> found, String what, String advice) {
    if (found.size() > 1) {
      throw new InputException(what + " could be any of " + list(found) + advice);
    }
    return found.get(0);
  }

  private String list(List<Integer> columns) {
    return String.join(
        ", ", columns.stream().limit(12).map(k -> DataFile.quote(headings.get(k).text())).toList());
  }
}
