package portsplit.fmi.host;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;

/** The log of one instance: warnings are passed on, and errors are kept to explain a failure. */
public final class FmuLog implements AutoCloseable {
  private static final int MOST_WARNINGS = 20;
  private static final int KEPT_ERRORS = 4;
  private static final Pattern REFERENCE = Pattern.compile("##|#([ribs])([0-9]{1,10})#");

  private final String name;
  private final ModelDescription description;
  private final Consumer<String> warnings;
  private final Deque<String> errors = new ArrayDeque<>();
  private int warned;

  public FmuLog(String name, ModelDescription description, Consumer<String> warnings) {
    this.name = name;
    this.description = description;
    this.warnings = warnings;
  }

  synchronized void add(int status, String message) {
    String text = REFERENCE.matcher(message).replaceAll(m -> Matcher.quoteReplacement(resolve(m)));
    text = text.replaceAll("\\p{Cntrl}+", " ").strip();
    if (status == Guest.WARNING) {
      warn(text);
    } else {
      errors.addLast(text);
      if (errors.size() > KEPT_ERRORS) {
        errors.removeFirst();
      }
    }
  }

  /** In a message, {@code #r7#} stands for the name of Real variable 7, and {@code ##} for #. */
  private String resolve(MatchResult match) {
    if (match.group(1) == null) {
      return "#";
    }
    String initial = match.group(1).toUpperCase(Locale.ROOT);
    int reference = (int) Long.parseLong(match.group(2));
    return description.scalars().stream()
        .filter(
            scalar -> scalar.type().name().startsWith(initial) && scalar.reference() == reference)
        .map(ScalarVariable::name)
        .findFirst()
        .orElse(match.group());
  }

  public synchronized void warn(String text) {
    if (warned <= MOST_WARNINGS) {
      warnings.accept(
          name + ": " + (warned++ < MOST_WARNINGS ? text : "further warnings are not shown"));
    }
  }

  /** The latest errors as the end of a sentence, or "". They are then forgotten. */
  public synchronized String explanation() {
    String text = errors.isEmpty() ? "" : ": " + String.join("; ", errors);
    errors.clear();
    return text;
  }

  /** Errors that explained no failure are still shown. */
  @Override
  public synchronized void close() {
    errors.forEach(this::warn);
    errors.clear();
  }
}
