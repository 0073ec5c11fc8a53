package portsplit.input.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import portsplit.input.Lines;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.Place;
import portsplit.model.Signal;

/** The raw file of ngspice: for each analysis a header, its variables, and text or doubles. */
final class SpiceRaw {
  private static final Pattern START = Pattern.compile("\\s*+Title:(?:.*+\\R++){1,4}Plotname:");
  private static final Pattern DATA = Pattern.compile("(?m)^(Values|Binary):\\h*(?:\r*\n|\r)");
  private static final Pattern FIELD = Pattern.compile("(?m)^([A-Z][\\w. ]*+):(.*)");
  private static final Pattern VARIABLE = Pattern.compile("(?m)^(?:Variables:)?\\h+\\d+\\h+(\\S+)");

  private final Path file;
  private final String text;
  private final List<Plot> transients = new ArrayList<>();

  private record Plot(List<String> names, IntFunction<double[]> column) {}

  private SpiceRaw(Path file, String text) {
    this.file = file;
    this.text = text;
  }

  static boolean recognises(String start) {
    return START.matcher(start).lookingAt();
  }

  /** In a binary file, {@code text} has one character for each byte. */
  static Signal read(Path file, String text, TableChoice choice) {
    var raw = new SpiceRaw(file, text);
    int at = 0;
    while (!text.substring(at).isBlank()) {
      at = raw.plot(at);
    }
    Place place = Place.of(file);
    List<String> plots =
        IntStream.rangeClosed(1, raw.transients.size()).mapToObj(k -> "tran" + k).toList();
    Plot plot = raw.transients.get(plots.indexOf(place.blame(() -> choice.among(plots))));
    double[] values = plot.column.apply(place.blame(() -> variable(plot.names, choice)));
    double[] times = plot.column.apply(0);
    return place.blame(() -> Signal.table(times, values));
  }

  private static int variable(List<String> names, TableChoice choice) {
    choice.refuseTime();
    String name = choice.column().name();
    if (!choice.column().isStated() && names.size() != 2) {
      throw new InputException("choose a variable with 'column': " + Names.some(names, 12));
    }
    if (name == null) {
      return choice.column().besides(0, names.size());
    }
    return IntStream.range(0, names.size())
        .filter(k -> names.get(k).equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> new InputException(Names.unknown("variable", name, names)));
  }

  /** Reads the analysis that starts here, and returns where it ends. */
  private int plot(int start) {
    Matcher data = DATA.matcher(text);
    if (!data.find(start)) {
      throw Place.of(file).error("is damaged or cut short: an analysis has no values");
    }
    String header = text.substring(start, data.start());
    var fields = new HashMap<String, String>();
    FIELD.matcher(header).results().forEach(f -> fields.put(f.group(1), f.group(2).strip()));
    List<String> names = VARIABLE.matcher(header).results().map(v -> v.group(1)).toList();
    int points = count(fields, "No. Points");
    int width = count(fields, "No. Variables");
    if (width == 0 || width != names.size()) {
      throw Place.of(file).error("announces " + width + " variables, but lists " + names.size());
    }
    String flags = fields.getOrDefault("Flags", "").toLowerCase(Locale.ROOT);
    boolean binary = data.group(1).equals("Binary");
    int from = data.end();
    int next = text.indexOf("Title:", from);
    long bytes = (long) width * Double.BYTES * (flags.contains("complex") ? 2 : 1);
    if (binary && !flags.matches("(real|complex)( padded)?")) {
      throw Place.of(file).error("is binary, but not as ngspice writes it; save it as text");
    }
    if (binary && points > (text.length() - from) / bytes) {
      throw Place.of(file).error("ends before the last of its " + points + " points");
    }
    int end = binary ? from + (int) (points * bytes) : next < 0 ? text.length() : next;
    if (names.get(0).equalsIgnoreCase("time") && flags.contains("real")) {
      transients.add(
          new Plot(
              names,
              k ->
                  binary ? doubles(from, points, width, k) : written(from, end, points, width, k)));
    }
    return end;
  }

  private int count(Map<String, String> fields, String key) {
    String count = fields.getOrDefault(key, "");
    if (!count.matches("\\d{1,9}")) {
      throw Place.of(file).error("needs a count after '" + key + ":'");
    }
    return Integer.parseInt(count);
  }

  private double[] doubles(int from, int points, int width, int column) {
    double[] numbers = new double[points];
    for (int k = 0; k < points; k++) {
      int at = from + (k * width + column) * Double.BYTES;
      long bits = 0;
      for (int b = Double.BYTES - 1; b >= 0; b--) {
        bits = bits << Byte.SIZE | text.charAt(at + b);
      }
      numbers[k] = Double.longBitsToDouble(bits);
    }
    return numbers;
  }

  /** Each point is its number, and then a value for each variable. */
  private double[] written(int from, int end, int points, int width, int column) {
    int above = (int) text.substring(0, from).lines().count();
    var lines = new Lines(file, "\n".repeat(above) + text.substring(from, end));
    DoubleStream.Builder numbers = DoubleStream.builder();
    long count = 0;
    while (lines.hasNext()) {
      for (String word : Lines.words(lines.next("a value"))) {
        long point = count / (width + 1);
        long place = count++ % (width + 1);
        if (place == 0 && lines.whole(word) != point) {
          throw lines.unexpected("the start of point " + point, word);
        } else if (place == column + 1L) {
          numbers.add(lines.number(word));
        }
      }
    }
    if (count != points * (width + 1L)) {
      throw lines
          .here()
          .error("announces %s points, but has %s".formatted(points, count / (width + 1)));
    }
    return numbers.build().toArray();
  }
}
