package portsplit.input.table;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import portsplit.input.DataFile;
import portsplit.input.Lines;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Signal;

/**
 * The text that Modelica's CombiTimeTable reads: {@code double name(rows,columns)} before each
 * table, and its numbers row by row, wherever the lines break.
 */
final class ModelicaTable {
  private static final Pattern DECLARATION =
      Pattern.compile(
          "(?m)^\\h*+(?:double|float)\\h++([^\\s(]++)\\h*\\(\\h*(\\d{1,9})\\h*,\\h*(\\d{1,9})\\h*\\)");
  private static final Pattern SEPARATOR = Pattern.compile("[\\s,;]+");

  private ModelicaTable() {}

  static boolean recognises(String text) {
    return (text.contains("double") || text.contains("float")) && DECLARATION.matcher(text).find();
  }

  static Signal read(Path file, String text, TableChoice choice) {
    List<MatchResult> tables = DECLARATION.matcher(text).results().toList();
    List<String> names = DataFile.distinct(tables.stream().map(table -> table.group(1)).toList());
    String name = Place.of(file).blame(() -> choice.among(names));
    int index = names.indexOf(name);
    MatchResult table = tables.get(index);
    int rows = Integer.parseInt(table.group(2));
    int width = Integer.parseInt(table.group(3));
    int above = (int) text.chars().limit(table.start()).filter(c -> c == '\n').count();
    Place place = Place.of(file, above + 1L);
    int time = place.blame(() -> choice.timeIndex(width));
    int value = place.blame(() -> choice.within(name).besides(time, width));
    int end = index + 1 < tables.size() ? tables.get(index + 1).start() : text.length();
    var lines = new Lines(file, "\n".repeat(above) + text.substring(table.end(), end));
    DoubleStream.Builder times = DoubleStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    double before = Double.NEGATIVE_INFINITY;
    long count = 0;
    while (lines.hasNext()) {
      for (String word : Lines.split(lines.next("a row").replaceFirst("#.*", ""), SEPARATOR)) {
        double number = lines.number(word);
        long column = count++ % width;
        if (column == value) {
          values.add(number);
        } else if (column == time && number < before) {
          throw lines
              .here()
              .error(
                  "times must not fall, but %s follows %s in rows of %s numbers"
                      .formatted(Numbers.text(number), Numbers.text(before), width));
        } else if (column == time) {
          times.add(number);
          before = number;
        }
      }
    }
    if (count != (long) rows * width) {
      throw place.error(
          "%s is declared as %s x %s, but %s numbers follow".formatted(name, rows, width, count));
    }
    return place.blame(() -> Signal.table(times.build().toArray(), values.build().toArray()));
  }
}
