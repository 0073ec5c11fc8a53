package portsplit.input;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The heading of a column, such as {@code F}, {@code Time (ms)} or {@code t/s}.
 *
 * @param name the text without its unit
 */
record Heading(String text, String name, String unit) {
  private static final int LONGEST = 200;
  private static final Pattern BRACKETED = Pattern.compile("(.*?)\\h*[(\\[](.*)[)\\]]");
  private static final Pattern AFTER_COMMA = Pattern.compile("(.+), (\\S{1,4})");
  private static final Pattern TIME =
      Pattern.compile("(?iu)time|timestamp|zeit|temps|tiempo|tempo|tijd|czas|время|时间|時間");
  private static final Pattern SUFFIXED =
      Pattern.compile("(.+?)(?: in |\\h*/\\h*|[_ ]|(?<=[a-z])(?=[A-Z][a-z]+$))([^_ ]+)");
  private static final Pattern SECONDS = Pattern.compile("s|secs?|sek|seconds?");

  /** Exact divisors, so that 100 ms is the same double as 0.1 s. */
  private static final Map<String, Double> PER_SECOND =
      Map.of(
          "ms", 1e3, "msec", 1e3, "milliseconds", 1e3, "us", 1e6, "μs", 1e6, "ns", 1e9, "ps", 1e12);

  private static final Map<String, Double> IN_SECONDS =
      Map.of("min", 60.0, "minutes", 60.0, "h", 3600.0, "hours", 3600.0);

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
          return new Heading(text, parts.group(1), parts.group(2).strip());
        }
      }
      Matcher suffixed = SUFFIXED.matcher(text);
      if (suffixed.matches() && timeUnit(suffixed.group(2)) != null) {
        return new Heading(text, suffixed.group(1), suffixed.group(2));
      }
    }
    return new Heading(text, text, "");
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
    return saysTime() || name.equalsIgnoreCase("t");
  }

  /** Whether it states a unit of time in a way that cannot be part of a name, as in F_min. */
  boolean bracketsTimeUnit() {
    return BRACKETED.matcher(text).matches() && timeUnit(unit) != null;
  }

  boolean answersTo(String column) {
    return text.equalsIgnoreCase(column) || name.equalsIgnoreCase(column);
  }
}
