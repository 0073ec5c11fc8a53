package portsplit.formats.toml;

import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import portsplit.model.Place;

/**
 * Lifts long runs of plain numbers out of a large TOML text, and leaves a mark for each: lists, and
 * lines of {@code key = number}. The parser's tree takes hundreds of bytes for a number. Whatever
 * is unusual or wrong stays in the text, on its line, for the parser to judge.
 */
final class BulkNumbers {
  private static final int SHORTEST_RUN = 100;

  /** Whole numbers have at most 15 digits, which a double holds. */
  private static final String NUMBER =
      "([+-]?(?:0|[1-9]\\d{0,14})(\\.\\d++)?([eE][+-]?\\d{1,2})?)(?![\\w.:+-])";

  private static final String COMMENT = "#[^\\p{Cntrl}]*+";
  private static final String GAP = "(?:[ \t\n]++|" + COMMENT + "\n)*+";
  private static final Pattern ITEM = Pattern.compile(GAP + NUMBER + GAP + "(?:,|(?=]))");
  private static final Pattern END = Pattern.compile(GAP + "]");
  private static final Pattern ENTRY =
      Pattern.compile(
          "[ \t]*+(?:\"([^\"\\\\\\p{Cntrl}]*+)\"|'([^'\\p{Cntrl}]*+)'|([\\w-]++))[ \t]*+=[ \t]*+"
              + NUMBER
              + "[ \t]*+(?:"
              + COMMENT
              + ")?\n");

  /** Text and comments, which are passed over, and the places where a run may begin. */
  private static final Pattern NEXT =
      Pattern.compile(
          "\"\"\"(?:[^\"\\\\]++|\\\\[\\s\\S]|\"(?!\"\"))*+\"{3,5}|'''(?:[^']++|'(?!''))*+'{3,5}"
              + "|\"(?:[^\"\\\\\n]++|\\\\.)*+\"|'[^'\n]*+'|#[^\n]*+|(=[ \t]*+\\[)|(\n)");

  private final Map<String, Function<String, List<TomlValue>>> runs = new HashMap<>();
  private final String mark = UUID.randomUUID().toString();
  private final StringBuilder rest = new StringBuilder();
  private final String text;
  private final Path file;
  private int copied;
  private int counted;
  private int line = 1;

  BulkNumbers(String text, Path file) {
    this.text = text;
    this.file = file;
    Matcher next = NEXT.matcher(text);
    for (int at = 0; next.find(at); ) {
      at =
          next.start(1) >= 0
              ? list(next.end())
              : next.start(2) >= 0 ? entries(next.end()) : next.end();
    }
    rest.append(text, copied, text.length());
  }

  /** The text with the marks. */
  String rest() {
    return rest.toString();
  }

  /** The items of the list, or the entries, for which a word is the mark; null if it is none. */
  @Nullable List<TomlValue> lifted(String word, String name) {
    return runs.containsKey(word) ? runs.get(word).apply(name) : null;
  }

  /** Tries the list whose items start here, and returns where to go on. */
  private int list(int start) {
    DoubleStream.Builder values = DoubleStream.builder();
    IntStream.Builder lines = IntStream.builder();
    var whole = new BitSet();
    int count = 0;
    int at = start;
    for (Matcher item = ITEM.matcher(text); startsAt(item, at); at = item.end()) {
      values.add(Double.parseDouble(item.group(1)));
      lines.add(lineAt(item.start(1)));
      whole.set(count++, item.start(2) < 0 && item.start(3) < 0);
    }
    Matcher end = END.matcher(text);
    if (count < SHORTEST_RUN || !startsAt(end, at)) {
      return at;
    }
    double[] numbers = values.build().toArray();
    int[] places = lines.build().toArray();

    leave(
        start,
        end.end() - 1,
        "'%s', ",
        name ->
            new AbstractList<>() {
              @Override
              public TomlValue get(int i) {
                return TomlValue.of(
                    name, number(numbers[i], whole.get(i)), Place.of(file, places[i]));
              }

              @Override
              public int size() {
                return numbers.length;
              }
            });
    return end.end();
  }

  private int entries(int start) {
    List<TomlValue> entries = new ArrayList<>();
    int at = start;
    for (Matcher entry = ENTRY.matcher(text); startsAt(entry, at); at = entry.end()) {
      String key = entry.group(entry.start(1) >= 0 ? 1 : entry.start(2) >= 0 ? 2 : 3);
      boolean whole = entry.start(5) < 0 && entry.start(6) < 0;
      Object value = number(Double.parseDouble(entry.group(4)), whole);
      entries.add(TomlValue.of(key, value, Place.of(file, lineAt(at))));
    }
    if (entries.size() >= SHORTEST_RUN) {
      leave(start, at - 1, "%s = ", name -> entries);
    }
    return at;
  }

  private static Object number(double value, boolean whole) {
    return whole ? (Object) (long) value : (Object) value;
  }

  private boolean startsAt(Matcher matcher, int at) {
    return matcher.region(at, text.length()).lookingAt();
  }

  /** Positions must not fall from call to call. */
  private int lineAt(int position) {
    for (; counted < position; counted++) {
      line += text.charAt(counted) == '\n' ? 1 : 0;
    }
    return line;
  }

  /**
   * Replaces a stretch by a mark, and a string of its line ends: the parser is slow on empty lines.
   */
  private void leave(int start, int end, String form, Function<String, List<TomlValue>> run) {
    String word = mark + "-" + runs.size();
    runs.put(word, run);
    rest.append(text, copied, start).append(form.replace("%s", word)).append("'''");
    text.substring(start, end).chars().filter(c -> c == '\n').forEach(c -> rest.append('\n'));
    rest.append("'''");
    copied = end;
  }
}
