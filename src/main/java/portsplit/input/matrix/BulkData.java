package portsplit.input.matrix;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import portsplit.input.DataFile;
import portsplit.input.Lines;
import portsplit.input.Nodes;
import portsplit.model.InputException;
import portsplit.model.Place;

/** One card of Nastran's bulk data, in small, large or free fields, with its continuations. */
final class BulkData {
  private static final int SMALL = 8;
  private static final int DATA_END = 72;
  private static final Pattern WHOLE = Pattern.compile("\\+?\\d{1,9}");

  /** The exponent may lack its letter, as in {@code 1.5-3}. */
  private static final Pattern REAL =
      Pattern.compile("([+-]?(?:\\d+\\.?\\d*|\\.\\d+))(?:(?:[ED]|(?=[+-]))([+-]?\\d{1,3}))?");

  private final List<String> fields = new ArrayList<>();
  private final List<Place> places = new ArrayList<>();

  private BulkData() {}

  /** Hands over each card of this name, and passes over all others. */
  static void forEach(Path file, String text, String name, Consumer<BulkData> reader) {
    var lines = new Lines(file, text);
    BulkData card = null;
    while (lines.hasNext()) {
      String written = lines.next("a card");
      int comment = written.indexOf('$');
      String line = (comment < 0 ? written : written.substring(0, comment)).stripTrailing();
      if (line.isEmpty()) {
        continue;
      }
      List<String> parts = split(line.toUpperCase(Locale.ROOT));
      String first = parts.get(0);
      if (!first.isEmpty() && !first.startsWith("*") && !first.startsWith("+")) {
        if (card != null) {
          reader.accept(card);
        }
        String keyword = first.replace("*", "").strip();
        if (keyword.startsWith(name + " ")) {
          throw lines.unexpected("fields of 8 or 16 columns, or commas between them", line);
        }
        card = keyword.equals(name) ? new BulkData() : null;
      }
      if (card != null) {
        card.append(parts, lines);
      }
    }
    if (card != null) {
      reader.accept(card);
    }
  }

  /** The keyword or the mark of a continuation, and the fields after it. */
  private static List<String> split(String line) {
    List<String> parts = new ArrayList<>();
    if (line.indexOf(',') >= 0) {
      for (String part : line.split(",", -1)) {
        parts.add(part.strip());
      }
      return parts;
    }
    String fixed = line;
    for (int tab = fixed.indexOf('\t'); tab >= 0 && tab < DATA_END; tab = fixed.indexOf('\t')) {
      fixed = fixed.substring(0, tab) + " ".repeat(SMALL - tab % SMALL) + fixed.substring(tab + 1);
    }
    int end = Math.min(fixed.length(), DATA_END);
    parts.add(fixed.substring(0, Math.min(SMALL, end)).strip());
    int width = parts.get(0).contains("*") ? 2 * SMALL : SMALL;
    for (int from = SMALL; from < end; from += width) {
      parts.add(fixed.substring(from, Math.min(from + width, end)).strip());
    }
    return parts;
  }

  /** A line has 8 small fields or 4 large ones, and then perhaps the mark of its continuation. */
  private void append(List<String> parts, Lines lines) {
    int count = parts.get(0).contains("*") ? SMALL / 2 : SMALL;
    for (int k = count + 1; k < parts.size(); k++) {
      String extra = parts.get(k);
      if (!extra.isEmpty() && (k > count + 1 || Character.isDigit(extra.charAt(0)))) {
        throw lines
            .here()
            .error("a line has at most " + count + " fields; continue it on the next");
      }
    }
    Place place = lines.here();
    for (int k = 1; k <= count; k++) {
      fields.add(k < parts.size() ? parts.get(k) : "");
      places.add(place);
    }
  }

  int size() {
    return fields.size();
  }

  /** The field after the keyword has the index 0. Fields past the end are blank. */
  String text(int index) {
    return index < fields.size() ? fields.get(index) : "";
  }

  int whole(int index, String what) {
    if (!WHOLE.matcher(text(index)).matches()) {
      throw unexpected(index, what);
    }
    return Integer.parseInt(text(index));
  }

  /** A component is 1 to 6 at a grid point, and blank or 0 at a scalar point. */
  int component(int index) {
    int component = text(index).isEmpty() ? 0 : whole(index, "a component");
    if (component >= Nodes.DIRECTIONS) {
      throw unexpected(index, "a component");
    }
    return component;
  }

  double real(int index) {
    Matcher parts = REAL.matcher(text(index));
    if (parts.matches()) {
      String exponent = parts.group(2) == null ? "" : "e" + parts.group(2);
      double value = Double.parseDouble(parts.group(1) + exponent);
      if (Double.isFinite(value)) {
        return value;
      }
    }
    throw unexpected(index, "a finite number");
  }

  Place place(int index) {
    return places.get(Math.min(index, places.size() - 1));
  }

  InputException unexpected(int index, String what) {
    String found = text(index).isEmpty() ? "a blank field" : DataFile.quote(text(index));
    return place(index).error("expected " + what + ", but found " + found);
  }
}
