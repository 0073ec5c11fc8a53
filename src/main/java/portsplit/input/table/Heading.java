package portsplit.input.table;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import portsplit.input.Lines;

/**
 * The heading of a column, such as {@code F}, {@code Time (ms)} or {@code t/s}.
 *
 * @param name the text without its unit
 * @param surelyUnit false where the unit may as well be part of the name, as in {@code F_min}
 */
record Heading(String text, String name, String unit, boolean surelyUnit) {
  private static final int LONGEST = 200;
  private static final Pattern BRACKETED = Pattern.compile("(.*?)\\h*[(\\[](.*)[)\\]]");
  private static final Pattern AFTER_COMMA = Pattern.compile("(.+), (\\S{1,4})");

  /** What MATLAB and R make of {@code Time (ms)}. MATLAB's {@code Time__s_} stands for µs. */
  private static final Pattern REWRITTEN =
      Pattern.compile("(?:x_+)?(\\S*?[^_\\s])(?:_(_s)_|__?([^_\\s]+)_|\\.\\.?([^.\\s]+)\\.)");

  private static final Pattern QUALIFIER =
      Pattern.compile("(?i)min|max|mean|avg|std|rms|ref|set|raw|\\d+");
  private static final Pattern COUNTER =
      Pattern.compile(
          "(?iu)(lfd\\W*)?(sample|scan|row|line|frame|record|point|step|reading|probe|messung|zeile"
              + "|index|idx|id|count|counter|cnt|seq|sequence|iteration|number|nummer|num|nr|no|n|i|k)"
              + "s?[\\W_]*(no|nr|num|number|index|id|count)?[\\W_]*");
  private static final Pattern NEAR_TIME =
      Pattern.compile("(?iu).*(time|zeit|elapsed|duration|dauer|clock|sekunde|second).*|t[_\\W].*");
  private static final Pattern TIME =
      Pattern.compile("(?iu)time|timestamp|zeit|temps|tiempo|tempo|tijd|czas|время|时间|時間");
  private static final Pattern SUFFIXED =
      Pattern.compile(
          "(.+?)(?:[_ ]in[_ ]|(?<=[a-z])In(?=[A-Z])|\\h*/\\h*|[_ ]|(?<=[a-z])(?=[A-Z][a-z]+$))([^_"
              + " ]+)");
  private static final Pattern SECONDS = Pattern.compile("s|secs?|sek|seconds?|sekunden");

  /** Exact divisors, so that 100 ms is the same double as 0.1 s. */
  private static final Map<String, Double> PER_SECOND =
      spellings(
          Map.of(
              "ms msec msecs millis millisecond milliseconds", 1e3,
              "us μs usec micros microsecond microseconds", 1e6,
              "ns nsec nanoseconds", 1e9,
              "ps", 1e12));

  private static final Map<String, Double> IN_SECONDS =
      spellings(Map.of("min mins minute minutes", 60.0, "h hr hrs hour hours", 3600.0));

  /** Converts a time to seconds. */
  record TimeUnit(double factor, double divisor) {
    static final TimeUnit SECOND = new TimeUnit(1, 1);

    double seconds(double time) {
      return time * factor / divisor;
    }
  }

  static Heading of(String cell) {
    String text = normal(cell);
    if (text.length() <= LONGEST) {
      for (Pattern form : List.of(BRACKETED, AFTER_COMMA)) {
        Matcher parts = form.matcher(text);
        if (parts.matches()) {
          String unit = parts.group(2).strip();
          boolean index = text.matches(".*\\S[(\\[][\\d, ]+[)\\]]");
          boolean qualified = !text.endsWith("]") && QUALIFIER.matcher(unit).matches();
          return new Heading(
              text, parts.group(1), unit, !index && (!qualified || unit.equals("1")));
        }
      }
      Matcher rewritten = REWRITTEN.matcher(text);
      if (rewritten.matches()) {
        String unit =
            rewritten.group(rewritten.start(2) >= 0 ? 2 : rewritten.start(3) >= 0 ? 3 : 4);
        return new Heading(text, rewritten.group(1), unit, !QUALIFIER.matcher(unit).matches());
      }
      Matcher suffixed = SUFFIXED.matcher(text);
      if (suffixed.matches() && timeUnit(suffixed.group(2)) != null) {
        return new Heading(text, suffixed.group(1), suffixed.group(2), false);
      }
    }
    return new Heading(text, text, "", false);
  }

  private static Map<String, Double> spellings(Map<String, Double> units) {
    var each = new HashMap<String, Double>();
    units.forEach((words, size) -> Lines.words(words).forEach(word -> each.put(word, size)));
    return Map.copyOf(each);
  }

  /** One spelling for text that looks the same, without the mark of a comment. */
  static String normal(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC)
        .replaceFirst("^[#%]+", "")
        .replaceAll("\\s+", " ")
        .strip();
  }

  /** Null unless the text, with or without brackets, is a unit of time. */
  static @Nullable TimeUnit timeUnit(String text) {
    String unit = normal(text).replaceAll("[()\\[\\] ]", "").toLowerCase(Locale.ROOT);
    if (SECONDS.matcher(unit).matches()) {
      return TimeUnit.SECOND;
    }
    var scaled =
        new TimeUnit(IN_SECONDS.getOrDefault(unit, 1.0), PER_SECOND.getOrDefault(unit, 1.0));
    return scaled.equals(TimeUnit.SECOND) ? null : scaled;
  }

  boolean saysTime() {
    return TIME.matcher(name).matches();
  }

  boolean isTime() {
    return saysTime() || name.equalsIgnoreCase("t") || namesArduinoClock();
  }

  boolean namesArduinoClock() {
    return name.equalsIgnoreCase("millis") || name.equalsIgnoreCase("micros");
  }

  /** Whether it states a unit of time in a way that cannot be part of a name, as in F_min. */
  boolean bracketsTimeUnit() {
    return BRACKETED.matcher(text).matches() && timeUnit(unit) != null;
  }

  /** The unit of time that it states or is, or null. */
  @Nullable TimeUnit scale() {
    return timeUnit(unit.isEmpty() ? text : unit);
  }

  boolean hintsAtTime() {
    return NEAR_TIME.matcher(text).matches() || (scale() != null && !unit.equals("min"));
  }

  boolean namesCounter() {
    return COUNTER.matcher(text).matches();
  }

  /** Whether it is the other heading again, perhaps numbered by MATLAB or pandas. */
  boolean repeats(Heading other) {
    return text.equals(other.text) || text.replaceFirst("[._]?\\d+$", "").equals(other.text);
  }

  boolean answersTo(String column) {
    return text.equalsIgnoreCase(column)
        || ((surelyUnit || saysTime()) && name.equalsIgnoreCase(column))
        || (text.endsWith("_")
            && text.equalsIgnoreCase(column.replace(" ", "").replaceAll("\\W", "_")));
  }
}
