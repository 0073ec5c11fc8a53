package portsplit.input;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import portsplit.model.InputException;
import portsplit.model.Place;

/** The lines of a text that are not blank, with the place of the last one taken. */
public final class Lines {
  private static final Pattern SPACE = Pattern.compile("[\\s\\h]+");
  private static final Pattern WHOLE = Pattern.compile("[+-]?\\d{1,18}");

  private final Path file;
  private final Iterator<String> lines;
  private String ahead = "";
  private long read;
  private long taken;

  public Lines(Path file, String text) {
    this.file = file;
    lines = text.lines().iterator();
  }

  public boolean hasNext() {
    while (ahead.isBlank() && lines.hasNext()) {
      ahead = lines.next().replace('\u00A0', ' ');
      read++;
    }
    return !ahead.isBlank();
  }

  /** The next line, which stays to be taken; empty at the end. */
  public String peek() {
    return hasNext() ? ahead : "";
  }

  /** {@code expected} says what is missing if the file ends here. */
  public String next(String expected) {
    if (!hasNext()) {
      throw here().error("the file ends before " + expected);
    }
    String line = ahead;
    ahead = "";
    taken = read;
    return line;
  }

  public Place here() {
    return Place.of(file, taken);
  }

  public InputException unexpected(String expected, String found) {
    return here().error("expected " + expected + ", but found " + DataFile.quote(found.strip()));
  }

  public long whole(String word) {
    if (!WHOLE.matcher(word).matches()) {
      throw unexpected("a whole number", word);
    }
    return Long.parseLong(word);
  }

  /** An index that counts from 1, as one that counts from 0. */
  public int index(String kind, long index, int most) {
    if (index < 1 || index > most) {
      throw here().error(kind + " " + index + " is outside the matrix, which has 1 to " + most);
    }
    return (int) index - 1;
  }

  /** For formats whose decimal mark is always a point. */
  public double number(String word) {
    Numeral numeral = Numeral.parse(word);
    if (numeral == null || numeral.grouped() || numeral.mark() == ',') {
      throw unexpected("a finite number with a decimal point", word);
    }
    return numeral.value();
  }

  public static List<String> words(String line) {
    return split(line, SPACE);
  }

  public static List<String> split(String line, Pattern separator) {
    return separator.splitAsStream(line).filter(word -> !word.isEmpty()).toList();
  }
}
